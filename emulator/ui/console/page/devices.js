// The output devices together. This decides which of them are shown, and when they are cleared.

import { byId } from "./dom.js";
import { Paper, Stacker } from "./outputs.js";
import { enlarge, enlargedPane, reveal } from "./panes.js";
import { Plotter } from "./plotter.js";

/** @import { CardCode, Notify, Report } from "./types.js" */

const TRAP_MESSAGE = "TRP ERR"; // 1620: the monitor types this when a READ finds no more cards.

export class Devices {
  /** @type {Record<string, Paper | Stacker>} */
  #textDevices;
  #printer;
  #typewriter;
  #plotter;
  /** The devices that the deck writes to. @type {string[]} */
  #used = [];
  #stem;
  #stemOfRun = "";
  #isOld = false; // The output is from before the deck was edited, and stays until the next run.
  #hasShownOutput = false;

  /**
   * @param {CardCode} code
   * @param {() => string} stem Gives the deck's name, with which the name of a saved file begins.
   * @param {Notify} notify
   */
  constructor(code, stem, notify) {
    this.#stem = stem;
    /** @type {(device: string, ending?: string) => string} */
    const fileName = (device, ending = "txt") => {
      const isAmbiguous = this.#isOld && this.#stemOfRun === stem();
      return `${this.#stemOfRun}-${device}${isAmbiguous ? "-before-edit" : ""}.${ending}`;
    };
    this.#printer = new Paper("printer", fileName);
    this.#typewriter = new Paper("typewriter", fileName);
    this.#plotter = new Plotter(fileName, notify);
    this.#textDevices = {
      printer: this.#printer,
      typewriter: this.#typewriter,
      tape: new Paper("tape", fileName),
      punch: new Stacker(code, fileName),
    };
  }

  get #all() {
    /** @type {Record<string, Paper | Stacker | Plotter>} */
    const all = { plotter: this.#plotter, ...this.#textDevices };
    return all;
  }

  deckEdited() {
    this.#isOld = true;
    this.#showPanes();
  }

  /** @param {Report} report */
  take(report) {
    const { request, keepOutput, outline, state } = report;
    // A mistake in typing must not make the panes come and go.
    if (outline && !(keepOutput && state === "rejected")) this.#used = outline.devices;
    if (!keepOutput && request !== "look") {
      if (request === "load" || this.#isOld) this.#clear();
      this.#addOutput(report);
    }
    this.#showPanes();
    this.#revealFirstOutput();
  }

  #clear() {
    for (const device of Object.values(this.#all)) device.clear();
    this.#stemOfRun = this.#stem();
    this.#isOld = false;
    this.#hasShownOutput = false;
  }

  /** @param {Report} report */
  #addOutput({ output, pending, strokes, state, ending }) {
    for (const [name, text] of Object.entries(output)) this.#textDevices[name]?.add(text);
    this.#printer.showPending(pending ?? "");
    this.#plotter.add(strokes ?? [], { isFinished: state === "ended" });
    const hasTrapped = ending === "out_of_cards" && this.#typewriter.lines.at(-1) === TRAP_MESSAGE;
    byId("trap-remark").hidden = !hasTrapped;
  }

  #showPanes() {
    const all = this.#all;
    /** @param {string} name */
    const isShown = (name) => this.#used.includes(name) || !all[name].isEmpty;
    for (const [name, device] of Object.entries(all)) {
      const pane = byId(`${name}-pane`);
      const fillsTheGap = name === "printer" && !isShown("typewriter") && !isShown("plotter");
      pane.hidden = !isShown(name) && !fillsTheGap;
      pane.classList.toggle("old", this.#isOld && !device.isEmpty);
    }
    if (enlargedPane()?.hasAttribute("hidden")) enlarge();
  }

  /** On a phone the panes scroll, so a run's first output would otherwise appear out of sight. */
  #revealFirstOutput() {
    const all = this.#all;
    const first = ["plotter", "printer", "typewriter"].find((name) => !all[name].isEmpty);
    if (!first || this.#hasShownOutput) return;
    this.#hasShownOutput = true;
    if (!enlargedPane()) reveal(first);
  }
}
