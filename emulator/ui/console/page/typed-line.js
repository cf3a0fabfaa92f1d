// The line in which the user answers ACCEPT. It takes typing only while an ACCEPT is waiting, so
// each ACCEPT gets only what was typed for it. Between questions it keeps the focus, so that an
// answer that comes early, or one too many, does not work the panel.

import { byId, setText, takesTyping } from "./dom.js";
import { reveal } from "./panes.js";

/** @import { Report } from "./types.js" */

export class TypedLine {
  isWaiting = false;
  #input = byId("typed", HTMLInputElement);
  #isStepping = false;

  /** @param {(line: string) => void} answer */
  constructor(answer) {
    const input = this.#input;
    input.onbeforeinput = (event) => this.isWaiting || event.preventDefault();
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing || !this.isWaiting) return;
      event.preventDefault();
      this.isWaiting = false;
      answer(input.value);
      input.value = "";
      if (this.#isStepping) byId("step").focus({ preventScroll: true });
    };
  }

  /**
   * @param {Report} report
   * @param {boolean} isStarted Whether the user pressed START, and is not stepping.
   */
  show({ state, format, request }, isStarted) {
    if (request === "look") return;
    const wasWaiting = this.isWaiting;
    this.isWaiting = state === "waiting";
    this.#isStepping = !isStarted;
    if (this.isWaiting !== wasWaiting) this.#input.value = "";
    byId("typing").hidden = !this.isWaiting && document.activeElement !== this.#input;
    this.#input.classList.toggle("waiting", this.isWaiting);
    this.#input.placeholder = this.#placeholder();
    setText(byId("typed-format"), this.isWaiting ? (format ?? "") : "No ACCEPT is waiting");
    if (!this.isWaiting || wasWaiting) return;
    reveal("typewriter");
    // A user who is stepping may press N once too often, so the line does not take the focus then.
    if (isStarted && !isTypingElsewhere()) this.#input.focus();
  }

  focus() {
    reveal("typewriter");
    this.#input.focus();
  }

  #placeholder() {
    if (!this.isWaiting) return "Wait for the question. Esc leaves this line";
    return `Type from column 1, then Enter${this.#isStepping ? ". To begin with N, click here" : ""}`;
  }
}

function isTypingElsewhere() {
  const active = document.activeElement;
  const isLockedDeck = active instanceof HTMLTextAreaElement && active.readOnly;
  return (takesTyping(active) && !isLockedDeck) || document.querySelector("dialog[open]") !== null;
}
