// The decks to choose from: examples, opened files, and edited copies, so that none is lost.

import { byId, download, make } from "./dom.js";
import { ask } from "./machine.js";

const OWN_GROUP = "Your decks";

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name}: error: cannot read it`));
    reader.readAsDataURL(file.slice()); // a slice has no media type to get into the URL
  });
}

export class Shelf {
  #select = byId("shelf");
  #decks = [];
  #chosen;
  #largestDeck;

  /** Tells of each deck `chosen(deck)`, and of each file `refused(words)`. */
  constructor(decks, largestDeck, { chosen, refused }) {
    this.#chosen = chosen;
    this.#largestDeck = largestDeck;
    decks.forEach((deck) => this.#add(deck));
    const files = byId("files");
    const open = (list) =>
      list.length && this.#open(list).catch((failure) => refused(failure.message));
    this.#select.onchange = () => chosen(this.deck);
    byId("new").onclick = () => {
      this.choose(this.#add({ name: this.#unusedName("untitled"), text: "", group: OWN_GROUP }));
      byId("deck").focus();
    };
    byId("open").onclick = () => files.click();
    files.onchange = () => {
      open([...files.files]);
      files.value = "";
    };
    byId("save-deck").onclick = () => {
      download(`${this.stem}.deck`, this.deck.text);
      this.deck.unsaved = false;
    };
    addEventListener(
      "dragover",
      (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
    );
    addEventListener(
      "drop",
      (event) => open([...event.dataTransfer.files]) && event.preventDefault(),
    );
    addEventListener(
      "beforeunload",
      (event) => this.#decks.some((deck) => deck.unsaved) && event.preventDefault(),
    );
  }

  get deck() {
    return this.#decks[this.#select.value];
  }

  /** The deck's name, fit to begin a file's. */
  get stem() {
    return this.deck.name.replace(/\.\w*$/, "").replace(/[^\p{L}\p{N}_-]+/gu, "") || "deck";
  }

  choose(index) {
    this.#select.value = index;
    this.#chosen(this.deck);
  }

  /** An example stays as it was: the first edit makes a copy of it. */
  edit(text) {
    if (this.deck.group !== OWN_GROUP) {
      const copy = {
        ...this.deck,
        name: this.#unusedName(`my-${this.deck.name}`),
        title: "",
        group: OWN_GROUP,
      };
      this.#select.value = this.#add(copy);
    }
    Object.assign(this.deck, { text, unsaved: true });
  }

  async #open(files) {
    if (files.reduce((sum, file) => sum + file.size, 0) > this.#largestDeck) {
      const limit = this.#largestDeck.toLocaleString("en-US");
      throw new Error(
        `${files[0].name}: error: the console takes at most ${limit} bytes; use \`fortran1620 run\``,
      );
    }
    const contents = await Promise.all(
      files.map(async (file) => ({ name: file.name, content: await base64(file) })),
    );
    this.choose(this.#add(await ask("open", { files: contents })));
  }

  #unusedName(name) {
    let unused = name;
    for (let n = 2; this.#decks.some((deck) => deck.name === unused); n++) unused = `${name}-${n}`;
    return unused;
  }

  #add(deck) {
    let group = [...this.#select.children].find(({ label }) => label === deck.group);
    if (!group) {
      group = this.#select.appendChild(make("optgroup"));
      group.label = deck.group;
    }
    const index = this.#decks.push(deck) - 1;
    group.append(new Option(deck.title ? `${deck.name}: ${deck.title}` : deck.name, index));
    return index;
  }
}
