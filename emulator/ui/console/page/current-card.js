// The Card pane. A pointer, a tap, the arrow keys or the pane's two buttons read it a column at a
// time.

import { COLUMNS, CardDrawing } from "./card.js";
import { byId, setText } from "./dom.js";

/** @import { Editor } from "./editor.js" */
/** @import { CardCode } from "./types.js" */

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

/** @type {(number: number, last: number) => number} */
const within = (number, last) => Math.max(1, Math.min(number, last));

export class CurrentCard {
  number = 1;
  /**
   * The cards that the machine reads otherwise than they were typed.
   * @type {Record<number, string>}
   */
  punchedAs = {};
  /** @type {number | null} */
  #column = null;
  #drawing;
  #editor;

  /**
   * @param {CardCode} code
   * @param {Editor} editor
   */
  constructor(code, editor) {
    const svg = byId("card", SVGSVGElement);
    this.#drawing = new CardDrawing(svg, code);
    this.#editor = editor;
    /** @param {PointerEvent} event */
    const read = (event) => this.show(this.number, this.#drawing.columnAt(event));
    svg.onpointerdown = read;
    svg.onpointermove = read;
    // A finger leaves the card at the end of each tap, and its column must stay to be read.
    svg.onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.show(this.number);
    svg.onkeydown = (event) => {
      const move = ARROWS[event.key];
      if (!move) return;
      event.preventDefault();
      this.#move(...move);
    };
    byId("column-before").onclick = () => this.#move(0, -1);
    byId("column-after").onclick = () => this.#move(0, 1);
  }

  /**
   * @param {number} number
   * @param {number | null} column
   */
  show(number, column = null) {
    const typed = this.#editor.lines[number - 1] ?? "";
    const text =
      this.punchedAs[number] ?? typed.replace(/[a-z]/g, (letter) => letter.toUpperCase());
    this.number = number;
    this.#column = column;
    this.#editor.showCard(number);
    this.#drawing.show(text, column);
    const reading = column ? `, column ${column}: ${this.#drawing.describe(text[column - 1])}` : "";
    setText(byId("card-note"), `${number}${reading}`);
  }

  /**
   * @param {number} cards
   * @param {number} columns
   */
  #move(cards, columns) {
    const number = within(this.number + cards, this.#editor.lines.length);
    this.show(number, within((this.#column ?? 0) + columns, COLUMNS));
    this.#editor.reveal(number);
    this.#drawing.revealCursor();
  }
}
