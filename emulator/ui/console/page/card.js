// Draws an 80-column card to its true measure, in thousandths of an inch.

/** @import { CardCode } from "./types.js" */

export const COLUMNS = 80;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string | number} text
 */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.textContent = `${text}`;
  return element;
}

/** @type {(x: number, y: number, size: {width: number, height: number}) => string} */
const rectangle = (x, y, { width, height }) =>
  `M${x - width / 2} ${y - height / 2} h${width} v${height} h-${width} Z`;

export class CardDrawing {
  #svg;
  #code;
  #cursor = shape("path", { class: "cursor" });
  #unpunchable = shape("path", { class: "unpunchable" });
  #holes = shape("path", { class: "holes" });
  #printing;

  /**
   * @param {SVGSVGElement} svg
   * @param {CardCode} code
   */
  constructor(svg, code) {
    this.#svg = svg;
    this.#code = code;
    const { width, height, outline, columns, rows } = code.card;
    const x = columns.join(" ");
    const digits = [..."0123456789"].map((row) =>
      shape("text", { class: "row-digits", x, y: rows[row] + 40 }, row.repeat(COLUMNS)),
    );
    const numbers = [0, 9].flatMap((row) =>
      columns.map((centre, index) =>
        shape("text", { class: "column-numbers", x: centre, y: rows[row] + 145 }, index + 1),
      ),
    );
    const zones = [12, 11].map((row) =>
      shape("text", { class: "zone-numbers", x: width - 110, y: rows[row] + 32 }, row),
    );
    this.#printing = shape("text", { class: "printing", x, y: 150 });
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    svg.append(shape("path", { class: "stock", d: outline }), ...digits, ...numbers, ...zones);
    svg.append(this.#cursor, this.#unpunchable, this.#holes, this.#printing);
  }

  /**
   * @param {string} text
   * @param {number | null} cursorColumn
   */
  show(text, cursorColumn = null) {
    const { punches, printed } = this.#code;
    const characters = [...text.slice(0, 2 * COLUMNS)].slice(0, COLUMNS);
    const holes = characters.flatMap((character, index) =>
      (punches[character] ?? []).map((row) => this.#hole(index + 1, row)),
    );
    const unpunchable = characters.flatMap((character, index) =>
      punches[character] ? [] : [this.#band(index + 1)],
    );
    this.#holes.setAttribute("d", holes.join(" "));
    this.#unpunchable.setAttribute("d", unpunchable.join(" "));
    this.#cursor.setAttribute(
      "d",
      cursorColumn && cursorColumn <= COLUMNS ? this.#band(cursorColumn) : "",
    );
    this.#printing.textContent = characters.map((character) => printed[character] ?? "?").join("");
    this.#svg.setAttribute(
      "aria-label",
      text.trim() ? `A card punched ${characters.join("").trim()}` : "A blank card",
    );
  }

  /** Scrolls the cursor's column into view, on a card that is wider than its pane. */
  revealCursor() {
    this.#cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /**
   * Returns the column under a pointer, or null if the pointer is outside them all.
   * @param {PointerEvent} event
   */
  columnAt({ clientX, clientY }) {
    const { x } = new DOMPoint(clientX, clientY).matrixTransform(
      this.#svg.getScreenCTM()?.inverse(),
    );
    const column = Math.round((x - this.#code.card.columns[0]) / this.#columnPitch) + 1;
    return column >= 1 && column <= COLUMNS ? column : null;
  }

  /** Describes a column in words, such as "D is punched 12-4". */
  describe(character = " ") {
    const rows = this.#code.punches[character];
    if (!rows) return "a keypunch has no such character";
    return rows.length ? `${this.#code.printed[character]} is punched ${rows.join("-")}` : "blank";
  }

  get #columnPitch() {
    const [first, second] = this.#code.card.columns;
    return second - first;
  }

  /** @param {number} column */
  #band(column) {
    const { columns, height } = this.#code.card;
    return rectangle(columns[column - 1], height / 2, { width: this.#columnPitch, height });
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  #hole(column, row) {
    const { columns, rows, hole } = this.#code.card;
    return rectangle(columns[column - 1], rows[row], hole);
  }
}
