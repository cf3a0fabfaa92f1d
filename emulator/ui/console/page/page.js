// Joins the parts of the page. The user's actions go to the machine, and its reports to the panes.

import { CurrentCard } from "./current-card.js";
import { DeckFiles, fileStem } from "./deck-files.js";
import { DeckLibrary } from "./deck-library.js";
import { DeckList, onChoice } from "./deck-list.js";
import { HAS_SERVER } from "./delivery.js";
import { Devices } from "./devices.js";
import { byId, setText, workChanged } from "./dom.js";
import { Editor } from "./editor.js";
import { setUpExplain, showExplain } from "./explain.js";
import { Messages } from "./messages.js";
import { Operator } from "./operator.js";
import { Panel, showTrouble } from "./panel.js";
import { enlarge, reveal } from "./panes.js";
import { Places, isCopyOf, isUpToDateCopy } from "./places.js";
import { showLink } from "./share.js";
import { Storage, storedDigits } from "./storage.js";
import { StoreSync } from "./store-sync.js";
import { TypedLine } from "./typed-line.js";
import { panelFrom } from "./untrusted.js";

/** @import { CardMove, Deck, Hello, Notify, PanelSettings, Report, Speed } from "./types.js" */

// A fast run's place in the deck is shown no more often than this, or the deck would flicker.
const PLACE_INTERVAL_MS = 300;

export class Page {
  /** @type {Report | null} */
  #report = null;
  #placeShownAt = 0;
  /** The lengths of numbers in the deck on show, for Explain. @type {number[]} */
  #digits = [];

  /** @param {Hello} hello */
  constructor(hello) {
    this.hello = hello;
    this.panel = new Panel((card) => this.lookAt(card));
    this.editor = new Editor({
      edited: (moved) => this.#edited(moved),
      pointed: (card, column) => this.currentCard.show(card, column),
      typedWhileLocked: () =>
        this.notify("The deck is locked while it runs. STOP unlocks it, and Esc leaves it."),
    });
    this.currentCard = new CurrentCard(hello.code, this.editor);
    this.messages = new Messages((card, column) => this.goTo(card, column));
    this.storage = new Storage(hello.bounds.elements, () => this.operator.look());
    this.devices = new Devices(hello.code, () => fileStem(this.deck), this.notify);
    this.typedLine = new TypedLine((line) => this.operator.type(line));
    this.library = new DeckLibrary(hello, {
      chosen: (deck) => this.#chosen(deck),
      deleted: (deck) => this.places.forget(deck),
      notify: this.notify,
      trouble: (words) => setText(byId("store-trouble"), words),
    });
    this.places = new Places(hello, this.library);
    this.operator = new Operator({
      deck: () => ({
        // One character too many is enough to have a pasted text refused for its size.
        text: this.editor.text.slice(0, hello.bounds.deckBytes + 1),
        machine: this.deck.machine,
        mayAmend: !this.editor.isUndone,
      }),
      speed: () => this.panel.speed,
      settings: () => ({ ...this.panelSettings, opened: this.storage.opened }),
      report: (report) => this.#takeReport(report),
      runningChanged: () => this.#showRunning(),
      trouble: showTrouble,
    });
    new DeckList(this.library, this.notify);
    new DeckFiles(hello, this.library, {
      extended: (text, names) => {
        this.editor.replace(text);
        this.notify(`Added ${names} to the deck. Undo takes that back.`);
      },
      machineChosen: (machine) => this.#moveDeckTo(machine),
      notify: this.notify,
    });
    this.#bindControls();
  }

  /**
   * The deck on show.
   * @returns {Deck}
   */
  get deck() {
    return this.library.current;
  }

  /** @returns {PanelSettings} */
  get panelSettings() {
    return {
      switches: this.panel.switchesOn,
      breakpoints: this.editor.breakpoints,
      watch: this.storage.watch,
    };
  }

  /** @type {Notify} */
  notify = (words, options) => {
    if (options?.severity === "error") reveal("deck");
    this.messages.notify(words, options);
  };

  /** Brings a pane into view by its name, such as "card" or "printer". */
  reveal = reveal;

