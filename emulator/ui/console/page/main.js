// Joins the parts: the operator's orders go to the machine, and its reports go to the panes.

import { startClassroom } from "./classroom.js";
import { CurrentCard } from "./current-card.js";
import { Devices } from "./devices.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { showExplain } from "./explain.js";
import { bindKeys } from "./keyboard.js";
import { ask } from "./machine.js";
import { Messages } from "./messages.js";
import { Operator } from "./operator.js";
import { Panel } from "./panel.js";
import { enlarge, uncover } from "./panes.js";
import { Shelf } from "./shelf.js";
import { Storage, storedDigits } from "./storage.js";
import { TypedLine } from "./typed-line.js";

const GLANCE_MS = 300; // a fast machine's place is shown no oftener, or the deck would flicker

let report = { state: "rejected", switches: {} };
let placeShownAt = 0;

const panel = new Panel(lookAt);
const hello = await ask("hello").catch((failure) => {
  panel.showTrouble(failure.message);
  throw failure;
});

const editor = new Editor({ edited, pointed: (card, column) => currentCard.show(card, column) });
const currentCard = new CurrentCard(hello.code, editor);
const messages = new Messages(goTo);
const storage = new Storage(hello.bounds.elements, () => operator.look());
const shelf = new Shelf(hello.decks, hello.bounds.deckBytes, { chosen, extended, refused });
const devices = new Devices(hello.code, () => shelf.stem);
const typedLine = new TypedLine((line) => operator.type(line));
const operator = new Operator({
  deck: () => ({ text: editor.text, machine: shelf.deck.machine }),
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
  messages.tell("");
  load();
}

function load() {
  panel.machine = hello.machines.find(({ name }) => name === shelf.deck.machine);
  operator.reset();
  panel.showLoading();
}

/** `moved(card)` is where a card now stands, or null if it has gone. */
function edited(moved) {
  currentCard.punchedAs = {};
  messages.deckEdited(moved);
  devices.deckEdited();
  shelf.edit({ text: editor.text });
  operator.deckChanged();
}

function extended(text) {
  shelf.edit({ text });
  shelf.choose(shelf.deck);
}

function tell(words, severity) {
  uncover(byId("deck-pane"));
  messages.tell(words, severity);
}

function refused(words) {
  tell(words, "error");
}

const settings = () => ({
  machine: shelf.deck.machine,
  switches: panel.switchesOn,
  breakpoints: [...editor.breakpoints],
  watch: storage.watch,
  speed: panel.speed === Infinity ? "full" : panel.speed,
});

/** Takes any of `settings()`, and a `card` to show. It runs nothing. */
async function setUp({ switches, breakpoints, watch, speed, card }) {
  if (switches) panel.switchesOn = switches;
  if (breakpoints) editor.breakpoints = new Set(breakpoints);
  if (watch !== undefined) storage.startWith(watch);
  if (speed) panel.speed = speed === "full" ? Infinity : speed;
  enlarge();
  await operator.reset();
  if (card) lookAt(card);
}

function lookAt(card) {
  uncover(byId("deck-pane"));
  editor.lookAt(card);
  currentCard.show(card);
}

function goTo(card, column) {
  uncover(byId("deck-pane"));
  editor.goTo(card, column);
  currentCard.show(card, column);
}

function take(news) {
  report = news;
  if (report.text) {
    editor.amend(report.text);
    shelf.edit({ text: report.text });
  }
  if (report.order === "load") {
    currentCard.punchedAs = report.outline.punchedAs;
    editor.showOutline(report.outline);
    panel.showSwitchTests(report.outline.switchTests);
  }
  devices.take(report);
  if (messages.take(report)) editor.showDiagnostics(messages.diagnostics);
  storage.show(report);
  panel.show(report, operator.running);
  typedLine.show(report, operator.goesOn);
  if (report.order === "look") return;
  const isFast = operator.running && report.state === "stopped" && panel.speed > 10;
  if (!isFast || performance.now() - placeShownAt > GLANCE_MS) showPlace();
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
  typedLine.show(report, operator.goesOn);
}

const names = hello.machines.map(({ name }) => name);
for (const list of [byId("machine"), byId("explain-form").elements.machine])
  list.replaceChildren(...names.map((name) => new Option(name)));
byId("machine").onchange = ({ target }) => {
  shelf.edit({ machine: target.value });
  load();
};
byId("start").onclick = () => operator.start();
byId("stop").onclick = () => operator.stop();
byId("step").onclick = () => operator.step();
byId("reset").onclick = () => operator.reset();
byId("breakpoint").onclick = () => editor.toggleBreakpoint();
byId("show-explain").onclick = () => showExplain({ machine: shelf.deck.machine });
byId("show-help").onclick = () => byId("help").showModal();
byId("close-help").onclick = () => byId("help").close();
byId("help-digits").append(storedDigits([{ digits: "22499999" }, { digits: "05" }]));
addEventListener("beforeprint", () => (byId("listing").textContent = editor.text));
bindKeys({ operator, panel, editor, typedLine, tell, goToDeck: () => goTo(currentCard.number) });
document.body.classList.remove("starting");
for (const part of document.querySelectorAll("[inert]")) part.inert = false;
startClassroom({ hello, shelf, settings, setUp, tell });
