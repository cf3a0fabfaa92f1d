// The keys that work the panel. The help in index.html lists them, and there are three rules:
//
// 1. A text box or a list that has the focus gets all that is typed. Esc leaves it.
// 2. Otherwise, an ACCEPT that is waiting gets it. If the user was stepping, N is left to STEP.
// 3. Otherwise, each key works the panel at once.

import { byId, takesTyping } from "./dom.js";
import { enlarge, enlargedPane, toggleEnlarged } from "./panes.js";

/** @import { Page } from "./page.js" */

const KEYS_THAT_REPEAT = ["n", "F10", "+", "=", "-", "z", "y"];

/** @param {Page} page */
export function bindKeys(page) {
  const { operator, panel, editor, typedLine } = page;

  /** @type {Record<string, (() => void) | undefined>} */
  const panelKeys = {
    s: () => (operator.running ? operator.stop() : operator.start()),
    n: () => operator.step(),
    r: () => {
      // An R may be part of a word that was meant for a box, so it must not throw a run away.
      if (operator.isMidRun) page.notify("A run is under way. To reset it, press F8 or RESET.");
      else operator.reset();
    },
    b: () => editor.toggleBreakpoint(),
    d: () => page.goTo(page.currentCard.number),
    c: () => {
      toggleEnlarged(byId("card-pane"));
      byId("card", SVGSVGElement).focus();
    },
    p: () => {
      if (byId("printer-pane").hidden) return;
      toggleEnlarged(byId("printer-pane"));
      byId("printer").parentElement?.focus();
    },
    "+": () => panel.changeSpeed(1),
    "=": () => panel.changeSpeed(1),
    "-": () => panel.changeSpeed(-1),
    "?": () => byId("help", HTMLDialogElement).showModal(),
  };

  /** @param {KeyboardEvent} event */
  function withControl({ key, shiftKey, target }) {
    if (key === "Enter") return () => operator.start();
    if (takesTyping(target) && target !== byId("deck")) return undefined;
    if (key.toLowerCase() === "z") return () => (shiftKey ? editor.redo() : editor.undo());
    return key.toLowerCase() === "y" ? () => editor.redo() : undefined;
  }

  /** @param {KeyboardEvent} event */
  function escape({ target }) {
    if (takesTyping(target)) return () => byId("start").focus({ preventScroll: true });
    return enlargedPane() ? () => enlarge() : () => operator.stop();
  }

  /** @param {KeyboardEvent} event */
  function character({ key, target }) {
    if (takesTyping(target)) return undefined;
    const isStepping = key.toLowerCase() === "n" && !operator.isStarted;
    if (typedLine.isWaiting && !isStepping) {
      typedLine.focus(); // The browser then types the character into the line.
      return undefined;
    }
    const sense = panel.switches.find(({ number }) => key === String(number));
    return sense ? () => sense.flip() : panelKeys[key.toLowerCase()];
  }

  /** @param {KeyboardEvent} event */
  function actionFor(event) {
    const isAltGraph = event.getModifierState("AltGraph"); // It types characters such as @.
    if ((event.ctrlKey || event.metaKey) && !isAltGraph) return withControl(event);
    if (event.altKey && !isAltGraph) return undefined;
    if (event.key === "F8") return () => operator.reset();
    if (event.key === "F9") return () => editor.toggleBreakpoint();
    if (event.key === "F10") return () => operator.step();
    if (event.key === "Escape") return escape(event);
    return event.key.length === 1 ? character(event) : undefined;
  }

  addEventListener("keydown", (event) => {
    // A browser that fills in a form sends events that have no key.
    if (!event.key || document.querySelector("dialog[open]")) return;
    // A key that is held down on START must not press it again, and so run through a PAUSE.
    if (event.repeat && event.key === "Enter" && event.target === byId("start")) {
      event.preventDefault();
    }
    const act = actionFor(event);
    if (!act) return;
    event.preventDefault();
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (!event.repeat || KEYS_THAT_REPEAT.includes(key)) act();
  });
}
