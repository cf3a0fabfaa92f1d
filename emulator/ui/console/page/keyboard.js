// Keys that work the panel. The help in index.html lists them.

import { byId } from "./dom.js";
import { enlarge, enlargedPane, toggleEnlarged } from "./panes.js";

const isText = (target) => target.matches("textarea, input:read-write");

// A running deck is locked. Digits there work the switches, but a word must not spell out orders.
const isTyping = ({ target, key }) => isText(target) && !(target.readOnly && /^\d$/.test(key));

export function bindKeys({ operator, panel, editor, goToDeck }) {
  const flip = (sense) => [sense.number, () => sense.flip()];
  const whenNotTyping = {
    ...Object.fromEntries(panel.switches.map(flip)),
    s: () => (operator.running ? operator.stop() : operator.start()),
    n: () => operator.step(),
    r: () => operator.reset(),
    b: () => editor.toggleBreakpoint(),
    d: goToDeck,
    c: () => {
      toggleEnlarged(byId("card-pane"));
      byId("card").focus();
    },
    p: () => {
      toggleEnlarged(byId("printer-pane"));
      byId("printer").parentElement.focus();
    },
    "+": () => panel.changeSpeed(1),
    "=": () => panel.changeSpeed(1),
    "-": () => panel.changeSpeed(-1),
    "?": () => byId("help").showModal(),
  };
  const anywhere = {
    F9: () => editor.toggleBreakpoint(),
    F10: () => operator.step(),
    Escape: (event) => {
      if (enlargedPane()) enlarge();
      else if (isText(event.target) && !event.target.readOnly) byId("start").focus();
      else operator.stop();
    },
  };

  function action(event) {
    if (event.ctrlKey || event.metaKey) return event.key === "Enter" && (() => operator.start());
    if (event.altKey) return null;
    return anywhere[event.key] ?? (!isTyping(event) && whenNotTyping[event.key?.toLowerCase()]);
  }

  addEventListener("keydown", (event) => {
    const act = !byId("help").open && action(event);
    if (act) {
      event.preventDefault();
      act(event);
    }
  });
}
