// Checks a deck or a panel from a link or from the store, since either may hold anything.

/** @import { Deck, Machine, PanelSettings } from "./types.js" */

const LONGEST_NAME = 80;
const LONGEST_WATCH = 200;
const LONGEST_NOTE = 2000;

/** @param {unknown} list */
const integers = (list) => (Array.isArray(list) ? list.filter(Number.isInteger) : []);

/** @type {(text: unknown, longest: number) => string} */
const oneLine = (text, longest) =>
  typeof text === "string" ? text.replace(/[\p{Cc}\p{Cf}]/gu, "").slice(0, longest) : "";

/** @param {unknown} text */
export const nameFrom = (text) => oneLine(text, LONGEST_NAME).trim();

/**
 * Returns the deck that the fields describe, or null if they describe none.
 * @param {any} fields
 * @param {Machine[]} machines
 * @returns {Deck | null}
 */
export function deckFrom(fields, machines) {
  const isKnownMachine = machines.some(({ name }) => name === fields?.machine);
  if (!isKnownMachine || typeof fields.text !== "string") return null;
  const { source } = fields;
  return {
    name: oneLine(fields.name, 2 * LONGEST_NAME).trim() || "untitled", // A copy's name is longer.
    text: fields.text,
    machine: fields.machine,
    watch: oneLine(fields.watch, LONGEST_WATCH),
    exercise: oneLine(fields.exercise, LONGEST_WATCH),
    note: oneLine(fields.note, LONGEST_NOTE),
    file: nameFrom(fields.file),
    fromLink: fields.fromLink === true,
    source: source ? { name: `${source.name}`, checksum: `${source.checksum}` } : undefined,
  };
}

/**
 * @param {any} fields
 * @returns {PanelSettings}
 */
export function panelFrom({ switches, breakpoints, watch }) {
  return {
    switches: integers(switches),
    breakpoints: integers(breakpoints),
    watch: oneLine(watch, LONGEST_WATCH),
  };
}
