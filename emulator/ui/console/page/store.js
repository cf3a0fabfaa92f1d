// Keeps work in the browser. Each of the user's decks has its own key in localStorage, which all
// tabs share. A tab's place (its deck, panel and lesson) is in sessionStorage, which is its own.

import { byId, make, plural, setText } from "./dom.js";
import { deckFrom, panelFrom } from "./work.js";

const VERSION = 1;
const DECK_KEY = "chipline deck ";
const PLACE_KEY = "chipline place";

// Keys sort by age.
const newKey = () => `${DECK_KEY}${Date.now()} ${Math.random().toString(36).slice(2)}`;
const written = (fields) => JSON.stringify({ version: VERSION, ...fields });
const areAlike = (one, other) => one.text === other.text && one.machine === other.machine;

/** Null for what is missing, damaged or of another version. */
function read(storage, key) {
  try {
    const record = JSON.parse(window[storage].getItem(key));
    return record.version === VERSION ? record : null;
  } catch {
    return null;
  }
}

function deckKeys() {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(DECK_KEY));
  } catch {
    return []; // a refused store is said once there is something to keep
  }
}

function troubleWords(failure) {
  const cause =
    failure.name === "QuotaExceededError"
      ? "This browser's store is full. Delete a deck, or"
      : "This browser refuses to store anything for this page, so";
  return `Your changes are not being kept. ${cause} press Save to get the deck as a file.`;
}

export class Store {
  #room;
  #kept = new Map(); // deck → its key, text and machine, as this tab last read or wrote them
  #place = {};
  #trouble = make("p");

  constructor(room) {
    this.#room = room;
    Object.assign(this.#trouble, { id: "store-trouble", role: "alert" });
    byId("editor").before(this.#trouble);
  }

  /** Shelve the kept decks and go back to this tab's place, which is returned. */
  restore() {
    const { shelf, hello } = this.#room;
    // A deck from the command line has its file, and is stored only once it is changed.
    for (const deck of shelf.decks) this.#kept.set(deck, { ...deck, key: null });
    const unreadable = deckKeys()
      .sort()
      .filter((key) => !this.#shelve(key));
    const place = (this.#place = read("sessionStorage", PLACE_KEY) ?? {});
    const deck = this.#deckAt(place);
    shelf.choose(deck ?? shelf.decks[hello.first]);
    if (deck) this.#room.setUp({ ...panelFrom(place), speed: place.speed });
    if (unreadable.length) {
      this.#room.tell(
        `This page cannot read ${plural(unreadable.length, "stored deck")}, damaged or kept by ` +
          "another version of it. Nothing has been removed.",
      );
    }
    return place;
  }

  keep() {
    const { shelf } = this.#room;
    let trouble = "";
    for (const deck of shelf.decks.filter((deck) => shelf.isOwn(deck))) {
      try {
        this.#keepDeck(deck);
        deck.unsaved = false;
      } catch (failure) {
        deck.unsaved ??= true; // a deck that has been saved as a file is safe
        trouble = troubleWords(failure);
      }
    }
    setText(this.#trouble, trouble);
    const { name, group, text, machine } = shelf.deck;
    const key = this.#kept.get(shelf.deck)?.key;
    // A lesson's deck is on no shelf after a reload, so the place itself holds it.
    const isPassing = !shelf.isOwn(shelf.deck) && !this.#kept.has(shelf.deck);
    const cards = isPassing ? { text, machine } : {};
    this.keepPlace({ ...this.#room.settings(), deck: { key, name, group, ...cards } });
  }

  keepPlace(changes) {
    Object.assign(this.#place, changes);
    try {
      sessionStorage.setItem(PLACE_KEY, written(this.#place));
    } catch {
      // Only the place is lost. `keep` speaks if a deck is.
    }
  }

  /** A version that another tab has made since is not this tab's to remove. */
  forget(deck) {
    const kept = this.#kept.get(deck);
    this.#kept.delete(deck);
    const stored = kept?.key && read("localStorage", kept.key);
    if (stored && areAlike(stored, kept)) localStorage.removeItem(kept.key);
  }

  #shelve(key) {
    const deck = deckFrom(read("localStorage", key));
    if (deck) this.#kept.set(this.#room.shelf.addOwn({ ...deck }), { ...deck, key });
    return deck;
  }

  #deckAt({ deck: { key, name, group, ...cards } = {} }) {
    const { shelf } = this.#room;
    const passing = deckFrom({ name, ...cards });
    if (passing) return shelf.add({ ...passing, group });
    return shelf.decks.find((deck) =>
      key ? this.#kept.get(deck).key === key : deck.name === name && deck.group === group,
    );
  }

  #keepDeck(deck) {
    const kept = this.#kept.get(deck);
    if (kept ? areAlike(deck, kept) : !deck.text) return;
    const stored = kept?.key && read("localStorage", kept.key);
    const wasChangedElsewhere = stored && !areAlike(stored, kept);
    const key = stored && !wasChangedElsewhere ? kept.key : newKey();
    const { name, text, machine, watch } = deck;
    localStorage.setItem(key, written({ name, text, machine, watch }));
    this.#kept.set(deck, { key, text, machine });
    if (wasChangedElsewhere) {
      this.#shelve(kept.key);
      this.#room.tell("Another tab has changed this deck too. Both versions are in your list.");
    }
  }
}
