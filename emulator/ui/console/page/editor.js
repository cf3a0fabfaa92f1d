// The deck's text, which the user edits a card to a line, and the marks on its cards.

import { byId, workChanged } from "./dom.js";
import { EditHistory } from "./edit-history.js";
import { drawRows, drawRuler, lineHeight } from "./editor-rows.js";

/** @import { Marks } from "./editor-rows.js" */
/** @import { CardMove, Diagnostic, Outline, Report } from "./types.js" */

const MARGIN = 6;
const READING_TIME_MS = 4000; // A run leaves the deck this long where the user has scrolled it.

/**
 * @typedef {object} EditorListener
 * @property {(moved: CardMove) => void} edited
 * @property {(card: number, column: number) => void} pointed The cursor has moved.
 * @property {() => void} typedWhileLocked
 */

export class Editor {
  lines = [""];
  /** Whether Undo gave the present text, in which case loading must not change it again. */
  isUndone = false;
  #area = byId("deck", HTMLTextAreaElement);
  #history = new EditHistory();
  #listener;
  /** @type {Marks} */
  #marks = {
    breakpoints: new Set(),
    statementStarts: new Map(),
    switches: new Map(),
    diagnostics: new Map(),
    place: {},
    shownCard: 1,
  };
  #heldUntil = 0;
  #isInUse = false; // It has been clicked or typed in since it got the focus.

  /** @param {EditorListener} listener */
  constructor(listener) {
    this.#listener = listener;
    const area = this.#area;
    /** @type {(events: string[], act: (event: Event) => void) => void} */
    const on = (events, act) => {
      for (const event of events) area.addEventListener(event, act, { passive: true });
    };
    drawRuler();
    area.addEventListener("beforeinput", (event) => this.#takeMenuUndo(event));
    area.addEventListener("keydown", (event) => this.#takeKey(event));
    on(["input"], (event) => this.#takeInput(event));
    on(["keyup", "click", "focus"], () => {
      if (document.activeElement === area) listener.pointed(...this.#cursor());
    });
    on(["input", "pointerdown", "blur"], ({ type }) => (this.#isInUse = type !== "blur"));
    on(["wheel", "pointerdown"], () => this.#hold());
    on(["scroll"], () => this.#draw());
    new ResizeObserver(() => {
      this.reveal(this.#marks.shownCard, { unlessHeld: true });
      this.#draw();
    }).observe(area);
    const rows = byId("rows");
    // A click would be lost, since a running machine redraws the row between press and release.
    // A finger acts as it lifts, because its press may be the start of a scroll.
    /** @param {PointerEvent} event */
    const pressNumber = ({ type, pointerType, target, button }) => {
      const row = target instanceof Element ? target.closest(".row") : null;
      const acts = type === (pointerType === "touch" ? "pointerup" : "pointerdown");
      if (row && acts && button === 0) this.toggleBreakpoint(Number(row.getAttribute("data-card")));
    };
    rows.addEventListener("pointerdown", pressNumber);
    rows.addEventListener("pointerup", pressNumber);
    rows.addEventListener("wheel", ({ deltaY }) => area.scrollBy(0, deltaY), { passive: true });
    byId("undo").onclick = () => this.undo();
  }

  get text() {
    return this.#area.value;
  }

  get breakpoints() {
    return [...this.#marks.breakpoints];
  }

  set breakpoints(cards) {
    this.#marks.breakpoints = new Set(cards);
    this.#draw();
  }

  /** @param {boolean} locked */
  set locked(locked) {
    this.#area.readOnly = locked;
    this.#showUndo();
  }

  /**
   * Shows another deck, with no marks and nothing to undo.
   * @param {string} text
   */
  open(text) {
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#area.scrollTo(0, 0);
    this.lines = this.text.split("\n");
    this.isUndone = false;
    this.#history = new EditHistory();
    this.#marks.breakpoints.clear();
    this.#heldUntil = 0;
    this.#forgetMarks();
  }

  /**
   * Changes the text as an edit of its own, which Undo takes back.
   * @param {string} text
   */
  replace(text) {
    this.#history.record(this.text);
    this.#jumpTo(text);
    this.isUndone = false;
    this.#listener.edited(this.#takeEdit());
  }

  /**
   * Takes a text that loading has changed above the cursor, which stays on its card. Undo takes
   * this change back together with the edit that caused it.
   * @param {string} text
   */
  amend(text) {
    const area = this.#area;
    const { selectionStart, scrollTop, value } = area;
    if (!this.#history.canUndo) this.#history.record(value);
    const cardsAdded = text.split("\n").length - this.lines.length;
    const cursor = Math.max(0, selectionStart + text.length - value.length);
    area.value = text;
    area.setSelectionRange(cursor, cursor);
    area.scrollTop = scrollTop + cardsAdded * lineHeight(area);
    this.#marks.shownCard = this.#cursor()[0];
    this.#takeEdit();
  }

  undo() {
    if (!this.#area.readOnly) this.#goBackTo(this.#history.undo(this.text));
  }

  redo() {
    if (!this.#area.readOnly) this.#goBackTo(this.#history.redo(this.text));
  }

  /** @param {Outline} outline */
  showOutline({ statements, switchTests }) {
    const { statementStarts, breakpoints } = this.#marks;
    statementStarts.clear();
    for (const [first, last] of statements) {
      for (let card = first; card <= last; card++) statementStarts.set(card, first);
    }
    this.#marks.switches = new Map(switchTests.map((test) => [test.card, test.switch]));
    // A deck with an error has no statements, and must not lose its breakpoints for that reason.
    for (const card of statements.length ? breakpoints : []) {
      if (statementStarts.get(card) !== card) breakpoints.delete(card);
    }
    this.#draw();
  }

  /** @param {Diagnostic[]} diagnostics */
  showDiagnostics(diagnostics) {
    const marked = this.#marks.diagnostics;
    marked.clear();
    for (const diagnostic of diagnostics.filter(({ severity }) => severity !== "note")) {
      if (marked.get(diagnostic.card)?.severity !== "error")
        marked.set(diagnostic.card, diagnostic);
    }
    this.#draw();
  }

  /**
   * Marks the running statement, the statements that called it, and the data card last read.
   * @param {Report} report
   */
  showPlace({ cards, callers, cardRead }) {
    this.#marks.place = { cards, callers, cardRead };
    this.#draw();
  }

  /** @param {number} card */
  showCard(card) {
    this.#marks.shownCard = card;
    this.#draw();
  }

  /**
   * Scrolls a card into view. With `unlessHeld`, not if the user has just scrolled elsewhere.
   * @param {number} card
   */
  reveal(card, { unlessHeld = false } = {}) {
    if (unlessHeld && performance.now() < this.#heldUntil) return;
    const area = this.#area;
    const height = lineHeight(area);
    const top = (card - 1) * height;
    if (top < area.scrollTop || top + 2 * height > area.scrollTop + area.clientHeight) {
      area.scrollTop = top - Math.floor(area.clientHeight / height / 3) * height;
      this.#draw();
    }
  }

  /**
   * Puts the cursor at a column of a card.
   * @param {number} card
   */
  goTo(card, column = 1) {
    const start = this.lines.slice(0, card - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const cursor = start + Math.min(column - 1, this.lines[card - 1]?.length ?? 0);
    this.#area.setSelectionRange(cursor, cursor);
    this.#area.focus();
    this.lookAt(card);
  }

  /**
   * Scrolls a card into view, and keeps it there for a while even if the machine is running.
   * @param {number} card
   */
  lookAt(card) {
    this.reveal(card);
    this.#hold();
  }

  /** Sets or clears a breakpoint. For a card that never runs, it goes on the next that does. */
  toggleBreakpoint(card = this.#marks.shownCard) {
    const { breakpoints, statementStarts } = this.#marks;
    while (card <= this.lines.length && !breakpoints.has(card) && !statementStarts.has(card))
      card++;
    const first = statementStarts.get(card) ?? card;
    if (!breakpoints.delete(first) && statementStarts.has(card)) breakpoints.add(first);
    workChanged();
    this.#draw();
  }

  #hold() {
    this.#heldUntil = performance.now() + READING_TIME_MS;
  }

  /** @returns {[number, number]} The cursor's card and column. */
  #cursor() {
    const before = this.text.slice(0, this.#area.selectionStart).split("\n");
    return [before.length, before[before.length - 1].length + 1];
  }

  /** @param {string | undefined} text */
  #goBackTo(text) {
    if (text === undefined) return;
    this.#jumpTo(text);
    this.isUndone = true;
    this.#listener.edited(this.#takeEdit());
  }

  /**
   * Puts a text in the text area, and shows the cursor at the end of the part that differs.
   * @param {string} text
   */
  #jumpTo(text) {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let sameAtStart = 0;
    while (sameAtStart < shorter && old[sameAtStart] === text[sameAtStart]) sameAtStart++;
    let sameAtEnd = 0;
    while (
      sameAtStart + sameAtEnd < shorter &&
      old.at(-1 - sameAtEnd) === text.at(-1 - sameAtEnd)
    ) {
      sameAtEnd++;
    }
    this.#area.value = text;
    this.#area.setSelectionRange(text.length - sameAtEnd, text.length - sameAtEnd);
    this.reveal(this.#cursor()[0]);
  }

  /** @param {Event} event */
  #takeInput(event) {
    const before = this.lines.join("\n");
    if (this.text === before) return; // Chromium may send an event for each line of one insertion.
    const isOneKey = event instanceof InputEvent && (event.data?.length ?? 0) <= 1;
    const isTyping = isOneKey && /^(insertText|deleteContent)/.test(event.inputType);
    this.#history.record(before, isTyping ? event.inputType : "");
    this.isUndone = false;
    this.#listener.edited(this.#takeEdit());
    this.#listener.pointed(...this.#cursor());
  }

  /**
   * Sends the Undo and Redo of the browser's menus to our own history.
   * @param {InputEvent} event
   */
  #takeMenuUndo(event) {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    if (event.inputType === "historyUndo") this.undo();
    else this.redo();
  }

  /** @param {KeyboardEvent} event */
  #takeKey(event) {
    const isPlain = !event.ctrlKey && !event.metaKey;
    if (!this.#area.readOnly) {
      if (event.key === "Tab" && !event.shiftKey) this.#tab(event);
    } else if (isPlain && event.key.length === 1) {
      this.#listener.typedWhileLocked();
    }
  }

  /**
   * Types blanks up to column 7, or up to the next tenth column. If the user has only tabbed into
   * the deck, Tab passes on through it.
   * @param {KeyboardEvent} event
   */
  #tab(event) {
    const [card, column] = this.#cursor();
    const line = this.lines[card - 1];
    const isBareMargin = /^[\d ]{0,5}$/.test(line) && column === line.length + 1;
    if (!isBareMargin && !this.#isInUse) return;
    event.preventDefault();
    const blanks = column <= MARGIN ? MARGIN + 1 - column : 10 - ((column - 1) % 10);
    const area = this.#area;
    area.setRangeText(" ".repeat(blanks), area.selectionStart, area.selectionEnd, "end");
    area.dispatchEvent(new InputEvent("input", { inputType: "insertText" }));
  }

  /** Takes the text area's new text. Breakpoints move with their cards, and other marks go. */
  #takeEdit() {
    const before = this.lines;
    this.lines = this.text.split("\n");
    const moved = cardMoves(before, this.lines);
    this.#marks.breakpoints = new Set(this.breakpoints.flatMap((card) => moved(card) ?? []));
    this.#forgetMarks();
    return moved;
  }

  #forgetMarks() {
    this.#marks.place = {};
    this.#marks.diagnostics.clear();
    this.#marks.switches.clear();
    this.#showUndo();
    this.#draw();
  }

  #showUndo() {
    byId("undo", HTMLButtonElement).disabled = !this.#history.canUndo || this.#area.readOnly;
  }

  #draw() {
    drawRows(this.#area, this.lines, this.#marks);
  }
}

/**
 * Works out where each card has gone, taking it that an edit changes the deck in one place.
 * @param {string[]} before
 * @param {string[]} after
 * @returns {CardMove}
 */
function cardMoves(before, after) {
  const added = after.length - before.length;
  let same = 0; // how many cards at the top of the deck are unchanged
  while (same < before.length && before[same] === after[same]) same++;
  const isPushedDown = before[same] === after[same + added];
  const isRemoved = added < 0 && before[same - added] === after[same];
  return (card) => {
    if (card <= same) return card;
    if (card === same + 1 && !isPushedDown) return isRemoved ? null : card;
    return card + added > same ? card + added : null;
  };
}
