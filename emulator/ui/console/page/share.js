// Makes and opens a link that holds a deck and its panel. The link ends in #deck=VERSION.DATA,
// where DATA is JSON, deflated, in base 64 for URLs. A browser never sends that part to a server.

import { haveSameCards, listedName } from "./deck-library.js";
import { byId, figure, setText } from "./dom.js";
import { deckFrom, panelFrom } from "./untrusted.js";

/** @import { Page } from "./page.js" */

const VERSION = "1";
const LONGEST_LINK = 30_000; // characters of DATA
const LARGEST_CONTENT = 200_000; // bytes of JSON
const LOOPBACK_NAMES = ["127.0.0.1", "localhost", "[::1]"];

class TooLarge extends Error {}

/**
 * Passes bytes through a transformer. It stops at `largest` bytes of output, because a short link
 * can inflate a thousandfold.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {CompressionStream | DecompressionStream} transformer
 * @param {number} largest
 */
async function transformed(bytes, transformer, largest) {
  const reader = new Blob([bytes]).stream().pipeThrough(transformer).getReader();
  const pieces = [];
  let size = 0;
  for (let piece; (piece = (await reader.read()).value); pieces.push(piece)) {
    size += piece.length;
    if (size > largest) throw new TooLarge();
  }
  return new Blob(pieces);
}

/** @param {object} fields */
async function packed(fields) {
  const content = new TextEncoder().encode(JSON.stringify(fields));
  if (content.length > LARGEST_CONTENT) throw new TooLarge();
  const deflate = new CompressionStream("deflate");
  const deflated = await transformed(content, deflate, (LONGEST_LINK * 3) / 4);
  const base64 = btoa(String.fromCharCode(...new Uint8Array(await deflated.arrayBuffer())));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} data */
async function unpacked(data) {
  if (data.length > LONGEST_LINK) throw new TooLarge();
  const characters = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = Uint8Array.from(characters, (character) => character.charCodeAt(0));
  const inflate = new DecompressionStream("deflate");
  return JSON.parse(await (await transformed(deflated, inflate, LARGEST_CONTENT)).text());
}

/**
 * Lists the link's deck apart from the user's own, shows it and sets its panel. Nothing runs.
 * @param {Page} page
 * @param {string} value What follows `deck=` in the link.
 */
export async function openLink(page, value) {
  /** @param {string} cause */
  const refuse = (cause) =>
    page.notify(`The link was not opened: ${cause}.`, { severity: "error" });
  const [, version, data = ""] = value.match(/^(\d+)\.([\w-]*)/) ?? [];
  if (version && version !== VERSION) return refuse("another version of this page made it");
  const fields = await unpacked(data).catch((failure) => failure);
  if (fields instanceof TooLarge) return refuse("it holds more than a link may");
  const linked = deckFrom(fields, page.hello.machines);
  if (!linked) return refuse("it is damaged, or was cut short on its way");
  const { library } = page;
  const { name, text, machine, watch, exercise } = linked;
  const deck =
    library.own.find((it) => it.fromLink && it.file === name && haveSameCards(it, linked)) ??
    library.addOwn({ name, text, machine, watch, exercise, file: name, fromLink: true });
  library.choose(deck);
  page.setUp(panelFrom(fields));
  page.notify(`Opened “${listedName(deck)}”. None of your work was replaced.`);
}

/**
 * Shows a link to the deck on show, for the user to copy.
 * @param {Page} page
 */
export async function showLink(page) {
  const { name, text, machine, exercise } = page.deck;
  let data;
  try {
    data = await packed({ name, text, machine, exercise, ...page.panelSettings });
  } catch (failure) {
    if (!(failure instanceof TooLarge)) throw failure;
    const words = "This deck is too large for a link. Press Save, and send the file.";
    return page.notify(words, { severity: "error" });
  }
  const dialog = byId("sharing", HTMLDialogElement);
  const link = byId("link", HTMLInputElement);
  const result = byId("link-note");
  link.value = new URL(`#deck=${VERSION}.${data}`, location.href).href;
  setText(byId("sharing-title"), `Share “${name}”`);
  setText(result, `${figure(link.value.length)} characters`);
  byId("link-is-local").hidden = !LOOPBACK_NAMES.includes(location.hostname);
  byId("close-sharing").onclick = () => dialog.close();
  byId("copy-link").onclick = () => {
    link.select();
    // A page that is served by plain HTTP has no navigator.clipboard.
    setText(result, document.execCommand("copy") ? "Copied." : "Copy the selected text.");
  };
  dialog.showModal();
  link.select();
}
