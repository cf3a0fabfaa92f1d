// Keys that work the panel. The help in index.html lists them.
// What is meant for a box must never work the panel, so a plain key goes to the first of these:
// the box that has the focus, the typewriter if it is listening, nowhere if it is part of a word,
// and only then the panel.

import { byId, isBox } from "./dom.js";
import { enlarge, enlargedPane, toggleEnlarged } from "./panes.js";

const WORD_GAP_MS = 1500;

export function bindKeys({ operator, panel, editor, typedLine, goToDeck, tell }) {
  const letters = {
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
      if (byId("printer-pane").hidden) return;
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
    Escape: ({ target }) => {
      if (enlargedPane()) enlarge();
      else if (isBox(target) && !operator.running) byId("start").focus();
      else operator.stop();
    },
  };
  let wordEnds = 0;

  function plainKey({ key, target, timeStamp }) {
    const isLockedDeck = target.id === "deck" && target.readOnly;
    if (isBox(target) && !isLockedDeck) return null;
    const isInWord = timeStamp < wordEnds;
    if (key === " " && !isInWord && target.matches("button, select, summary")) return null;
    if (typedLine.isListening && !isLockedDeck) return typedLine.focus();
    const sense = panel.switches.find(({ number }) => key === String(number));
    const order = sense ? () => sense.flip() : !isLockedDeck && letters[key.toLowerCase()];
    if (!isInWord && (order || key === " ")) return order;
    wordEnds = timeStamp + WORD_GAP_MS;
    return () => isLockedDeck && tell("The deck is locked by a run. After STOP, click in it to edit.");
  }

  function action(event) {
    const isAltGraph = event.getModifierState?.("AltGraph");
    if ((event.ctrlKey || event.metaKey) && !isAltGraph)
      return event.key === "Enter" && (() => operator.start());
    if (event.altKey && !isAltGraph) return null;
    return event.key?.length === 1 ? plainKey(event) : anywhere[event.key];
  }

  addEventListener("keydown", (event) => {
    const act = !document.querySelector("dialog[open]") && action(event);
    if (act) {
      event.preventDefault();
      act(event);
    }
  });
}
