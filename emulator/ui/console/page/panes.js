// Enlarges a pane to fill the space beneath the panel, and brings a pane into view.

const panes = [...document.querySelectorAll("main section")];

export const enlargedPane = () => panes.find((pane) => pane.classList.contains("enlarged"));

/**
 * Enlarges one pane. With none, every pane goes back to its usual size.
 * @param {Element | null} chosen
 */
export function enlarge(chosen = null) {
  const shown = chosen ?? enlargedPane();
  for (const pane of panes) {
    pane.classList.toggle("enlarged", pane === chosen);
    pane.querySelector(".enlarge")?.setAttribute("aria-pressed", String(pane === chosen));
  }
  shown?.scrollIntoView({ block: "nearest" }); // In a narrow window, the panes scroll.
}

/** @param {Element} pane */
export const toggleEnlarged = (pane) => enlarge(pane === enlargedPane() ? null : pane);

/**
 * Brings a pane into view, if another covers it or it has scrolled away.
 * @param {string} name Such as "deck", "card" or "printer".
 */
export function reveal(name) {
  const pane = panes.find(({ id }) => id === `${name}-pane`);
  if (enlargedPane() !== pane) enlarge();
  pane?.scrollIntoView({ block: "nearest" });
}

for (const pane of panes) {
  pane.querySelector(".enlarge")?.addEventListener("click", () => toggleEnlarged(pane));
}
