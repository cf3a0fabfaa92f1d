// The decks to choose from: examples, opened files, and edited copies, so that none is lost.

import { byId, download, figure, make, workChanged } from "./dom.js";
import { ask } from "./machine.js";

const OWN_GROUP = "Your decks";
const EXTENSION = /(\.\w*)?$/;

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name}: error: cannot read it`));
    reader.readAsDataURL(file.slice()); // a slice has no media type to get into the URL
  });
}

/** A deck is a plain object, {name, text, group, title, watch, machine}, the same all its life. */
export class Shelf {
  #select = byId("shelf");
  #options = new Map(); // a deck → its line in the list
  #largestDeck;
  #room;

  /** Tells of each deck `chosen(deck)`, the `extended(text)` one, and files `refused(words)`. */
  constructor(decks, largestDeck, room) {
    this.#room = room;
    this.#largestDeck = largestDeck;
    decks.forEach((deck) => this.add(deck));
    const taking = (take) => (files) =>
      files.length && take(files).catch((failure) => room.refused(failure.message));
    const open = taking((files) => this.#open(files));
    const extend = taking((files) => this.#extend(files));
    offerFiles(byId("open"), byId("files"), open);
    offerFiles(byId("add"), byId("more-files"), extend);
    this.#select.onchange = () => this.choose(this.deck);
    byId("new").onclick = () => {
      this.choose(this.addOwn({ name: "untitled", text: "", machine: this.deck.machine }));
      byId("deck").focus();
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
      (event) => this.decks.some((deck) => deck.unsaved) && event.preventDefault(),
    );
  }

  get decks() {
    return [...this.#options.keys()];
  }

  /** The one that is chosen. */
  get deck() {
    return this.decks.find((deck) => this.#options.get(deck).selected);
  }

  /** The deck's name, fit to begin a file's. */
  get stem() {
    return this.deck.name.replace(EXTENSION, "").replace(/[^\p{L}\p{N}_-]+/gu, "") || "deck";
  }

  isOwn(deck) {
    return deck.group === OWN_GROUP;
  }

  add(deck) {
    let group = [...this.#select.children].find(({ label }) => label === deck.group);
    if (!group) {
      group = this.#select.appendChild(make("optgroup"));
      group.label = deck.group;
    }
    const option = new Option(deck.title ? `${deck.name}: ${deck.title}` : deck.name);
    this.#options.set(deck, group.appendChild(option));
    return deck;
  }

  /** Lists the deck among the user's own, under a name that no other has. */
  addOwn(deck) {
    const name = this.#unusedName(deck.name);
    return this.add(Object.assign(deck, { name, title: "", group: OWN_GROUP }));
  }

  choose(deck) {
    this.#options.get(deck).selected = true;
    this.#room.chosen(deck);
    workChanged();
  }

  remove(deck) {
    const option = this.#options.get(deck);
    const { selected, parentElement: group } = option;
    this.#options.delete(deck);
    option.remove();
    if (!group.children.length) group.remove();
    if (selected) this.choose(this.decks[0]);
    else workChanged();
  }

  /** Change the chosen deck. An example stays as it was: the first change makes a copy of it. */
  edit(changes) {
    if (!this.isOwn(this.deck)) {
      const { name, text, watch, machine } = this.deck;
      this.#options.get(this.addOwn({ name: `my-${name}`, text, watch, machine })).selected = true;
    }
    Object.assign(this.deck, changes, { unsaved: true, file: null });
    workChanged();
  }

  /** A file that is opened again takes its old place, unless it has been edited here since. */
  async #open(files) {
    const { name, text, watch, machine } = await this.#stacked(files);
    const file = files.map((each) => each.name).join("/");
    const isSame = (deck) => deck.file === file || (deck.name === name && deck.text === text);
    const listed = this.decks.find((deck) => this.isOwn(deck) && isSame(deck));
    this.choose(Object.assign(listed ?? this.addOwn({ name }), { text, watch, machine, file }));
  }

  async #extend(files) {
    const deck = this.deck;
    const { text } = await this.#stacked([new File([deck.text], deck.name), ...files]);
    if (deck === this.deck) this.#room.extended(text);
  }

  async #stacked(files) {
    if (files.reduce((sum, file) => sum + file.size, 0) > this.#largestDeck) {
      const { name } = files.reduce((one, other) => (other.size > one.size ? other : one));
      const limit = `the console takes at most ${figure(this.#largestDeck)} bytes`;
      throw new Error(`${name}: error: ${limit}; run it from the command line`);
    }
    const contents = await Promise.all(
      files.map(async (file) => ({ name: file.name, content: await base64(file) })),
    );
    return ask("open", { files: contents, machine: this.deck.machine });
  }

  #unusedName(name) {
    const names = new Set(this.decks.map((deck) => deck.name));
    let unused = name;
    for (let n = 2; names.has(unused); n++) unused = name.replace(EXTENSION, `-${n}$&`);
    return unused;
  }
}

function offerFiles(button, input, take) {
  button.onclick = () => input.click();
  input.onchange = () => {
    take([...input.files]);
    input.value = "";
  };
}
