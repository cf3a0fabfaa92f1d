// Reads and writes the records that the page keeps in the browser. Each is JSON with a version.
//
//   localStorage     chipline deck TIME RANDOM   one of the user's decks
//                    chipline panel DECK         the switches, breakpoints and watch of a deck
//                    chipline place PAGE         where the user left off at one site or command
//   sessionStorage   chipline place              the same, for this tab alone
//
// A later version may add fields to a record, and must still read every record written before.

export const KEY_PREFIX = "chipline ";

const VERSION = 1;

/** @typedef {"localStorage" | "sessionStorage"} Area */

/**
 * Returns the stored text, or null if there is none or the browser refuses to store anything.
 * @param {string} key
 * @param {Area} area
 */
export function readText(key, area = "localStorage") {
  try {
    return window[area].getItem(key);
  } catch {
    return null;
  }
}

/**
 * Stores the text, or removes the key for null. Throws if the store is full or refused.
 * @param {string} key
 * @param {string | null} text
 * @param {Area} area
 */
export function writeText(key, text, area = "localStorage") {
  if (text === readText(key, area)) return;
  if (text === null) window[area].removeItem(key);
  else window[area].setItem(key, text);
  if (area === "localStorage") document.dispatchEvent(new Event("storewrite"));
}

/** @param {object} fields */
export const asRecord = (fields) => JSON.stringify({ version: VERSION, ...fields });

/**
 * Returns a record's fields, or null if it is missing, damaged or of another version.
 * @param {string | null} text
 * @returns {any}
 */
export function fromRecord(text) {
  try {
    const record = JSON.parse(text ?? "");
    return record.version === VERSION ? record : null;
  } catch {
    return null;
  }
}

/**
 * Returns the keys in localStorage that begin with the prefix, in order.
 * @param {string} prefix
 */
export function keysFrom(prefix) {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(prefix))
      .sort();
  } catch {
    return []; // The user hears of a refused store when there is first something to keep.
  }
}

/**
 * Returns a short value that tells one text from another. It is the text's length and its FNV-1a
 * hash, because crypto.subtle is missing from a page that is served by plain HTTP.
 * @param {string} text
 */
export function checksum(text) {
  let hash = 0x811c9dc5;
  for (let n = 0; n < text.length; n++) hash = Math.imul(hash ^ text.charCodeAt(n), 0x01000193);
  return `${text.length}-${(hash >>> 0).toString(16)}`;
}

let hasAskedToPersist = false;

/** Asks the browser not to clear the store when it is short of space or the user is long away. */
export function askForLastingStorage() {
  if (hasAskedToPersist) return;
  hasAskedToPersist = true;
  navigator.storage?.persist?.().catch(() => {}); // A browser that declines still stores the work.
}
