// Small helpers. Text reaches the page only as text nodes, so a deck can never be markup.

export const byId = (id) => document.getElementById(id);

export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Leaves equal text alone, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export const figure = (number) => number.toLocaleString("en-US");

export const plural = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

export function download(name, text) {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Tells whoever keeps the user's work that a deck or a setting has changed. */
export const workChanged = () => document.dispatchEvent(new Event("workchange"));

export const isBox = (element) => element.matches("textarea, input:not([type=range], [type=file])");

/** However many buttons a list holds, Tab stops at one. The arrows go to the others. */
export function oneTabStop(list) {
  const buttons = [...list.querySelectorAll("button")];
  const current = buttons.includes(document.activeElement) ? document.activeElement : buttons[0];
  for (const button of buttons) button.tabIndex = button === current ? 0 : -1;
  list.onkeydown = (event) => {
    const next = buttons[buttons.indexOf(event.target) + { ArrowUp: -1, ArrowDown: 1 }[event.key]];
    if (!next) return;
    event.preventDefault();
    next.focus();
    oneTabStop(list);
  };
}
