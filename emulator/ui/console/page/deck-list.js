// The list of decks above the editor, and the buttons that make, rename and delete a deck.

import { listedName } from "./deck-library.js";
import { byId, make } from "./dom.js";
import { nameFrom } from "./untrusted.js";

/** @import { DeckLibrary } from "./deck-library.js" */
/** @import { Deck, Notify } from "./types.js" */

/** @param {Deck} deck */
const labelOf = (deck) => (deck.title ? `${listedName(deck)}: ${deck.title}` : listedName(deck));

/** @param {Deck} deck */
function groupOf({ key, fromLink, group }) {
  if (!key) return group ?? "";
  return fromLink ? "From links" : "Your decks";
}

export class DeckList {
  #select = byId("decks", HTMLSelectElement);
  #library;
  /** The deck of each option. @type {Deck[]} */
  #listed = [];
  #drawn = "";

  /**
   * @param {DeckLibrary} library
   * @param {Notify} notify
   */
  constructor(library, notify) {
    this.#library = library;
    document.addEventListener("workchange", () => this.#draw());
    onChoice(this.#select, () => library.choose(this.#listed[this.#select.selectedIndex]));
    byId("new").onclick = () => {
      const { machine } = library.current;
      library.choose(library.addOwn({ name: "untitled", text: "", machine }));
      byId("deck").focus();
    };
    byId("rename-deck").onclick = () => {
      const name = nameFrom(prompt("A name for this deck:", library.current.name));
      if (name && !library.rename(name)) {
        notify(`A deck named “${name}” is in the list already.`, { severity: "error" });
      }
    };
    byId("delete-deck").onclick = () => {
      const deck = library.current;
      const question = `Delete “${listedName(deck)}” from this browser?`;
      if (!deck.text.trim() || confirm(question)) library.deleteCurrent();
    };
  }

  /** Lists the user's own decks first. The options are rebuilt only if one of them has changed. */
  #draw() {
    const { own, catalogue, current } = this.#library;
    const linked = own.filter((deck) => deck.fromLink);
    /** @type {Map<string, Deck[]>} */
    const groups = new Map();
    for (const deck of [...own.filter((deck) => !deck.fromLink), ...linked, ...catalogue]) {
      groups.set(groupOf(deck), [...(groups.get(groupOf(deck)) ?? []), deck]);
    }
    this.#listed = [...groups.values()].flat();
    const contents = JSON.stringify(this.#listed.map((deck) => [groupOf(deck), labelOf(deck)]));
    if (contents !== this.#drawn) {
      this.#drawn = contents;
      this.#select.replaceChildren(
        ...[...groups].map(([label, decks]) => {
          const options = decks.map((deck) => new Option(labelOf(deck)));
          return Object.assign(make("optgroup", "", ...options), { label });
        }),
      );
    }
    const index = this.#listed.indexOf(current);
    if (this.#select.selectedIndex !== index) this.#select.selectedIndex = index;
    byId("delete-deck", HTMLButtonElement).disabled = !current.key;
  }
}

/**
 * Calls `act` when the user chooses from a list. A list that has the focus takes the letters that
 * are typed, so after a choice by pointer the focus goes to START, where keys work the panel.
 * @param {HTMLSelectElement} select
 * @param {() => void} act
 */
export function onChoice(select, act) {
  let isByPointer = false;
  select.addEventListener("pointerdown", () => (isByPointer = true));
  select.addEventListener("keydown", () => (isByPointer = false));
  select.onchange = () => {
    act();
    if (isByPointer) byId("start").focus({ preventScroll: true });
  };
}
