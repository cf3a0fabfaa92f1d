// The earlier and later texts of the deck in the editor, for Undo and Redo. The browser's own
// history would miss the changes that the page makes, and would reach from one deck into another.

const STEPS_KEPT = 200;
const TYPING_GAP_MS = 1000;

export class EditHistory {
  /** @type {string[]} */
  #earlier = [];
  /** @type {string[]} */
  #later = [];
  #lastKind = "";
  #lastTime = 0;

  get canUndo() {
    return this.#earlier.length > 0;
  }

  /**
   * Records a change from the text `before`. Changes of one kind in quick succession, such as the
   * letters of a word, are undone together. A change of no kind is always undone by itself.
   * @param {string} before
   * @param {string} kind
   */
  record(before, kind = "") {
    const isSoonAfter = performance.now() - this.#lastTime < TYPING_GAP_MS;
    if (!(kind && kind === this.#lastKind && isSoonAfter)) this.#earlier.push(before);
    if (this.#earlier.length > STEPS_KEPT) this.#earlier.shift();
    this.#later = [];
    this.#lastKind = kind;
    this.#lastTime = performance.now();
  }

  /**
   * Returns the text before the last change, or undefined if there is none.
   * @param {string} current
   */
  undo(current) {
    return this.#move(current, this.#earlier, this.#later);
  }

  /**
   * Returns the text that the last Undo replaced, or undefined if there is none.
   * @param {string} current
   */
  redo(current) {
    return this.#move(current, this.#later, this.#earlier);
  }

  /**
   * @param {string} current
   * @param {string[]} from
   * @param {string[]} to
   */
  #move(current, from, to) {
    this.#lastKind = "";
    if (from.length) to.push(current);
    return from.pop();
  }
}
