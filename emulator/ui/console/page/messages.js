// The list of errors and warnings under the deck. Each leads to its card.

import { byId, make, oneTabStop, plural } from "./dom.js";

export class Messages {
  #list = byId("messages");
  #goTo;
  #notice = null;
  #ofDeck = [];
  #ofRun = [];
  #runIsOld = false; // its messages stay through an edit, since they say what to mend
  #leftOut = 0;

  constructor(goTo) {
    this.#goTo = goTo;
  }

  get diagnostics() {
    return [...this.#ofDeck, ...this.#ofRun];
  }

  /** Returns whether there is any change. */
  take({ order, keepOutput, diagnostics, diagnosticsLeftOut }) {
    const endsLastRun = !keepOutput && (order === "load" || (this.#runIsOld && order !== "look"));
    const isNews = order === "load" || diagnostics.length || diagnosticsLeftOut !== this.#leftOut;
    if (!isNews && !endsLastRun) return false;
    if (endsLastRun) [this.#ofRun, this.#runIsOld] = [[], false];
    if (order === "load") this.#ofDeck = diagnostics;
    else this.#ofRun.push(...diagnostics);
    this.#leftOut = diagnosticsLeftOut;
    this.#draw();
    return true;
  }

  deckEdited(moved) {
    this.#runIsOld = true;
    this.#notice = null;
    this.#ofRun = this.#ofRun
      .map((told) => ({ ...told, isOld: true, card: told.card ? moved(told.card) : undefined }))
      .filter(({ card }) => card !== null);
  }

  /** A word about something other than the cards. It stays until the deck is changed. */
  tell(words, severity = "note-message") {
    if (words === (this.#notice?.textContent ?? "")) return;
    this.#notice = words ? make("li", severity, make("div", "", words)) : null;
    this.#notice?.firstChild.setAttribute("role", "alert");
    this.#draw();
  }

  /** Errors go above warnings, so that the reason for a stop is always in view. */
  #draw() {
    const rank = ({ severity }) => Number(severity !== "error");
    const items = this.diagnostics.sort((a, b) => rank(a) - rank(b)).map((it) => this.#item(it));
    if (this.#notice) items.unshift(this.#notice);
    if (this.#leftOut)
      items.push(make("li", "", make("div", "", `and ${plural(this.#leftOut, "more message")}`)));
    this.#list.replaceChildren(...items);
    oneTabStop(this.#list);
  }

  #item({ severity, card, typed, column, message, ibm, fix, isOld }) {
    const line = card ? `Card ${card}` : typed && "The typed line";
    const kind = isOld ? `${severity} from the last run` : severity;
    const place = line ? `${line}, column ${column}: ${kind}: ` : `${kind}: `;
    const body = make(
      card ? "button" : "div",
      "",
      make("b", "", place),
      message,
      ibm ? ` (IBM ${ibm})` : "",
    );
    if (fix) body.append(make("span", "fix", `Fix: ${fix}`));
    if (card) body.onclick = () => this.#goTo(card, column);
    return make("li", severity === "note" ? "note-message" : severity, body);
  }
}