  /** Opens the page where the user left off, and from then on keeps track of where they are. */
  async restore() {
    if (HAS_SERVER) {
      const sync = new StoreSync({
        updated: (key, displaced) => this.library.storeChanged(key, displaced),
        trouble: (words) => setText(byId("sync-trouble"), words),
      });
      await sync.synchronize();
    }
    const earlierNotices = this.messages.notices;
    const { deck, isResumed } = this.places.restore();
    const { place } = this.places;
    this.library.choose(deck);
    this.setUp({ ...(isResumed && panelFrom(place)), speed: place.speed });
    for (const [words, options] of earlierNotices) this.notify(words, options);
    this.library.checkStore();
    document.addEventListener("workchange", () => {
      this.places.keep(this.panelSettings, this.panel.speed);
    });
  }

  /**
   * Shows a deck that a lesson or an exercise supplies, or the user's own work on that exercise.
   * @param {Deck} deck
   */
  openDeck(deck) {
    const { library } = this;
    /** @param {Deck} own */
    const isAnswer = (own) => !own.fromLink && deck.exercise && own.exercise === deck.exercise;
    const answer = deck.exercise && isAnswer(this.deck) && this.deck.key ? this.deck : undefined;
    library.choose(answer ?? library.own.findLast(isAnswer) ?? library.addToCatalogue(deck));
  }

  /**
   * Sets any of the panel's settings, resets the machine, and shows a card. Nothing runs.
   * @param {Partial<PanelSettings> & {speed?: Speed, card?: number | null}} settings
   */
  async setUp({ speed, card, ...panel }) {
    this.#setPanel(panel);
    if (speed) this.panel.speed = speed;
    enlarge();
    await this.operator.reset();
    if (card) this.lookAt(card);
  }

  start() {
    return this.operator.start();
  }

  /**
   * Shows a card in the deck and in the Card pane.
   * @param {number} card
   */
  lookAt(card) {
    reveal("deck");
    this.editor.lookAt(card);
    this.currentCard.show(card);
  }

  /**
   * Shows a card, and puts the cursor on it.
   * @param {number} card
   * @param {number | null} [column]
   */
  goTo(card, column) {
    reveal("deck");
    this.editor.goTo(card, column ?? 1);
    this.currentCard.show(card, column);
  }

  #bindControls() {
    const { operator } = this;
    const machines = byId("machine", HTMLSelectElement);
    machines.replaceChildren(...this.hello.machines.map(({ name }) => new Option(name)));
    onChoice(machines, () => this.#moveDeckTo(machines.value));
    byId("start").onclick = ({ detail }) => {
      // The second click of a double click must not run through a PAUSE, or run the job again.
      const hasHalted = this.#report?.state === "paused" || this.#report?.state === "ended";
      if (detail < 2 || !hasHalted) operator.start();
    };
    byId("stop").onclick = () => operator.stop();
    byId("step").onclick = () => operator.step();
    byId("reset").onclick = () => operator.reset();
    byId("breakpoint").onclick = () => this.editor.toggleBreakpoint();
    byId("share").onclick = () => showLink(this);
    setUpExplain(this.hello.machines);
    byId("show-explain").onclick = () => {
      const [digits, integerDigits] = this.#digits;
      showExplain({ machine: this.deck.machine, digits, integerDigits });
    };
    const help = byId("help", HTMLDialogElement);
    byId("show-help").onclick = () => help.showModal();
    byId("close-help").onclick = () => help.close();
    byId("help-digits").append(storedDigits([{ digits: "22499999" }, { digits: "05" }]));
    addEventListener("beforeprint", () => (byId("listing").textContent = this.editor.text));
  }

