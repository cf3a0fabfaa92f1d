// Small helpers for the DOM. Text reaches the page only as text nodes, so a deck is never markup.

/**
 * Returns the element with this id, which must exist and be of the given class.
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function byId(id, kind) {
  /** @type {unknown} */
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new TypeError(`the page has no #${id}`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Sets an element's text only if it differs, so that a screen reader does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {number} number */
export const figure = (number) => number.toLocaleString("en-US");

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {unknown} failure */
export const messageOf = (failure) => (failure instanceof Error ? failure.message : `${failure}`);

/**
 * Has the browser save the text as a file.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

let isChangePending = false;

/** Announces that the deck or a setting has changed. Changes made together give one event. */
export function workChanged() {
  if (isChangePending) return;
  isChangePending = true;
  queueMicrotask(() => {
    isChangePending = false;
    document.dispatchEvent(new Event("workchange"));
  });
}

/**
 * Returns whether an element has a use of its own for letters, as a text box or a list has.
 * @param {EventTarget | null} element
 */
export const takesTyping = (element) =>
  element instanceof Element &&
  element.matches("textarea, select, input:not([type=range], [type=file])");

/**
 * Makes Tab stop at only one of a list's buttons. The up and down arrows reach the others.
 * @param {HTMLElement} list
 */
export function oneTabStop(list) {
  const buttons = [...list.querySelectorAll("button")];
  const current = buttons.find((button) => button === document.activeElement) ?? buttons[0];
  for (const button of buttons) button.tabIndex = button === current ? 0 : -1;
  list.onkeydown = (event) => {
    const offset = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const next = offset && buttons[buttons.findIndex((button) => button === event.target) + offset];
    if (!next) return;
    event.preventDefault();
    next.focus();
    oneTabStop(list);
  };
}
