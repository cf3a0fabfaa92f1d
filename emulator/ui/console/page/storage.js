// The Storage pane, which shows each variable as a value and as the digits that core holds.

import { byId, figure, make, oneTabStop, plural, workChanged } from "./dom.js";

/** @import { Report, StorageRow, StoredField } from "./types.js" */

const LONGEST_UNBROKEN = 16; // A number with more characters may take a second line.

/** @param {number} characters */
const lengthClass = (characters) => (characters > LONGEST_UNBROKEN ? "long" : "");

/**
 * 1620: a flag over a field's first digit marks its start, and one over its last is a minus sign.
 * 7090: a word is twelve octal digits.
 * @param {StoredField[]} fields
 */
export function storedDigits(fields) {
  const runs = fields.map(({ digits, minus, octal }) => {
    if (octal) return make("span", "field", digits);
    const last = make("span", minus ? "flag" : "", digits.slice(-1));
    return make("span", "field", make("span", "flag", digits[0]), digits.slice(1, -1), last);
  });
  const length = fields.reduce((sum, { digits }) => sum + digits.length, 0);
  return make("span", `digits ${lengthClass(length)}`, ...runs);
}

/** @param {StorageRow} row */
const label = ({ name = "", unit, labelled }) => (labelled ? `${unit}:${name}` : name);

export class Storage {
  /** The first element shown of each array that is open. @type {Record<string, number>} */
  opened = {};
  #watch = byId("watch", HTMLInputElement);
  #body = byId("variables", HTMLTableSectionElement);
  #scroller = byId("variables-scroller");
  /** @type {StorageRow[]} */
  #drawn = [];
  #pageLength;
  #look;

  /**
   * @param {number} pageLength How many elements of an array are shown at once.
   * @param {() => void} look Asks the machine for the variables again.
   */
  constructor(pageLength, look) {
    this.#pageLength = pageLength;
    this.#look = look;
    this.#watch.oninput = () => {
      this.#scroller.scrollTop = 0;
      look();
      workChanged();
    };
  }

  get watch() {
    return this.#watch.value;
  }

  /**
   * Sets the names to watch, and closes every array.
   * @param {string} watch
   */
  startWith(watch) {
    this.#watch.value = watch;
    this.opened = {};
    this.#scroller.scrollTop = 0;
  }

  /** @param {Report} report */
  show({ storage, lastStored, request }) {
    const words = lastStored ? `${lastStored.name} = ${lastStored.value}` : "nothing yet";
    const caption = make("span", "", make("small", "", "Last stored"), words);
    byId("last-stored").replaceChildren(caption, storedDigits(lastStored?.fields ?? []));

    // Rows that have not changed are left in place, so that one of them can keep the focus.
    const focusedRole = document.activeElement?.getAttribute("data-role");
    storage.forEach((row, index) => {
      const old = this.#body.rows[index];
      const before = this.#drawn[index];
      if (JSON.stringify(row) === JSON.stringify(before)) {
        if (request !== "look") old.classList.remove("changed");
        return;
      }
      const fresh = this.#row(row);
      const hadFocus = old?.contains(document.activeElement);
      const isSameVariable = before?.name === row.name && before?.unit === row.unit;
      fresh.classList.toggle("changed", Boolean(row.value) && isSameVariable);
      if (old) old.replaceWith(fresh);
      else this.#body.append(fresh);
      if (hadFocus) {
        const buttons = [...fresh.querySelectorAll("button")];
        (buttons.find((button) => button.dataset.role === focusedRole) ?? buttons[0])?.focus();
      }
    });
    while (this.#body.rows.length > storage.length) this.#body.deleteRow(-1);
    this.#drawn = storage;
    oneTabStop(this.#body);
  }

  /** @param {StorageRow} row */
  #row(row) {
    if (row.heading) return make("tr", "heading", spanning(3, make("th", "", row.heading)));
    if (row.array) return this.#arrayRow(row);
    const cells = row.value
      ? [
          make("td", `value ${lengthClass(row.value.length)}`, row.value),
          make("td", "", storedDigits(row.fields ?? [])),
        ]
      : [make("td", "quiet", row.problem ?? "not set"), make("td")];
    return make("tr", row.element ? "element" : "", make("th", "", label(row)), ...cells);
  }

  /** @param {StorageRow} row */
  #arrayRow(row) {
    const { array = "", length = 0, shown } = row;
    const toggle = this.#button("toggle", label(row), array, shown ? null : 0);
    toggle.setAttribute("aria-expanded", String(Boolean(shown)));
    const extent = spanning(2, make("td", "quiet", plural(length, "element")));
    if (shown && length > this.#pageLength) {
      const [first, end] = shown;
      extent.textContent = `${figure(first + 1)} to ${figure(end)}`;
      if (first > 0)
        extent.append(this.#button("back", "back", array, Math.max(0, first - this.#pageLength)));
      if (end < length) extent.append(this.#button("next", "next", array, end));
    }
    return make("tr", "", make("th", "", toggle), extent);
  }

  /**
   * @param {string} role
   * @param {string} words
   * @param {string} array
   * @param {number | null} first The element that the button opens the array at, or null to close
   *   it.
   */
  #button(role, words, array, first) {
    const button = make("button", "", words);
    button.dataset.role = role;
    button.onclick = () => {
      if (first === null) delete this.opened[array];
      else this.opened[array] = first;
      this.#look();
    };
    return button;
  }
}

/**
 * @param {number} columns
 * @param {HTMLTableCellElement} cell
 */
function spanning(columns, cell) {
  cell.colSpan = columns;
  return cell;
}
