// Keeps localStorage in step with the copy that the console's server holds. A browser has a
// separate localStorage for each port, so without the copy a change of port would lose the work.
// browser_store.py describes the exchange. A site has no server, and does not use this file.

import { randomName } from "./requests.js";
import { KEY_PREFIX, checksum, keysFrom, readText } from "./store.js";

const STATE_KEY = "chipline-sync"; // It lacks KEY_PREFIX, so it is not itself copied.
const CHARACTERS_AT_ONCE = 1_000_000; // A larger deck is sent by itself.

/**
 * @typedef {{value: string | null, revision: string | null}} Entry
 * @typedef {{writer: string, known: Record<string, string>}} SyncState
 * @typedef {object} SyncListener
 * @property {(key: string, displaced: string | null) => void} updated Another port has changed a
 *   key. If this port had changed it too, `displaced` is the value that it had here.
 * @property {(words: string) => void} trouble The words are empty once all is well.
 */

/** @param {string | null} value */
const revisionOf = (value) => (value === null ? null : checksum(value));

export class StoreSync {
  #listener;
  /** @type {Promise<void> | null} */
  #waitingTurn = null;

  /** @param {SyncListener} listener */
  constructor(listener) {
    this.#listener = listener;
    document.addEventListener("storewrite", () => this.synchronize());
    addEventListener("focus", () => this.synchronize());
  }

  /** Sends this port's changes and takes the others'. The tabs of one port take turns. */
  async synchronize() {
    this.#waitingTurn ??= navigator.locks
      .request(STATE_KEY, async () => {
        this.#waitingTurn = null;
        while (await this.#exchange());
      })
      .catch(() => {
        this.#waitingTurn = null; // The browser's store is full or refused, which the library says.
      });
    await this.#waitingTurn;
  }

  /** Resolves to whether there is more to send. */
  async #exchange() {
    /** @type {SyncState} */
    const state = JSON.parse(localStorage.getItem(STATE_KEY) ?? "null") ?? {
      writer: randomName(),
      known: {},
    };
    const save = () => localStorage.setItem(STATE_KEY, JSON.stringify(state));
    save();
    const { changes, isPartial } = changesSince(state.known);
    const reply = await post({ ...state, changes });
    if (reply.refusal) {
      if (keysFrom(`${KEY_PREFIX}deck `).some((key) => key in changes)) {
        this.#listener.trouble(
          `Your latest changes are kept only at this address: ${reply.refusal}. ` +
            `Use --port ${location.port || 80} next time, or press Save.`,
        );
      }
      return false;
    }
    this.#listener.trouble("");

    /** @type {(key: string, revision: string | null) => void} */
    const agree = (key, revision) => {
      if (revision === null) delete state.known[key];
      else state.known[key] = revision;
    };
    /** @type {Record<string, Entry>} */
    const updates = reply.updates;
    for (const [key, { revision }] of Object.entries(changes)) {
      if (!(key in updates)) agree(key, revision);
    }
    for (const key of reply.missing) agree(key, null);
    try {
      for (const [key, { value, revision }] of Object.entries(updates)) {
        const local = readText(key);
        const hasChangedHere = local !== value && revisionOf(local) !== (state.known[key] ?? null);
        if (value === null) localStorage.removeItem(key);
        else localStorage.setItem(key, value);
        agree(key, revision);
        this.#listener.updated(key, hasChangedHere ? local : null);
      }
    } catch {
      this.#listener.trouble(
        "Some of your decks are not listed, because this browser's store is full. Delete a deck.",
      );
      return false;
    } finally {
      save();
    }
    return isPartial || reply.missing.length > 0;
  }
}

/** @param {Record<string, string>} known */
function changesSince(known) {
  /** @type {Record<string, Entry>} */
  const changes = {};
  let size = 0;
  for (const key of new Set([...keysFrom(KEY_PREFIX), ...Object.keys(known)])) {
    const value = readText(key);
    const revision = revisionOf(value);
    if (revision === known[key]) continue;
    const length = value?.length ?? 0;
    if (size && size + length > CHARACTERS_AT_ONCE) return { changes, isPartial: true };
    changes[key] = { value, revision };
    size += length;
  }
  return { changes, isPartial: false };
}

/** @param {object} message */
async function post(message) {
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(message);
    return await (await fetch("chipline-store", { method: "POST", headers, body })).json();
  } catch {
    return { refusal: "the console command does not answer" };
  }
}
