// The deck's text, with its columns ruled and its cards marked. Only the rows in view are drawn.

import { byId, make, workChanged } from "./dom.js";

const RULED_COLUMNS = [1, 7, 10, 20, 30, 40, 50, 60, 72, 80];
const MARGIN = 6;
const TAG_COLUMN = 70;
const LONGEST_ROW_DRAWN = 2000;
const READING_TIME_MS = 4000; // for which the deck stays where the reader has put it

export class Editor {
  lines = [""];
  breakpoints = new Set();
  #area = byId("deck");
  #rows = byId("rows");
  #statementAt = new Map(); // each card of an executable statement → its first card
  #switchAt = new Map();
  #diagnosticAt = new Map();
  #place = {};
  #shownCard = 1;
  #heldUntil = 0;
  #isInUse = false; // clicked or typed in, since it got the focus
  #isRunning = false;
  #staysLocked = false;

  /** Tells of `edited(moved)` and of `pointed(card, column)`. */
  constructor({ edited, pointed }) {
    const sheet = this.#rows.parentElement;
    const on = (events, act) => {
      for (const event of events.split(" ")) {
        const heed = (happening) => happening.target === this.#area && act(happening);
        sheet.addEventListener(event, heed, { capture: true, passive: event === "wheel" });
      }
    };
    byId("ruler").append(
      ...RULED_COLUMNS.map((n) => inColumn(make("span", "", make("small", "", n)), n)),
    );
    on("input", () => edited(this.#takeEdit()));
    on("input keyup click focus", () => this.#hasFocus && pointed(...this.#cursor()));
    on("input pointerdown blur", ({ type }) => (this.#isInUse = type !== "blur"));
    on("wheel pointerdown", () => this.#hold());
    on("pointerdown keydown blur", (event) => this.#keepLock(event));
    on("keydown", (event) => this.#tab(event));
    on("scroll", () => this.#draw());
    new ResizeObserver(() => {
      this.reveal(this.#shownCard, { politely: true });
      this.#draw();
    }).observe(sheet);
    // Not `click`: a running machine redraws the row between the press and the release.
    this.#rows.addEventListener("pointerdown", (event) => {
      const card = Number(event.target.closest(".row")?.dataset.card);
      if (card && event.button === 0) this.toggleBreakpoint(card);
    });
    this.#rows.addEventListener("wheel", (event) => this.#area.scrollBy(0, event.deltaY), {
      passive: true,
    });
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#renew(text);
    this.lines = this.text.split("\n");
    this.breakpoints.clear();
    this.#heldUntil = 0;
    this.#forgetMarks();
  }

  /** Takes a text that differs only above the cursor, which stays where it was. */
  amend(text) {
    const { selectionStart, scrollTop, value } = this.#area;
    const added = text.split("\n").length - this.lines.length;
    const at = Math.max(0, selectionStart + text.length - value.length);
    this.#renew(text, at);
    this.#area.scrollTop = scrollTop + added * this.#lineHeight();
    this.#shownCard = this.#cursor()[0];
    this.#takeEdit();
  }

  set locked(locked) {
    this.#isRunning = locked;
    this.#area.readOnly = locked || this.#staysLocked;
  }

  showOutline({ statements, switchTests }) {
    this.#statementAt.clear();
    for (const [first, last] of statements) {
      for (let card = first; card <= last; card++) this.#statementAt.set(card, first);
    }
    this.#switchAt = new Map(switchTests.map((test) => [test.card, test.switch]));
    // A deck with an error has no statements, and must not lose its breakpoints by that.
    for (const card of statements.length ? this.breakpoints : []) {
      if (this.#statementAt.get(card) !== card) this.breakpoints.delete(card);
    }
    this.#draw();
  }

  showDiagnostics(diagnostics) {
    this.#diagnosticAt.clear();
    for (const diagnostic of diagnostics.filter(({ severity }) => severity !== "note")) {
      if (this.#diagnosticAt.get(diagnostic.card)?.severity !== "error") {
        this.#diagnosticAt.set(diagnostic.card, diagnostic);
      }
    }
    this.#draw();
  }

  /** Mark the running statement's `cards`, its `callers` and the data card last read. */
  showPlace({ cards, callers, cardRead }) {
    this.#place = { cards, callers, cardRead };
    this.#draw();
  }

  showCard(card) {
    this.#shownCard = card;
    this.#draw();
  }

  /** Bring a card into view, unless the reader has lately looked elsewhere and `politely` is set. */
  reveal(card, { politely = false } = {}) {
    if (politely && performance.now() < this.#heldUntil) return;
    const area = this.#area;
    const height = this.#lineHeight();
    const top = (card - 1) * height;
    if (top < area.scrollTop || top + 2 * height > area.scrollTop + area.clientHeight) {
      area.scrollTop = top - Math.floor(area.clientHeight / height / 3) * height;
      this.#draw();
    }
  }

  goTo(card, column = 1) {
    const start = this.lines.slice(0, card - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const at = start + Math.min(column - 1, this.lines[card - 1]?.length ?? 0);
    this.#area.setSelectionRange(at, at);
    this.#area.focus();
    this.lookAt(card);
  }

  lookAt(card) {
    this.reveal(card);
    this.#hold();
  }

  /** On a card that is never run, the breakpoint goes to the next one that is. */
  toggleBreakpoint(card = this.#shownCard) {
    while (card <= this.lines.length && !this.breakpoints.has(card) && !this.#statementAt.has(card))
      card++;
    const first = this.#statementAt.get(card) ?? card;
    if (!this.breakpoints.delete(first) && this.#statementAt.has(card)) this.breakpoints.add(first);
    workChanged();
    this.#draw();
  }

  #hold() {
    this.#heldUntil = performance.now() + READING_TIME_MS;
  }

  #cursor() {
    const before = this.text.slice(0, this.#area.selectionStart).split("\n");
    return [before.length, before.at(-1).length + 1];
  }

  get #hasFocus() {
    return document.activeElement === this.#area;
  }

  /** A new text area, since nothing else empties the browser's history of what to undo. */
  #renew(text, cursor = 0) {
    const [old, hadFocus, wasInUse] = [this.#area, this.#hasFocus, this.#isInUse];
    this.#area = old.cloneNode();
    this.#area.value = text;
    this.#area.setSelectionRange(cursor, cursor);
    old.replaceWith(this.#area);
    if (hadFocus) this.#area.focus({ preventScroll: true });
    this.#isInUse = hadFocus && wasInUse;
  }

  /** A run can end at any moment, and a key meant for a switch must not then edit the deck. */
  #keepLock({ type, key, ctrlKey, metaKey }) {
    if (ctrlKey || metaKey || (type === "keydown" && key.length > 1 && key !== "Enter")) return;
    if (type === "blur") this.#staysLocked = false;
    else if (this.#isRunning || !key || key === "Enter") this.#staysLocked = this.#isRunning;
    // Not at once, or the Enter that unlocks the deck would also be typed in it.
    if (key) setTimeout(() => (this.locked = this.#isRunning));
    else this.locked = this.#isRunning;
  }

  /** Tab passes through a deck that is not being typed in. Esc and Shift-Tab always leave it. */
  #tab(event) {
    if (event.key !== "Tab" || event.shiftKey || this.#area.readOnly) return;
    const [card, column] = this.#cursor();
    const line = this.lines[card - 1];
    const isBareMargin = /^[\d ]{0,5}$/.test(line) && column === line.length + 1;
    if (!isBareMargin && !this.#isInUse) return;
    event.preventDefault();
    const blanks = column <= MARGIN ? MARGIN + 1 - column : 10 - ((column - 1) % 10);
    document.execCommand("insertText", false, " ".repeat(blanks)); // keeps undo
  }

  /** Marks stay with their cards when others are put in or taken out. Returns where each went. */
  #takeEdit() {
    const before = this.lines;
    const after = (this.lines = this.text.split("\n"));
    const added = after.length - before.length;
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    const moved = (card) => {
      if (card <= same) return card;
      const isPushedDown = before[same] === after[same + added];
      if (card === same + 1 && !isPushedDown)
        return added < 0 && before[same - added] === after[same] ? null : card;
      return card + added > same ? card + added : null;
    };
    this.breakpoints = new Set([...this.breakpoints].map(moved).filter(Boolean));
    this.#forgetMarks();
    return moved;
  }

  #forgetMarks() {
    this.#place = {};
    this.#diagnosticAt.clear();
    this.#switchAt.clear();
    this.#draw();
  }

  #lineHeight() {
    return parseFloat(getComputedStyle(this.#area).lineHeight);
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.#area;
    const height = this.#lineHeight();
    const above = Math.max(0, Math.floor(scrollTop / height));
    const count = Math.ceil(clientHeight / height) + 1;
    this.#rows.replaceChildren(
      ...Array.from({ length: count }, (_, n) => this.#row(above + n + 1)),
    );
    this.#rows.style.top = `${above * height - scrollTop}px`;
    this.#rows.style.setProperty("--scrolled", scrollLeft);
    byId("ruler").style.translate = `${-scrollLeft}px`;
  }

  #row(card) {
    const line = this.lines[card - 1];
    const { cards, callers, cardRead } = this.#place;
    const diagnostic = this.#diagnosticAt.get(card);
    const text = make("span", "text", line?.slice(0, LONGEST_ROW_DRAWN) ?? "");
    const number = make("span", "number", line === undefined ? "" : card);
    const row = make("div", "row", number, make("span", "columns-of-card", text));
    row.dataset.card = card;
    const marks = {
      comment: /^c/i.test(line ?? ""),
      executable: this.#statementAt.has(card),
      breakpoint: this.breakpoints.has(card),
      running: cards && cards[0] <= card && card <= cards[1],
      first: cards?.[0] === card,
      caller: callers?.includes(card),
      read: card === cardRead,
      shown: card === this.#shownCard,
    };
    for (const [mark, applies] of Object.entries(marks))
      row.classList.toggle(mark, Boolean(applies));
    if (diagnostic) {
      row.classList.add(diagnostic.severity);
      text.append(inColumn(make("span", "culprit"), diagnostic.column));
    }
    const switchTag = this.#switchAt.has(card) && `switch ${this.#switchAt.get(card)}`;
    const tag = diagnostic?.severity || switchTag || (marks.read && "last read");
    // It stands clear of the card's text, and of the column that it reports.
    const last = Math.max(line?.trimEnd().length ?? 0, diagnostic?.column ?? 0);
    const column = Math.max(TAG_COLUMN, last + 2);
    if (tag) text.append(inColumn(make("span", "tag", make("small", "", tag)), column));
    return row;
  }
}

function inColumn(element, column) {
  element.style.setProperty("--column", column);
  return element;
}
