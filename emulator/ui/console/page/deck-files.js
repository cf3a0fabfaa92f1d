// Opens files as a new deck, adds files to the deck on show, and saves that deck as a file.

import { EXTENSION, listedName } from "./deck-library.js";
import { byId, download, figure, messageOf } from "./dom.js";
import { request } from "./requests.js";

/** @import { DeckLibrary } from "./deck-library.js" */
/** @import { Deck, Hello, Notify } from "./types.js" */

/**
 * Returns a deck's name as the start of a file's name, with no ending and no awkward characters.
 * @param {Deck} deck
 */
export function fileStem({ name, machine, fromLink }) {
  const bare = name.replace(EXTENSION, "").replace(`.${machine}`, "");
  const words = listedName({ name: bare, fromLink }).match(/[\p{L}\p{N}_-]+/gu) ?? ["deck"];
  return words.join("-");
}

/**
 * @typedef {object} FilesListener
 * @property {(text: string, added: string) => void} extended Gives the deck's text with the files
 *   added, and their names.
 * @property {(machine: string) => void} machineChosen
 * @property {Notify} notify
 */

export class DeckFiles {
  #hello;
  #library;
  #listener;

  /**
   * @param {Hello} hello
   * @param {DeckLibrary} library
   * @param {FilesListener} listener
   */
  constructor(hello, library, listener) {
    this.#hello = hello;
    this.#library = library;
    this.#listener = listener;
    /** @param {unknown} failure */
    const refused = (failure) => listener.notify(messageOf(failure), { severity: "error" });
    offerFiles("open", "files", (files) => this.#open(files).catch(refused));
    offerFiles("add", "more-files", (files) => this.#add(files).catch(refused));
    byId("save-deck").onclick = () => this.#save();
    addEventListener("dragover", (event) => {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    });
    addEventListener("drop", (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (!files.length) return;
      event.preventDefault();
      this.#open(files).catch(refused);
    });
  }

  /** Saves the cards as they stand. For any machine but the first, the file's name says which. */
  #save() {
    const deck = this.#library.current;
    const machine = deck.machine === this.#hello.machines[0].name ? "" : `.${deck.machine}`;
    download(`${fileStem(deck)}${machine}.deck`, deck.text);
    this.#library.unsaved.delete(deck);
  }

  /**
   * A browser does not say which folder a file is in, so a file never replaces a deck of the same
   * name. Only a file whose cards are listed already is not listed again.
   * @param {File[]} files
   */
  async #open(files) {
    const library = this.#library;
    const shownMachine = library.current.machine;
    /** @type {Deck & {namesMachine: boolean, compilesOn: string | null}} */
    const { namesMachine, compilesOn, ...opened } = await this.#stack("open", files);
    const sameCards = [...library.own, ...library.catalogue].filter(
      (deck) => deck.text === opened.text,
    );
    // Cards that are listed for only one machine were saved from there, even if the file has been
    // renamed since.
    if (!namesMachine && !sameCards.some((deck) => deck.machine === opened.machine)) {
      opened.machine = sameCards[0]?.machine ?? opened.machine;
    }
    const listed = sameCards.find(
      (deck) =>
        deck.key && deck.machine === opened.machine && [deck.file, deck.name].includes(opened.name),
    );
    const deck = listed ?? library.addOwn({ ...opened, file: opened.name });
    library.choose(deck);
    if (deck.machine !== shownMachine) {
      this.#listener.notify(`This deck is for the ${deck.machine}, which is now showing.`);
    }
    if (compilesOn && compilesOn !== deck.machine) {
      const run = () => this.#listener.machineChosen(compilesOn);
      this.#listener.notify(
        `This deck has errors on the ${deck.machine}, and none on the ${compilesOn}.`,
        { action: { label: `Use the ${compilesOn}`, run } },
      );
    }
    if (!listed && deck.name !== opened.name) {
      this.#listener.notify(`“${opened.name}” is in the list already, so this is “${deck.name}”.`);
    }
  }

  /** @param {File[]} files */
  async #add(files) {
    const deck = this.#library.current;
    const before = deck.text;
    // The deck goes under a name that no file has, since cards are grouped by their files' names.
    const { text } = await this.#stack("stack", [new File([before], "the deck"), ...files]);
    if (deck !== this.#library.current || deck.text !== before) {
      throw new Error("Nothing was added, because the deck changed while the files were read.");
    }
    this.#listener.extended(text, files.map((file) => file.name).join(", "));
  }

  /**
   * @param {"open" | "stack"} kind
   * @param {File[]} files
   */
  async #stack(kind, files) {
    const largest = this.#hello.bounds.deckBytes;
    if (files.reduce((sum, file) => sum + file.size, 0) > largest) {
      const { name } = files.reduce((one, other) => (other.size > one.size ? other : one));
      const limit = `the console takes at most ${figure(largest)} bytes`;
      throw new Error(`${name}: error: ${limit}; run it from the command line`);
    }
    const contents = await Promise.all(
      files.map(async (file) => ({ name: file.name, content: await base64(file) })),
    );
    return request(kind, { files: contents, machine: this.#library.current.machine });
  }
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name}: error: cannot read it`));
    reader.readAsDataURL(file.slice()); // A slice has no media type, which could hold a comma.
  });
}

/**
 * Makes a button open the file chooser of a hidden input.
 * @param {string} buttonId
 * @param {string} inputId
 * @param {(files: File[]) => void} take
 */
function offerFiles(buttonId, inputId, take) {
  const input = byId(inputId, HTMLInputElement);
  byId(buttonId).onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.length) take([...input.files]);
    input.value = "";
  };
}
