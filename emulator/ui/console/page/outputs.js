// The printer, the typewriter, the tape and the punch. Each keeps its text exactly as the machine gave it.

import { CardDrawing } from "./card.js";
import { byId, download, figure, make, plural } from "./dom.js";

const FORM_FEED = "\f";
const LINES_TO_A_BLOCK = 200; // so that new lines do not lay the whole paper out again
const THICKEST_STACK = 8;

class Output {
  lines = [];
  #saveButton;

  constructor(device, fileName) {
    this.#saveButton = byId(`save-${device}`);
    this.#saveButton.onclick = () => download(fileName(device), this.text);
  }

  get text() {
    return this.lines.map((line) => `${line}\n`).join("");
  }

  get isEmpty() {
    return !this.lines.length;
  }

  clear() {
    this.lines = [];
    this.#saveButton.disabled = true;
  }

  /** Takes whole lines of text, and returns them. */
  add(text) {
    const lines = text.split("\n").slice(0, -1);
    for (const line of lines) this.lines.push(line);
    this.#saveButton.disabled = !this.lines.length;
    return lines;
  }
}

export class Paper extends Output {
  #paper;
  #count;
  #longest = 1;
  #following = true;
  #held = make("div");

  constructor(device, fileName) {
    super(device, fileName);
    this.#paper = byId(device);
    this.#count = byId(`${device}-count`) ?? make("span");
    const platen = this.#paper.parentElement;
    // The paper follows the print unless the reader has wound it back.
    let last = 0;
    platen.addEventListener("scroll", () => {
      const atEnd = platen.scrollHeight - platen.scrollTop - platen.clientHeight < 30;
      this.#following = atEnd || (this.#following && platen.scrollTop >= last);
      last = platen.scrollTop;
    });
    new ResizeObserver(() => this.#follow()).observe(platen);
  }

  /** 7090: the last line may yet be printed over, so it is on the paper but not among `lines`. */
  showHeldLine(line) {
    if (!line) return this.#held.remove();
    this.#held.textContent = line.replace(FORM_FEED, "");
    this.#paper.append(this.#held);
    this.#follow();
  }

  clear() {
    super.clear();
    this.#paper.replaceChildren();
    this.#count.textContent = "";
    this.#longest = 1;
    this.#paper.style.removeProperty("--longest");
    this.#following = true;
  }

  add(text) {
    if (!text) return;
    this.#held.remove();
    let number = this.lines.length;
    for (const line of super.add(text)) {
      const isNewPage = line.startsWith(FORM_FEED);
      if (number++ % LINES_TO_A_BLOCK === 0 || isNewPage)
        this.#paper.append(make("div", isNewPage ? "new-page" : ""));
      this.#paper.lastChild.append(`${line.slice(isNewPage ? 1 : 0)}\n`);
      this.#longest = Math.max(this.#longest, line.length);
    }
    this.#paper.style.setProperty("--longest", this.#longest);
    this.#count.textContent = plural(this.lines.length, "line");
    this.#follow();
  }

  #follow() {
    const platen = this.#paper.parentElement;
    if (this.#following) platen.scrollTop = platen.scrollHeight;
  }
}

export class Stacker extends Output {
  #pane = byId("punch-pane");
  #leaf = byId("leaf");
  #drawing;

  constructor(code, fileName) {
    super("punch", fileName);
    this.#drawing = new CardDrawing(byId("punched"), code);
    this.#leaf.oninput = () => this.#show();
  }

  clear() {
    super.clear();
    this.#show();
  }

  add(text) {
    if (!text) return;
    super.add(text);
    this.#leaf.max = this.lines.length;
    // Blank cards only space a listing, so the one on show is the last with holes in it.
    this.#leaf.value = this.lines.findLastIndex(Boolean) + 1;
    this.#show();
  }

  #show() {
    const count = this.lines.length;
    const number = Number(this.#leaf.value);
    byId("punch-count").textContent = count ? plural(count, "card") : "";
    byId("leaf-words").textContent = `Card ${figure(number)} of ${figure(count)}`;
    this.#pane.classList.toggle("empty", !count);
    this.#pane.style.setProperty(
      "--stack",
      Math.min(Math.ceil(Math.log2(count || 1)), THICKEST_STACK),
    );
    this.#drawing.show(this.lines[number - 1] ?? "");
  }
}
