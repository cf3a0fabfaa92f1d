// The variables: each as a value, and as the digits that core holds.

import { byId, figure, make, oneTabStop, plural, workChanged } from "./dom.js";

/** 1620: a flag over a field's first digit marks its start, and over its last, a minus.
 * 7090: a word is twelve octal digits. */
export function storedDigits(fields) {
  const runs = fields.map(({ digits, minus, octal }) => {
    if (octal) return make("span", "field", digits);
    const last = make("span", minus ? "flag" : "", digits.at(-1));
    return make("span", "field", make("span", "flag", digits[0]), digits.slice(1, -1), last);
  });
  return make("span", "digits", ...runs);
}

const label = ({ name, unit, labelled }) => (labelled ? `${unit}:${name}` : name);

export class Storage {
  opened = {}; // an array's key → the first element shown
  #watch = byId("watch");
  #body = byId("variables");
  #drawn = [];
  #pageLength;
  #look;

  /** `look()` asks for the variables again. */
  constructor(pageLength, look) {
    this.#pageLength = pageLength;
    this.#look = look;
    this.#watch.oninput = () => {
      this.#body.closest(".scroller").scrollTop = 0;
      look();
      workChanged();
    };
  }

  get watch() {
    return this.#watch.value;
  }

  startWith(watch) {
    this.#watch.value = watch;
    this.opened = {};
    this.#body.closest(".scroller").scrollTop = 0;
  }

  show({ storage, lastStored, order }) {
    const words = lastStored ? `${lastStored.name} = ${lastStored.value}` : "nothing yet";
    const caption = make("span", "", make("small", "", "Last stored"), words);
    byId("last-stored").replaceChildren(caption, storedDigits(lastStored?.fields ?? []));

    // Rows that have not changed are left in place, so that one of them can keep the focus.
    const focusedRole =
      this.#body.contains(document.activeElement) && document.activeElement.dataset.role;
    storage.forEach((row, index) => {
      const old = this.#body.rows[index];
      const before = this.#drawn[index];
      if (JSON.stringify(row) === JSON.stringify(before)) {
        if (order !== "look") old.classList.remove("changed");
        return;
      }
      const fresh = this.#row(row);
      const hadFocus = old?.contains(document.activeElement);
      const isSameVariable = before?.name === row.name && before?.unit === row.unit;
      fresh.classList.toggle("changed", Boolean(row.value) && isSameVariable);
      if (old) old.replaceWith(fresh);
      else this.#body.append(fresh);
      if (hadFocus)
        (
          fresh.querySelector(`[data-role="${focusedRole}"]`) ?? fresh.querySelector("button")
        )?.focus();
    });
    while (this.#body.rows.length > storage.length) this.#body.lastChild.remove();
    this.#drawn = storage;
    oneTabStop(this.#body);
  }

  #row(row) {
    if (row.heading) return make("tr", "heading", spanning(3, make("th", "", row.heading)));
    if (row.array) return this.#arrayRow(row);
    const cells = row.value
      ? [make("td", "value", row.value), make("td", "", storedDigits(row.fields))]
      : [make("td", "quiet", row.problem ?? "not set"), make("td")];
    return make("tr", row.element ? "element" : "", make("th", "", label(row)), ...cells);
  }

  #arrayRow(row) {
    const { array, length, shown } = row;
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

function spanning(columns, cell) {
  cell.colSpan = columns;
  return cell;
}
