// All the decks that the user can choose, and which of them is on show. The catalogue's decks never
// change. The user's own are stored in the browser, which all tabs share, and no name passes from
// one of them to another unless the user renames it.

import { plural, workChanged } from "./dom.js";
import {
  KEY_PREFIX,
  askForLastingStorage,
  asRecord,
  checksum,
  fromRecord,
  keysFrom,
  readText,
  writeText,
} from "./store.js";
import { deckFrom } from "./untrusted.js";

/** @import { Deck, Hello, Notify } from "./types.js" */

const DECK_KEY = `${KEY_PREFIX}deck `;
const DELETED_GROUP = "Deleted in another tab";

/** Matches the ending of a file's name, which may be empty. The .2 of "lab 1.2" is no ending. */
export const EXTENSION = /(\.[a-z]\w*)?$/i;

/** Returns a key for a new deck. Keys sort by age. */
const newKey = () => `${DECK_KEY}${Date.now()} ${Math.random().toString(36).slice(2)}`;

/** @type {(one: Deck, other: Deck) => boolean} */
export const haveSameCards = (one, other) =>
  one.text === other.text && one.machine === other.machine;

/**
 * Returns the name that the list shows for a deck.
 * @param {Pick<Deck, "name" | "fromLink">} deck
 */
export const listedName = ({ name, fromLink }) => (fromLink ? `${name} (from a link)` : name);

/**
 * @typedef {object} LibraryListener
 * @property {(deck: Deck) => void} chosen
 * @property {(deck: Deck) => void} deleted
 * @property {Notify} notify
 * @property {(words: string) => void} trouble The words are empty once every deck is stored.
 */

export class DeckLibrary {
  /** @type {Deck[]} */
  own = [];
  catalogue;
  current;
  /** The decks whose latest text is neither in the store nor in a file. @type {Set<Deck>} */
  unsaved = new Set();
  /** Each deck's record, as this tab last read or wrote it. @type {Map<Deck, string>} */
  #records = new Map();
  /** The decks that the store would not take. @type {Set<Deck>} */
  #unstored = new Set();
  #machines;
  #listener;

  /**
   * @param {Hello} hello
   * @param {LibraryListener} listener
   */
  constructor(hello, listener) {
    this.catalogue = [...hello.decks];
    this.current = hello.decks[hello.first];
    this.#machines = hello.machines;
    this.#listener = listener;
    for (const key of keysFrom(DECK_KEY)) this.#listStored(key);
    addEventListener("storage", ({ key, storageArea }) => {
      if (storageArea !== localStorage) return;
      const keys = key === null ? this.own.map((deck) => deck.key) : [key]; // Null means all.
      for (const changed of keys) this.storeChanged(changed ?? "");
    });
    addEventListener("beforeunload", (event) => this.unsaved.size && event.preventDefault());
  }

