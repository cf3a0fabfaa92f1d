// The line that answers ACCEPT. Once it has the focus only the user takes that away, so that an
// answer that is early, or one too many, cannot work the panel.

import { byId, isBox, setText } from "./dom.js";
import { uncover } from "./panes.js";

export class TypedLine {
  isListening = false;
  #input = byId("typed");
  #isWaiting = false;

  /** `enter(line)` is told of each answer. */
  constructor(enter) {
    const input = this.#input;
    input.onkeydown = ({ key, isComposing }) => {
      if (key !== "Enter" || isComposing || !this.#isWaiting) return;
      this.#isWaiting = false;
      enter(input.value);
      input.value = "";
    };
    // After a click on a switch, a blank typed as part of the answer would flip it again.
    addEventListener("click", ({ detail, target }) => {
      if (detail && getSelection().isCollapsed && !target.closest("select")) this.#claimFocus();
    });
    addEventListener("close", () => this.#claimFocus(), { capture: true });
  }

  /** `isExpected` is whether the running program may come to an ACCEPT. */
  show({ state, format, order }, isExpected) {
    const hasBegunToWait = state === "waiting" && order !== "look";
    this.#isWaiting = state === "waiting";
    this.isListening = this.#isWaiting || (isExpected && this.isListening);
    byId("typing").hidden = !this.isListening && document.activeElement !== this.#input;
    this.#input.classList.toggle("waiting", this.#isWaiting);
    setText(byId("typed-format"), this.#isWaiting ? format : "No ACCEPT is waiting");
    if (order === "load") this.#input.value = "";
    if (hasBegunToWait) {
      uncover(byId("typewriter-pane"));
      this.#claimFocus();
    }
  }

  focus() {
    uncover(byId("typewriter-pane"));
    this.#input.focus();
  }

  #claimFocus() {
    const active = document.activeElement;
    const isBusy = isBox(active) && !active.readOnly;
    if (this.#isWaiting && !isBusy && !document.querySelector("dialog[open]")) this.#input.focus();
  }
}
