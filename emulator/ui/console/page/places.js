// Remembers where the user is: the deck on show, the speed and the lesson, and each deck's panel.

import { HAS_SERVER } from "./delivery.js";
import { KEY_PREFIX, asRecord, checksum, fromRecord, readText, writeText } from "./store.js";
import { deckFrom, panelFrom } from "./untrusted.js";

/** @import { DeckLibrary } from "./deck-library.js" */
/** @import { Area } from "./store.js" */
/** @import { Deck, Hello, PanelSettings } from "./types.js" */

const TAB_PLACE_KEY = `${KEY_PREFIX}place`;

/**
 * A deck of the catalogue goes by its cards too, since breakpoints would not fit other cards.
 * @param {Deck} deck
 */
const panelKey = ({ key, name, text }) =>
  `${KEY_PREFIX}panel ${key ?? `${name} ${checksum(text)}`}`;

/** @type {(copy: Deck, original: Deck) => boolean} */
export const isUpToDateCopy = ({ source }, { name, text }) =>
  source?.name === name && source.checksum === checksum(text);

/**
 * Returns whether a deck of the user's own began as a copy of one in the catalogue. The first
 * release did not record a copy's source, so its copies go by their names.
 * @type {(own: Deck, original: Deck) => boolean}
 */
export const isCopyOf = ({ source, name, file }, original) =>
  source
    ? source.name === original.name
    : !file && [original.name, `my-${original.name}`].includes(name);

export class Places {
  /** The fields of this tab's place. @type {Record<string, any>} */
  place = {};
  #hello;
  #library;
  #lastPlaceKey;
  #lastKept = "";

  /**
   * @param {Hello} hello
   * @param {DeckLibrary} library
   */
  constructor(hello, library) {
    this.#hello = hello;
    this.#library = library;
    // The sites on one host share a store, and so do all the console commands. Each has its own
    // last place: a site goes by its folder, and a command by the deck that it opens with.
    const folder = location.pathname.replace(/index\.html$/, "");
    this.#lastPlaceKey = `${TAB_PLACE_KEY} ${HAS_SERVER ? hello.decks[hello.first].name : folder}`;
  }

  /**
   * Reads the place that this tab had before a reload, or else the last that any tab had.
   * Returns the deck to open with, and whether it is the deck of that place.
   */
  restore() {
    const first = this.#hello.decks[this.#hello.first];
    const tabPlace = fromRecord(readText(TAB_PLACE_KEY, "sessionStorage"));
    const lastPlace = fromRecord(readText(this.#lastPlaceKey));
    this.place = tabPlace ?? lastPlace ?? {};
    const deck = this.#deckAt(this.place.deck ?? {});
    // A deck that the command has just named is opened, unless the user was working on its copy.
    const isOverruled = !tabPlace && this.#hello.isFirstRequested;
    if (deck && (!isOverruled || deck === first || isUpToDateCopy(deck, first))) {
      return { deck, isResumed: true };
    }
    // The first release stored decks, but no last place.
    const hasNoPlace = !tabPlace && !lastPlace && !isOverruled;
    const copy = hasNoPlace && this.#library.own.findLast((own) => isCopyOf(own, first));
    return { deck: copy || first, isResumed: false };
  }

  /**
   * Returns the panel as the user last had it for this deck.
   * @param {Deck} deck
   */
  panelOf(deck) {
    return panelFrom(fromRecord(readText(panelKey(deck))) ?? { watch: deck.watch });
  }

  /**
   * Stores the deck on show and its panel as this tab's place.
   * @param {PanelSettings} panel
   * @param {unknown} speed
   */
  keep(panel, speed) {
    const deck = this.#library.current;
    const { key, name, group, text, machine, watch, exercise } = deck;
    const isUntouched = asRecord(panel) === asRecord(panelFrom({ watch }));
    const deckAndPanel = panelKey(deck) + asRecord(panel);
    // An unchanged panel is not written, since another tab may have changed it more recently.
    if (deckAndPanel !== this.#lastKept) {
      tryToWrite(panelKey(deck), isUntouched ? null : asRecord(panel));
    }
    this.#lastKept = deckAndPanel;
    // A deck such as a lesson's is not listed after a reload, so the place holds its cards.
    const isListedAgain = key || this.#hello.decks.includes(deck);
    const cards = isListedAgain ? {} : { text, machine, exercise };
    this.update({ ...panel, speed, deck: { key, name, group, ...cards } });
  }

  /** @param {Record<string, unknown>} changes */
  update(changes) {
    const record = asRecord(Object.assign(this.place, changes));
    // An unchanged place is not written, so that a tab in the background does not become the last.
    if (record === readText(TAB_PLACE_KEY, "sessionStorage")) return;
    tryToWrite(TAB_PLACE_KEY, record, "sessionStorage");
    tryToWrite(this.#lastPlaceKey, record);
  }

  /**
   * Removes the panel of a deck that has been deleted.
   * @param {Deck} deck
   */
  forget(deck) {
    tryToWrite(panelKey(deck), null);
  }

  /** @param {Record<string, any>} fields */
  #deckAt(fields) {
    const { own, catalogue } = this.#library;
    if (fields.key) return own.find(({ key }) => key === fields.key);
    const held = deckFrom(fields, this.#hello.machines);
    if (held) return this.#library.addToCatalogue({ ...held, group: `${fields.group}` });
    const named = catalogue.filter(({ name }) => name === fields.name);
    return named.find(({ group }) => group === fields.group) ?? named[0];
  }
}

/**
 * A failure loses only a place or a panel. The library tells the user if a deck cannot be stored.
 * @param {string} key
 * @param {string | null} record
 * @param {Area} [area]
 */
function tryToWrite(key, record, area) {
  try {
    writeText(key, record, area);
  } catch {}
}