  /** Tells the user of stored decks that cannot be read, or that have the same name. */
  checkStore() {
    const listed = new Set(this.own.map((deck) => deck.key));
    const unreadable = keysFrom(DECK_KEY).filter((key) => !listed.has(key));
    if (unreadable.length) {
      this.#listener.notify(
        `This page cannot read ${plural(unreadable.length, "stored deck")}, damaged or kept by ` +
          "another version of it. Nothing has been removed.",
      );
    }
    this.#separateNames();
  }

  /** @param {Deck} deck */
  choose(deck) {
    this.#takeStoredVersion(this.current);
    this.#takeStoredVersion(deck);
    this.current = deck;
    this.#listener.chosen(deck);
    workChanged();
  }

  /**
   * Lists a deck that is not the user's own, such as a lesson's, unless it is listed already.
   * @param {Deck} deck
   */
  addToCatalogue(deck) {
    const listed = this.catalogue.find((it) => it.name === deck.name && haveSameCards(it, deck));
    if (!listed) this.catalogue.push(deck);
    return listed ?? deck;
  }

  /**
   * Lists and stores a new deck of the user's own, under a name that no other deck has.
   * @param {Deck} fields
   */
  addOwn(fields) {
    /** @type {Deck} */
    const deck = { ...fields, name: this.#unusedName(fields), title: "", key: newKey() };
    this.own.push(deck);
    if (deck.text) this.#store(deck);
    workChanged();
    return deck;
  }

  /**
   * Changes the deck on show. The first change to a deck of the catalogue makes the user a copy.
   * @param {Partial<Deck>} changes
   */
  edit(changes) {
    const deck = this.current;
    if (deck.group === DELETED_GROUP) {
      this.#restore(deck);
      this.edit(changes);
    } else if (deck.key) {
      Object.assign(deck, changes);
      this.#store(deck);
    } else {
      const source = { name: deck.name, checksum: checksum(deck.text) };
      this.current = this.addOwn({ ...deck, name: `my-${deck.name}`, source, ...changes });
    }
    workChanged();
  }

  /**
   * Renames the deck on show. Returns false, and does nothing, if another deck has the name.
   * @param {string} name
   */
  rename(name) {
    if (name === listedName(this.current)) return true;
    const others = [...this.own, ...this.catalogue].filter((deck) => deck !== this.current);
    if (others.some((deck) => listedName(deck) === name)) return false;
    if (!this.current.key) this.edit({});
    this.edit({ name, fromLink: false });
    return true;
  }

  /** Deletes the deck on show. A version that another tab has stored since then stays listed. */
  deleteCurrent() {
    const deck = this.current;
    if (!deck.key) return;
    const isChangedElsewhere = this.#isChangedElsewhere(deck);
    this.#unlist(deck);
    if (isChangedElsewhere) this.#listStored(deck.key);
    else {
      writeText(deck.key, null);
      this.#listener.deleted(deck);
    }
    for (const waiting of this.#unstored) this.#store(waiting);
    if (!this.#unstored.size) this.#listener.trouble("");
    const source = this.catalogue.find(({ name }) => name === deck.source?.name);
    this.choose(source ?? this.catalogue[0]);
  }

  /**
   * Takes note that another tab, or a page on another port, has changed a key in the store.
   * @param {string} key
   * @param {string | null} displaced A version that was stored here, and has been overwritten.
   */
  storeChanged(key, displaced = null) {
    if (!key.startsWith(DECK_KEY)) return;
    const deck = this.own.find((listed) => listed.key === key);
    const displacedDeck = this.#deckIn(displaced);
    if (displacedDeck) {
      const copy = this.addOwn(displacedDeck);
      if (deck === this.current) this.choose(copy);
      this.#sayBothAreKept(copy);
    }
    const record = readText(key);
    if (!deck) this.#listStored(key);
    else if (record === null) this.#noteDeletion(deck);
    else if (deck !== this.current || !this.#isChangedElsewhere(deck))
      this.#takeStoredVersion(deck);
    else {
      const action = { label: "Show that version", run: () => this.choose(deck) };
      const words = "Another tab has changed this deck. If you edit it here, you get a copy.";
      this.#listener.notify(words, { action });
    }
    this.#separateNames();
    workChanged();
  }

  /** @param {string | null} record */
  #deckIn(record) {
    return deckFrom(fromRecord(record), this.#machines);
  }

  /** @param {string} key */
  #listStored(key) {
    const record = readText(key);
    const fields = this.#deckIn(record);
    if (!record || !fields) return;
    const deck = { ...fields, key };
    this.own.push(deck);
    this.#records.set(deck, record);
  }

  /** @param {Deck} deck */
  #unlist(deck) {
    this.own = this.own.filter((listed) => listed !== deck);
    this.#records.delete(deck);
    this.#unstored.delete(deck);
    this.unsaved.delete(deck);
  }

  /**
   * Returns whether the store has other cards for the deck than this tab last saw there.
   * @param {Deck} deck
   */
  #isChangedElsewhere(deck) {
    const record = readText(deck.key ?? "");
    const lastSeen = this.#records.get(deck) ?? null;
    if (record === null || record === lastSeen) return false;
    const [stored, known] = [this.#deckIn(record), this.#deckIn(lastSeen)];
    return !(stored && known && haveSameCards(stored, known));
  }

  /** @param {Deck} deck */
  #takeStoredVersion(deck) {
    const record = deck.key && this.#records.has(deck) ? readText(deck.key) : null;
    const stored = this.#deckIn(record);
    if (!record || !stored || this.#unstored.has(deck)) return;
    Object.assign(deck, stored);
    this.#records.set(deck, record);
  }

  /** @param {Deck} deck */
  #store(deck) {
    if (deck.key && this.#isChangedElsewhere(deck)) {
      // The version that was stored first keeps the name, and this one becomes a copy.
      this.#listStored(deck.key);
      Object.assign(deck, { key: newKey(), name: this.#unusedName(deck) });
      this.#sayBothAreKept(deck);
    }
    const { key = "", group, title, ...fields } = deck;
    const record = asRecord(fields);
    try {
      writeText(key, record);
    } catch (failure) {
      this.#unstored.add(deck);
      this.unsaved.add(deck);
      this.#listener.trouble(troubleWords(failure));
      return;
    }
    this.#records.set(deck, record);
    this.#unstored.delete(deck);
    this.unsaved.delete(deck);
    askForLastingStorage();
    const [waiting] = this.#unstored;
    if (waiting) this.#store(waiting);
    else this.#listener.trouble("");
  }

  /** @param {Deck} copy */
  #sayBothAreKept(copy) {
    this.#listener.notify(
      "Another tab has changed this deck too. Both versions are in your list, and the one from " +
        `here is “${listedName(copy)}”.`,
    );
  }

  /**
   * Moves a deck that another tab has deleted to a group of its own, from which it can be restored.
   * @param {Deck} deck
   */
  #noteDeletion(deck) {
    if (!this.#records.has(deck)) return;
    this.#unlist(deck);
    Object.assign(deck, { key: undefined, group: DELETED_GROUP });
    this.catalogue.unshift(deck);
    const action = { label: "Keep it", run: () => this.#restore(deck) };
    this.#listener.notify(`“${listedName(deck)}” was deleted in another tab.`, { action });
  }

  /** @param {Deck} deleted */
  #restore(deleted) {
    if (!this.catalogue.includes(deleted)) return;
    this.catalogue = this.catalogue.filter((listed) => listed !== deleted);
    const deck = this.addOwn({ ...deleted, group: undefined });
    if (deleted === this.current) this.current = deck;
  }

  /** Decks that were made under different ports, or by an earlier release, may share a name. */
  #separateNames() {
    const names = new Set();
    for (const deck of [...this.own].sort((a, b) => (`${a.key}` < `${b.key}` ? -1 : 1))) {
      const shared = listedName(deck);
      if (names.has(shared)) {
        deck.name = this.#unusedName(deck);
        this.#store(deck);
        this.#listener.notify(`Two decks were named “${shared}”. The newer is now “${deck.name}”.`);
      }
      names.add(listedName(deck));
    }
  }

  /** @param {Deck} deck */
  #unusedName({ name, fromLink }) {
    const taken = new Set([...this.own, ...this.catalogue].map(listedName));
    let unused = name;
    for (let n = 2; taken.has(listedName({ name: unused, fromLink })); n++) {
      unused = name.replace(EXTENSION, `-${n}$&`);
    }
    return unused;
  }
}

/** @param {unknown} failure */
function troubleWords(failure) {
  const cause =
    failure instanceof DOMException && failure.name === "QuotaExceededError"
      ? "This browser's store is full. Delete a deck, or"
      : "This browser refuses to store anything for this page, so";
  return `Your changes are not being kept. ${cause} press Save to get the deck as a file.`;
}
