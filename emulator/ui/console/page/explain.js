// Works out an expression on either machine, and shows the digits that fall off.

import { byId } from "./dom.js";
import { ask } from "./machine.js";

const form = byId("explain-form");
const { expression, givens, digits, machine } = form.elements;

async function explain() {
  const account = byId("account");
  digits.disabled = machine.value !== "1620"; // a word of the 7090 has one length
  if (!expression.value.trim()) return;
  const order = {
    expression: expression.value,
    givens: givens.value.split(/[\s,;]+(?=[a-z]\w* *=)/i).filter((given) => given.trim()),
    digits: digits.disabled || !digits.value ? null : Number(digits.value),
    machine: machine.value,
  };
  const reply = await ask("explain", order).catch((failure) => failure);
  account.textContent = reply.lines?.join("\n") ?? reply.message;
  account.classList.toggle("refused", !reply.lines);
}

/** Takes any of the form's fields. The others stay as they were left. */
export function showExplain(fields) {
  for (const [name, value] of Object.entries(fields)) form.elements[name].value = value;
  byId("explain").showModal();
  return explain();
}

form.onsubmit = (event) => {
  event.preventDefault();
  explain();
};
machine.onchange = explain;
byId("close-explain").onclick = () => byId("explain").close();
