// The card on show. A pointer or the arrow keys read it a column at a time.

import { COLUMNS, CardDrawing } from "./card.js";
import { byId, setText } from "./dom.js";

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

const within = (number, last) => Math.max(1, Math.min(number, last));

export class CurrentCard {
  number = 1;
  punchedAs = {}; // the cards that the machine reads otherwise than they were typed
  #column = null;
  #drawing;
  #editor;

  constructor(code, editor) {
    const svg = byId("card");
    this.#drawing = new CardDrawing(svg, code);
    this.#editor = editor;
    svg.onpointermove = (event) => this.show(this.number, this.#drawing.columnAt(event));
    svg.onpointerleave = () => this.show(this.number);
    svg.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [down, across] = ARROWS[event.key];
      this.show(
        within(this.number + down, editor.lines.length),
        within(this.#column + across, COLUMNS),
      );
      editor.reveal(this.number);
    };
  }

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
}
