// The list of errors and warnings under the deck. Each leads to its card.

import { byId, make, plural } from "./dom.js";

export class Messages {
  diagnostics = [];
  #list = byId("messages");
  #goTo;

  constructor(goTo) {
    this.#goTo = goTo;
  }

  clear() {
    this.diagnostics = [];
    this.#list.replaceChildren();
  }

  /** Errors go above warnings, so that the reason for a stop is always in view. */
  add(diagnostics, leftOut = 0) {
    const list = this.#list;
    list.querySelector(".left-out")?.remove();
    this.diagnostics.push(...diagnostics);
    for (const diagnostic of diagnostics) {
      const before = diagnostic.severity === "error" ? list.querySelector("li:not(.error)") : null;
      list.insertBefore(this.#item(diagnostic), before);
    }
    if (leftOut)
      list.append(
        make("li", "left-out", make("div", "", `and ${plural(leftOut, "more message")}`)),
      );
  }

  /** A fault in a file that never became the deck. */
  refuse(words) {
    this.#list.querySelector(".refusal")?.remove();
    const item = make("li", "error refusal", make("div", "", words));
    item.setAttribute("role", "alert");
    this.#list.prepend(item);
  }

  #item({ severity, card, typed, column, message, ibm, fix }) {
    const line = card ? `Card ${card}` : typed && "The typed line";
    const place = line ? `${line}, column ${column}: ${severity}: ` : `${severity}: `;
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
