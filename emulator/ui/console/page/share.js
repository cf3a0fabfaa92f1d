// A link that holds a deck and its panel: #deck=VERSION.DATA, where DATA is JSON, deflated, in
// base 64 for URLs. A browser never sends the fragment, so the deck reaches no server.

import { byId, figure, make } from "./dom.js";
import { deckFrom, panelFrom, twinOf } from "./work.js";

const VERSION = "1";
const LONGEST_LINK = 30_000; // characters of data
const LARGEST_CONTENT = 200_000; // bytes, inflated
const LOOPBACK_NAMES = ["127.0.0.1", "localhost", "[::1]"];

class TooLarge extends Error {}

/** Leaves off at `largest` bytes, since a short link can inflate a thousandfold. */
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

async function packed(fields) {
  const content = new TextEncoder().encode(JSON.stringify(fields));
  if (content.length > LARGEST_CONTENT) throw new TooLarge();
  const deflate = new CompressionStream("deflate");
  const deflated = await transformed(content, deflate, (LONGEST_LINK * 3) / 4);
  const base64 = btoa(String.fromCharCode(...new Uint8Array(await deflated.arrayBuffer())));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpacked(data) {
  if (data.length > LONGEST_LINK) throw new TooLarge();
  const characters = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = Uint8Array.from(characters, (character) => character.charCodeAt(0));
  const inflate = new DecompressionStream("deflate");
  return JSON.parse(await (await transformed(deflated, inflate, LARGEST_CONTENT)).text());
}

/** Shelve the linked deck beside the user's own, and set the panel. Nothing is started. */
export async function openLink(room, value) {
  const { shelf } = room;
  const refuse = (cause) => room.tell(`The link was not opened: ${cause}.`, "error");
  const [, version, data] = value.match(/^(\d+)\.([\w-]*)/) ?? [];
  if (version && version !== VERSION) return refuse("another version of this page made it");
  const fields = await unpacked(data).catch((failure) => failure);
  if (fields instanceof TooLarge) return refuse("it holds more than a link may");
  const deck = deckFrom(fields);
  if (!deck) return refuse("it is damaged, or was cut short on its way");
  shelf.choose(twinOf(deck, shelf) ?? shelf.addOwn(deck));
  room.setUp(panelFrom(fields));
  room.tell(`Opened “${shelf.deck.name}” from a link. None of your work was replaced.`);
}

export async function showLink(room) {
  const { name, text } = room.shelf.deck;
  const { machine, switches, breakpoints, watch } = room.settings();
  try {
    const data = await packed({ name, text, machine, switches, breakpoints, watch });
    showDialog(name, new URL(`#deck=${VERSION}.${data}`, location).href);
  } catch (failure) {
    if (!(failure instanceof TooLarge)) throw failure;
    room.tell("This deck is too large for a link. Press Save, and send the file.", "error");
  }
}

function showDialog(name, address) {
  const link = make("input");
  Object.assign(link, { id: "link", value: address, readOnly: true, ariaLabel: "The link" });
  const result = make("span", "note", `${figure(address.length)} characters`);
  result.role = "status";
  const [copy, close] = [make("button", "", "Copy"), make("button", "", "Close")];
  const reach = LOOPBACK_NAMES.includes(location.hostname)
    ? " This address works only on this computer. The part from # on works after any site's."
    : "";
  const dialog = make(
    "dialog",
    "",
    make("h2", "", `Share “${name}”`),
    make("p", "", `The link holds the deck, switches and breakpoints as they are now.${reach}`),
    link,
    make("div", "buttons", result, copy, close),
  );
  Object.assign(dialog, { id: "sharing", ariaLabel: "Share", onclose: () => dialog.remove() });
  close.onclick = () => dialog.close();
  copy.onclick = () => {
    link.select();
    // Not navigator.clipboard, which a page served by plain HTTP does not have.
    result.textContent = document.execCommand("copy") ? "Copied." : "Copy the selected text.";
  };
  byId("help").after(dialog);
  dialog.showModal();
  link.select();
}
