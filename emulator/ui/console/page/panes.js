// Any pane can fill the room beneath the panel, for the back of the class.

const panes = [...document.querySelectorAll("main section")];

export const enlargedPane = () => panes.find((pane) => pane.classList.contains("enlarged"));

/** With no pane, all go back to their places. */
export function enlarge(chosen = null) {
  for (const pane of panes) {
    pane.classList.toggle("enlarged", pane === chosen);
    pane.querySelector(".enlarge").setAttribute("aria-pressed", String(pane === chosen));
  }
  chosen?.scrollIntoView({ block: "nearest" }); // in a narrow window, where the page scrolls
}

export const toggleEnlarged = (pane) => enlarge(pane === enlargedPane() ? null : pane);

export function uncover(pane) {
  if (enlargedPane() !== pane) enlarge();
}

for (const pane of panes) pane.querySelector(".enlarge").onclick = () => toggleEnlarged(pane);
