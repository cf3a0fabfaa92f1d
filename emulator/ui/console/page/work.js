// A deck and its panel, as they come from a link or from the store. Neither is trusted.

const MACHINES = ["1620", "7090"];
const LONGEST_NAME = 80;
const LONGEST_WATCH = 200;

const numbers = (list) => (Array.isArray(list) ? list.filter(Number.isInteger) : []);
const line = (text, longest) =>
  typeof text === "string" ? text.replace(/[\p{Cc}\p{Cf}]/gu, "").slice(0, longest) : "";

export function deckFrom(fields) {
  if (typeof fields?.text !== "string" || !MACHINES.includes(fields.machine)) return null;
  const { text, machine } = fields;
  const name = line(fields.name, LONGEST_NAME).trim() || "untitled";
  return { name, text, machine, watch: line(fields.watch, LONGEST_WATCH) };
}

export function panelFrom({ switches, breakpoints, watch }) {
  return {
    switches: numbers(switches),
    breakpoints: numbers(breakpoints),
    watch: line(watch, LONGEST_WATCH),
  };
}

/** A deck on the shelf that has these very cards, so that nothing is listed twice. */
export function twinOf(deck, shelf) {
  const twins = shelf.decks.filter(
    ({ text, machine }) => text === deck.text && machine === deck.machine,
  );
  return twins.find(({ name }) => name === deck.name) ?? twins[0];
}
