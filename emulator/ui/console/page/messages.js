// The list under the deck. It holds the page's own notices, and then the errors and warnings, each
// of which leads to its card.

import { byId, make, oneTabStop, plural } from "./dom.js";

/** @import { CardMove, Diagnostic, NoticeOptions, Report } from "./types.js" */

const NOTICES_SHOWN = 4;

export class Messages {
  #list = byId("messages");
  #goTo;
  /** The notices by their words, oldest first. @type {Map<string, NoticeOptions>} */
  #notices = new Map();
  /** @type {Diagnostic[]} */
  #ofDeck = [];
  /** @type {Diagnostic[]} */
  #ofRun = [];
  #isRunOld = false; // A run's messages stay through an edit, since they say what to mend.
  #leftOut = 0;

  /** @param {(card: number, column: number | null) => void} goTo */
  constructor(goTo) {
    this.#goTo = goTo;
  }

  get diagnostics() {
    return [...this.#ofDeck, ...this.#ofRun];
  }

  /** How many warnings the present run has given. */
  get runWarnings() {
    return this.#ofRun.filter(({ severity, isOld }) => severity === "warning" && !isOld).length;
  }

  get notices() {
    return [...this.#notices];
  }

  /**
   * Takes a report's diagnostics, and returns whether the list has changed.
   * @param {Report} report
   */
  take({ request, keepOutput, diagnostics, diagnosticsLeftOut }) {
    const isLoad = request === "load";
    const endsLastRun = !keepOutput && (isLoad || (this.#isRunOld && request !== "look"));
    const isNews = isLoad || diagnostics.length || diagnosticsLeftOut !== this.#leftOut;
    if (!isNews && !endsLastRun) return false;
    if (endsLastRun) {
      this.#ofRun = [];
      this.#isRunOld = false;
    }
    if (isLoad) this.#ofDeck = diagnostics;
    else this.#ofRun.push(...diagnostics);
    this.#leftOut = diagnosticsLeftOut;
    this.#draw();
    return true;
  }

  /**
   * Keeps the last run's messages with their cards, and drops any whose card has gone.
   * @param {CardMove} moved
   */
  deckEdited(moved) {
    this.#isRunOld = true;
    this.#notices.clear();
    this.#ofRun = this.#ofRun.flatMap((diagnostic) => {
      const card = diagnostic.card && moved(diagnostic.card);
      return diagnostic.card && !card ? [] : [{ ...diagnostic, card, isOld: true }];
    });
  }

  /**
   * Shows a notice about something other than the cards. It stays until the deck is changed.
   * @param {string} words
   * @param {NoticeOptions} options
   */
  notify(words, options = {}) {
    if (this.#notices.has(words)) return;
    this.#notices = new Map([...this.notices.slice(1 - NOTICES_SHOWN), [words, options]]);
    this.#draw();
  }

  clearNotices() {
    this.#notices.clear();
    this.#draw();
  }

  /** Errors go above warnings, so that the reason for a stop is always in view. */
  #draw() {
    /** @param {Diagnostic} diagnostic */
    const rank = ({ severity }) => Number(severity !== "error");
    const items = [
      ...this.notices.reverse().map(([words, options]) => this.#noticeItem(words, options)),
      ...this.diagnostics.sort((a, b) => rank(a) - rank(b)).map((it) => this.#diagnosticItem(it)),
    ];
    if (this.#leftOut) {
      items.push(make("li", "", make("div", "", `and ${plural(this.#leftOut, "more message")}`)));
    }
    this.#list.replaceChildren(...items);
    oneTabStop(this.#list);
  }

  /**
   * @param {string} words
   * @param {NoticeOptions} options
   */
  #noticeItem(words, { severity, action }) {
    const body = Object.assign(make("div", "", words), { role: "alert" });
    if (action) {
      body.appendChild(make("button", "action", action.label)).onclick = () => {
        this.#notices.delete(words);
        this.#draw();
        action.run();
      };
    }
    return make("li", severity === "error" ? "error" : "note-message", body);
  }

  /** @param {Diagnostic} diagnostic */
  #diagnosticItem({ severity, card, typed, column, message, ibm, fix, isOld }) {
    const line = card ? `Card ${card}` : typed && "The typed line";
    const kind = isOld ? `${severity} from the last run` : severity;
    const place = line ? `${line}, column ${column}: ${kind}: ` : `${kind}: `;
    const body = make(card ? "button" : "div", "", make("b", "", place), message);
    if (ibm) body.append(` (IBM ${ibm})`);
    if (fix) body.append(make("span", "fix", `Fix: ${fix}`));
    if (card) body.onclick = () => this.#goTo(card, column);
    return make("li", severity === "note" ? "note-message" : severity, body);
  }
}
