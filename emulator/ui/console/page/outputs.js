// The printer, the typewriter, the tape and the punch. Each keeps its text exactly as the machine
// gave it, so that Save writes the same bytes as the command line.

import { CardDrawing } from "./card.js";
import { byId, download, figure, make, plural } from "./dom.js";

/** @import { CardCode } from "./types.js" */

const FORM_FEED = "\f";
const LINES_IN_A_BLOCK = 200; // A new line then lays out only its block again, not the whole paper.
const THICKEST_STACK = 8;

/** @param {string} text Whole lines, each with its line end. */
const linesOf = (text) => text.split("\n").slice(0, -1);

class Output {
  /** @type {string[]} */
  lines = [];
  /** Whole lines that the device has shown, and may yet change. */
  pending = "";
  #saveButton;

  /**
   * @param {string} device
   * @param {(device: string) => string} fileName
   */
  constructor(device, fileName) {
    this.#saveButton = byId(`save-${device}`, HTMLButtonElement);
    this.#saveButton.onclick = () => download(fileName(device), this.text);
  }

  get text() {
    return this.lines.map((line) => `${line}\n`).join("") + this.pending;
  }

  get isEmpty() {
    return !this.lines.length && !this.pending;
  }

  clear() {
    this.lines = [];
    this.pending = "";
    this.changed();
  }

  /** @param {string} text */
  add(text) {
    for (const line of linesOf(text)) this.lines.push(line);
    this.changed();
  }

  /** Brings the pane up to date. */
  changed() {
    this.#saveButton.disabled = this.isEmpty;
  }
}

export class Paper extends Output {
  #paper;
  #platen;
  #count;
  #pendingBlock = make("div");
  #longest = 1;
  #isFollowing = true;
  #lastTop = 0;

  /**
   * @param {string} device
   * @param {(device: string) => string} fileName
   */
  constructor(device, fileName) {
    super(device, fileName);
    this.#paper = byId(device);
    this.#count = byId(`${device}-count`);
    const platen = (this.#platen = /** @type {HTMLElement} */ (this.#paper.parentElement));
    // The paper follows the print, unless the user has scrolled it back.
    platen.addEventListener("scroll", () => {
      const isAtEnd = platen.scrollHeight - platen.scrollTop - platen.clientHeight < 30;
      this.#isFollowing = isAtEnd || (this.#isFollowing && platen.scrollTop >= this.#lastTop);
      this.#lastTop = platen.scrollTop;
    });
    new ResizeObserver(() => this.#follow()).observe(platen);
  }

  /**
   * 7090: the next record may print over the last line, so the machine holds that line back. It is
   * on the paper all the same, and is counted and saved.
   * @param {string} text
   */
  showPending(text) {
    if (text === this.pending && this.#pendingBlock.isConnected === Boolean(text)) return;
    this.pending = text;
    this.#pendingBlock.textContent = text.replaceAll(FORM_FEED, "");
    if (text) this.#paper.append(this.#pendingBlock);
    else this.#pendingBlock.remove();
    this.#fit(linesOf(text));
    this.changed();
  }

  clear() {
    this.#paper.replaceChildren();
    this.#longest = 1;
    this.#isFollowing = true;
    this.#fit([]);
    super.clear();
  }

  /** @param {string} text */
  add(text) {
    this.#pendingBlock.remove();
    const lines = linesOf(text);
    lines.forEach((line, index) => {
      const isNewPage = line.startsWith(FORM_FEED);
      if ((this.lines.length + index) % LINES_IN_A_BLOCK === 0 || isNewPage) {
        this.#paper.append(make("div", isNewPage ? "new-page" : ""));
      }
      this.#paper.lastElementChild?.append(`${line.slice(isNewPage ? 1 : 0)}\n`);
    });
    this.#fit(lines);
    super.add(text);
  }

  changed() {
    super.changed();
    const count = this.lines.length + linesOf(this.pending).length;
    this.#count.textContent = count ? plural(count, "line") : "";
    this.#follow();
  }

  /**
   * Tells the style sheet the length of the longest line, from which it sizes the type.
   * @param {string[]} newLines
   */
  #fit(newLines) {
    for (const line of newLines) this.#longest = Math.max(this.#longest, line.length);
    this.#paper.style.setProperty("--longest", `${this.#longest}`);
  }

  #follow() {
    if (!this.#isFollowing) return;
    this.#platen.scrollTop = this.#platen.scrollHeight;
    this.#lastTop = this.#platen.scrollTop; // Smaller type moves the end up, and the user has not.
  }
}

/** The punch's stacker, whose cards the user can leaf through. */
export class Stacker extends Output {
  #pane = byId("punch-pane");
  #leaf = byId("leaf", HTMLInputElement);
  #drawing;

  /**
   * @param {CardCode} code
   * @param {(device: string) => string} fileName
   */
  constructor(code, fileName) {
    super("punch", fileName);
    this.#drawing = new CardDrawing(byId("punched", SVGSVGElement), code);
    this.#leaf.oninput = () => this.#showCard();
    addEventListener("beforeprint", () => (byId("punch-listing").textContent = this.text));
  }

  changed() {
    super.changed();
    const count = this.lines.length;
    this.#leaf.max = `${count}`;
    // Blank cards only space out a listing, so the card on show is the last that has holes.
    this.#leaf.valueAsNumber = this.lines.findLastIndex(Boolean) + 1;
    byId("punch-count").textContent = count ? plural(count, "card") : "";
    this.#pane.classList.toggle("empty", !count);
    const thickness = Math.min(Math.ceil(Math.log2(count || 1)), THICKEST_STACK);
    this.#pane.style.setProperty("--stack", `${thickness}`);
    this.#showCard();
  }

  #showCard() {
    const number = this.#leaf.valueAsNumber;
    byId("leaf-words").textContent = `Card ${figure(number)} of ${figure(this.lines.length)}`;
    this.#drawing.show(this.lines[number - 1] ?? "");
  }
}