  /** @param {Deck} deck */
  #chosen(deck) {
    this.editor.open(deck.text);
    this.currentCard.punchedAs = {};
    this.messages.clearNotices();
    this.#load();
    this.#setPanel(this.places.panelOf(deck));
    if (deck.note) this.notify(deck.note);
    this.#mentionOtherVersion(deck);
  }

  /**
   * Says if the user has a copy of this deck, or if this is a copy of one that has since changed.
   * @param {Deck} deck
   */
  #mentionOtherVersion(deck) {
    /** @type {(words: string, other: Deck) => void} */
    const offer = (words, other) => {
      const label = other.name === deck.name ? "Show it" : `Show “${other.name}”`;
      const action = { label, run: () => this.library.choose(other) };
      this.notify(words, { action });
    };
    const originals = this.hello.decks.filter(({ name }) => name === deck.source?.name);
    const copy = !deck.key && this.library.own.findLast((own) => isCopyOf(own, deck));
    if (originals.length && !originals.some((original) => isUpToDateCopy(deck, original))) {
      offer(`“${originals[0].name}” has changed since you made this copy of it.`, originals[0]);
    } else if (copy) {
      const hasChanged = copy.source && !isUpToDateCopy(copy, deck);
      const since = hasChanged ? ", which has changed since you made the copy" : "";
      offer(`You have your own copy of this deck${since}.`, copy);
    }
  }

  /** @param {Partial<PanelSettings>} settings */
  #setPanel({ switches, breakpoints, watch }) {
    if (switches) this.panel.switchesOn = switches;
    if (breakpoints) this.editor.breakpoints = breakpoints;
    if (watch !== undefined) this.storage.startWith(watch);
    workChanged();
  }

  /** @param {string} machine */
  #moveDeckTo(machine) {
    this.library.edit({ machine });
    this.messages.clearNotices();
    this.#load();
  }

  #load() {
    const { machines } = this.hello;
    this.panel.machine = machines.find(({ name }) => name === this.deck.machine) ?? machines[0];
    this.operator.reset();
    this.panel.showLoading();
  }

  /** @param {CardMove} moved */
  #edited(moved) {
    this.currentCard.punchedAs = {};
    this.messages.deckEdited(moved);
    this.devices.deckEdited();
    this.library.edit({ text: this.editor.text });
    this.operator.deckChanged();
  }

  /** @param {Report} report */
  #takeReport(report) {
    const { editor, operator } = this;
    this.#report = report;
    if (report.text) {
      editor.amend(report.text);
      this.library.edit({ text: report.text });
    }
    if (report.outline) {
      this.#digits = report.outline.digits;
      this.currentCard.punchedAs = report.outline.punchedAs;
      editor.showOutline(report.outline);
      this.panel.showSwitchTests(report.outline.switchTests);
    }
    this.devices.take(report);
    if (this.messages.take(report)) editor.showDiagnostics(this.messages.diagnostics);
    this.storage.show(report);
    this.panel.show(report, operator.running, this.messages.runWarnings);
    this.typedLine.show(report, operator.isStarted);
    if (report.request === "look") return;
    const isFast = operator.running && report.state === "stopped" && this.panel.isFast;
    if (!isFast || performance.now() - this.#placeShownAt > PLACE_INTERVAL_MS) {
      this.#showPlace(report);
    }
  }

  /**
   * Shows the card that the machine has reached, or the card of the error that stopped it.
   * @param {Report} report
   */
  #showPlace(report) {
    this.#placeShownAt = performance.now();
    this.editor.showPlace(report);
    if (report.keepOutput) return; // The user is typing, so the deck must not scroll.
    const hasFailed =
      report.state === "rejected" || (report.state === "ended" && report.ending === "fault");
    const errors = hasFailed
      ? this.messages.diagnostics.filter(({ severity, card }) => severity === "error" && card)
      : [];
    const error = report.state === "rejected" ? errors[0] : errors.at(-1);
    const card = error?.card ?? report.cards?.[0] ?? 1;
    if (hasFailed && report.request !== "load") reveal("deck");
    this.editor.reveal(card, { unlessHeld: this.operator.running && report.state === "stopped" });
    this.currentCard.show(card, error?.column);
  }

  #showRunning() {
    const { running } = this.operator;
    this.editor.locked = running;
    if (!this.#report) return;
    this.panel.show(this.#report, running, this.messages.runWarnings);
    if (!running && this.#report.request === "run") this.#showPlace(this.#report);
  }
}
