// The Explain dialog, which works out an expression and shows the digits that the machine drops.

import { byId, messageOf } from "./dom.js";
import { request } from "./requests.js";

/** @import { Machine } from "./types.js" */

const dialog = byId("explain", HTMLDialogElement);
const expression = byId("explain-expression", HTMLInputElement);
const givens = byId("explain-givens", HTMLInputElement);
const machine = byId("explain-machine", HTMLSelectElement);
const digitBoxes = ["explain-digits", "explain-integer-digits"].map((id) =>
  byId(id, HTMLInputElement),
);

/** @type {Machine[]} */
let machines = [];

/** Returns the lengths that the user has asked for. A machine with words of one length has none. */
function chosenDigits() {
  for (const box of digitBoxes) box.disabled = !machines[machine.selectedIndex].takesDigits;
  const [real, integer] = digitBoxes.map((box) => (box.disabled ? NaN : box.valueAsNumber));
  if (Number.isNaN(real)) return null;
  return Number.isNaN(integer) ? [real] : [real, integer];
}

async function explain() {
  const fields = {
    expression: expression.value,
    givens: givens.value.split(/[\s,;]+(?=[a-z]\w* *=)/i).filter((given) => given.trim()),
    digits: chosenDigits(),
    machine: machine.value,
  };
  if (!expression.value.trim()) return;
  const reply = await request("explain", fields).catch((failure) => ({ failure }));
  byId("account").textContent = reply.lines?.join("\n") ?? messageOf(reply.failure);
  byId("account").classList.toggle("refused", !reply.lines);
}

/** @param {Machine[]} offered */
export function setUpExplain(offered) {
  machines = offered;
  machine.replaceChildren(...machines.map(({ name }) => new Option(name)));
  machine.onchange = explain;
  byId("close-explain").onclick = () => dialog.close();
  byId("explain-form").onsubmit = (event) => {
    event.preventDefault();
    explain();
  };
}

/**
 * Opens the dialog. An expression or values that are not given stay as they were left.
 * @param {{machine: string, expression?: string, givens?: string, digits?: number | string,
 *   integerDigits?: number}} fields
 */
export function showExplain(fields) {
  expression.value = fields.expression ?? expression.value;
  givens.value = fields.givens ?? givens.value;
  machine.value = fields.machine;
  digitBoxes[0].value = `${fields.digits ?? ""}`;
  digitBoxes[1].value = `${fields.integerDigits ?? ""}`;
  dialog.showModal();
  // A given expression is there to be read, and on a phone the keyboard would cover the answer.
  (fields.expression ? byId("account") : expression).focus();
  return explain();
}
