// Draws the deck's cards, with their numbers and marks, beneath the transparent text area that
// takes the typing. Only the rows that are in view are drawn.

import { byId, make } from "./dom.js";

/** @import { Diagnostic, Report } from "./types.js" */

const RULED_COLUMNS = [1, 7, 10, 20, 30, 40, 50, 60, 72, 80];
const TAG_COLUMN = 70; // A tag such as "error" stands here, or further left in a narrow pane.
const TAG_WIDTH = 9; // columns
const CHARACTER_WIDTH = 0.6; // ems
const LONGEST_ROW_DRAWN = 2000;

/**
 * What the editor knows of its cards. The maps go by a card's number.
 * @typedef {object} Marks
 * @property {Set<number>} breakpoints
 * @property {Map<number, number>} statementStarts The first card of a card's executable statement.
 * @property {Map<number, number>} switches The switch that a card tests.
 * @property {Map<number | null, Diagnostic>} diagnostics
 * @property {Pick<Report, "cards" | "callers" | "cardRead">} place Where the run has got to.
 * @property {number} shownCard The card that the Card pane shows.
 */

export function drawRuler() {
  const numbers = RULED_COLUMNS.map((n) =>
    inColumn(make("span", "", make("small", "", `${n}`)), n),
  );
  byId("ruler").append(...numbers);
}

/** @param {Element} area */
export const lineHeight = (area) => parseFloat(getComputedStyle(area).lineHeight);

/**
 * @param {HTMLTextAreaElement} area
 * @param {string[]} lines
 * @param {Marks} marks
 */
export function drawRows(area, lines, marks) {
  const { scrollTop, scrollLeft, clientHeight } = area;
  const height = lineHeight(area);
  const above = Math.max(0, Math.floor(scrollTop / height));
  const cards = Array.from(
    { length: Math.ceil(clientHeight / height) + 1 },
    (_, n) => above + n + 1,
  );
  const columnsInView =
    area.clientWidth / (CHARACTER_WIDTH * parseFloat(getComputedStyle(area).fontSize));
  const tagColumn = Math.min(TAG_COLUMN, Math.floor(columnsInView) - TAG_WIDTH);
  const rows = byId("rows");
  rows.replaceChildren(...cards.map((card) => row(card, lines[card - 1], marks, tagColumn)));
  rows.style.top = `${above * height - scrollTop}px`;
  rows.style.setProperty("--scrolled", `${scrollLeft}`);
  byId("ruler").style.translate = `${-scrollLeft}px`;
}

/**
 * @param {number} card
 * @param {string | undefined} line It is undefined for a row past the end of the deck.
 * @param {Marks} marks
 * @param {number} tagColumn
 */
function row(card, line, marks, tagColumn) {
  const { cards, callers, cardRead } = marks.place;
  const diagnostic = marks.diagnostics.get(card);
  const text = make("span", "text", line?.slice(0, LONGEST_ROW_DRAWN) ?? "");
  const number = make("span", "number", line === undefined ? "" : `${card}`);
  const element = make("div", "row", number, make("span", "columns-of-card", text));
  element.dataset.card = `${card}`;
  const classes = {
    comment: /^c/i.test(line ?? ""),
    executable: marks.statementStarts.has(card),
    breakpoint: marks.breakpoints.has(card),
    running: cards && cards[0] <= card && card <= cards[1],
    first: cards?.[0] === card,
    caller: callers?.includes(card),
    read: card === cardRead,
    shown: card === marks.shownCard,
  };
  for (const [name, applies] of Object.entries(classes)) {
    element.classList.toggle(name, Boolean(applies));
  }
  if (diagnostic) {
    element.classList.add(diagnostic.severity);
    text.append(inColumn(make("span", "marked-column"), diagnostic.column ?? 1));
  }
  const switchTag = marks.switches.has(card) && `switch ${marks.switches.get(card)}`;
  const tag = diagnostic?.severity || switchTag || (classes.read && "last read");
  // The tag stands clear of the card's text, and of the column that it reports.
  const last = Math.max(line?.trimEnd().length ?? 0, diagnostic?.column ?? 0);
  const column = Math.max(tagColumn, last + 2);
  if (tag) text.append(inColumn(make("span", "tag", make("small", "", tag)), column));
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {number} column
 */
function inColumn(element, column) {
  element.style.setProperty("--column", `${column}`);
  return element;
}
