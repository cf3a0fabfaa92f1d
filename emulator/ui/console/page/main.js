// Joins the parts: the operator's orders go to the machine, and its reports go to the panes.

import { CurrentCard } from "./current-card.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { bindKeys } from "./keyboard.js";
import { ask } from "./machine.js";
import { Messages } from "./messages.js";
import { Operator } from "./operator.js";
import { Paper, Stacker } from "./outputs.js";
import { Panel } from "./panel.js";
import { enlarge, uncover } from "./panes.js";
import { Shelf } from "./shelf.js";
import { Storage, storedDigits } from "./storage.js";

const GLANCE_MS = 300; // a fast machine's place is shown no oftener, or the deck would flicker

let report = { state: "rejected", switches: {} };
let placeShownAt = 0;
let outputIsOld = false; // from before the deck was edited; it stays until the next run

const panel = new Panel((card) => {
  uncover(byId("deck-pane"));
  editor.lookAt(card);
  currentCard.show(card);
});
const hello = await ask("hello").catch((failure) => {
  panel.showTrouble(failure.message);
  throw failure;
});

const editor = new Editor({ edited, pointed: (card, column) => currentCard.show(card, column) });
const currentCard = new CurrentCard(hello.code, editor);
const messages = new Messages(goTo);
const storage = new Storage(hello.bounds.elements, () => operator.look());
const shelf = new Shelf(hello.decks, hello.bounds.deckBytes, { chosen, extended, refused });
const outputs = {
  printer: new Paper("printer", () => `${shelf.stem}-printer.txt`),
  typewriter: new Paper("typewriter", () => `${shelf.stem}-typewriter.txt`),
  punch: new Stacker(hello.code, () => `${shelf.stem}-punch.txt`),
};
const operator = new Operator({
  text: () => editor.text,
  speed: () => panel.speed,
  settings: () => ({
    switches: panel.switchesOn,
    breakpoints: [...editor.breakpoints],
    watch: storage.watch,
    opened: storage.opened,
  }),
  report: take,
  changed: showRunning,
  trouble: (words) => panel.showTrouble(words),
});

function chosen(deck) {
  editor.text = deck.text;
  currentCard.punchedAs = {};
  storage.startWith(deck.watch ?? "");
  operator.reset();
  panel.showLoading();
}

function edited() {
  currentCard.punchedAs = {};
  shelf.edit({ text: editor.text });
  operator.deckChanged();
}

function extended(text) {
  editor.text = text;
  edited();
}

function refused(words) {
  uncover(byId("deck-pane"));
  messages.refuse(words);
}

const settings = () => ({
  machine: shelf.deck.machine ?? "1620",
  switches: panel.switchesOn,
  breakpoints: [...editor.breakpoints],
  watch: storage.watch,
  speed: panel.speed === Infinity ? "full" : panel.speed,
});

/** Takes any of `settings()`, a `card` to show and a pane to `enlarge`. It runs nothing. */
function setUp({ switches, breakpoints, watch, speed, card, enlarge: pane }) {
  if (switches) panel.switchesOn = switches;
  if (breakpoints) editor.breakpoints = new Set(breakpoints);
  if (watch !== undefined) storage.startWith(watch);
  if (speed) panel.speed = speed === "full" ? Infinity : speed;
  enlarge(byId(`${pane}-pane`));
  return operator.reset().then(() => card && (editor.lookAt(card), currentCard.show(card)));
}

function goTo(card, column) {
  uncover(byId("deck-pane"));
  editor.goTo(card, column);
  currentCard.show(card, column);
}

function take(news) {
  report = news;
  const loaded = report.order === "load";
  if (loaded) {
    currentCard.punchedAs = report.outline.punchedAs;
    editor.showOutline(report.outline);
    panel.showSwitchTests(report.outline.switchTests);
    messages.clear();
    outputIsOld = true;
  }
  takeOutput();
  if (loaded || report.diagnostics.length || report.state === "ended") {
    messages.add(report.diagnostics, report.diagnosticsLeftOut);
    editor.showDiagnostics(messages.diagnostics);
  }
  storage.show(report);
  panel.show(report, operator.running);
  if (report.order === "look") return;
  showKeyboard();
  const isFast = operator.running && report.state === "stopped" && panel.speed > 10;
  if (!isFast || performance.now() - placeShownAt > GLANCE_MS) showPlace();
}

function takeOutput() {
  if (report.keepOutput || report.order === "look") return;
  for (const [device, output] of Object.entries(outputs)) {
    if (outputIsOld) output.clear();
    output.add(report.output[device]);
  }
  outputIsOld = false;
}

function showPlace() {
  placeShownAt = performance.now();
  editor.showPlace(report);
  if (report.keepOutput) return; // someone is typing, and the deck must stay under their hands
  const failed =
    report.state === "rejected" || (report.state === "ended" && report.ending === "fault");
  const errors = failed
    ? messages.diagnostics.filter(({ severity, card }) => severity === "error" && card)
    : [];
  const error = report.state === "rejected" ? errors[0] : errors.at(-1);
  const card = error?.card ?? report.cards?.[0] ?? 1;
  const politely = operator.running && report.state === "stopped";
  if (failed && report.order !== "load") uncover(byId("deck-pane"));
  editor.reveal(card, { politely });
  currentCard.show(card, error?.column);
}

function showRunning() {
  editor.locked = operator.running;
  panel.show(report, operator.running);
  if (operator.running) return;
  if (report.order === "run") showPlace();
  showKeyboard();
}

/** The line to type in stays between one ACCEPT and the next, or an early 3 would flip a switch. */
function showKeyboard() {
  const typed = byId("typed");
  const waiting = report.state === "waiting";
  const hasFocus = document.activeElement === typed;
  const stays = hasFocus && operator.goesOn && report.state === "stopped";
  if (hasFocus && !waiting && !stays) byId("typewriter").parentElement.focus();
  typed.hidden = !waiting && !stays;
  typed.classList.toggle("waiting", waiting);
  if (report.order === "load") typed.value = "";
  if (waiting) {
    uncover(byId("typewriter-pane"));
    typed.focus();
  }
}

byId("typed").onkeydown = ({ key, target, isComposing }) => {
  if (key !== "Enter" || isComposing || report.state !== "waiting") return;
  operator.type(target.value);
  target.value = "";
};
byId("start").onclick = () => operator.start();
byId("stop").onclick = () => operator.stop();
byId("step").onclick = () => operator.step();
byId("reset").onclick = () => operator.reset();
byId("breakpoint").onclick = () => editor.toggleBreakpoint();
byId("show-help").onclick = () => byId("help").showModal();
byId("close-help").onclick = () => byId("help").close();
byId("help-digits").append(storedDigits([{ digits: "22499999" }, { digits: "05" }]));
bindKeys({ operator, panel, editor, goToDeck: () => goTo(currentCard.number) });

export const room = { hello, shelf, settings, setUp, tell: refused };
shelf.choose(hello.decks[hello.first]);
