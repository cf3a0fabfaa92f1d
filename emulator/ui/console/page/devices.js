// The output devices together: which of them are shown, and which run their output came from.

import { byId } from "./dom.js";
import { Paper, Stacker } from "./outputs.js";
import { enlarge, enlargedPane } from "./panes.js";
import { Plotter } from "./plotter.js";

export class Devices {
  #devices;
  #used = [];
  #stem;
  #stemOfRun = "";
  #isOld = false; // from before the deck was edited; it stays until the next run

  /** `stem()` gives the deck's name, to begin a file's. */
  constructor(code, stem) {
    this.#stem = stem;
    const fileName = (device, ending = "txt") => {
      const isAmbiguous = this.#isOld && this.#stemOfRun === stem();
      return `${this.#stemOfRun}-${device}${isAmbiguous ? "-before-edit" : ""}.${ending}`;
    };
    this.#devices = {
      printer: new Paper("printer", fileName),
      typewriter: new Paper("typewriter", fileName),
      tape: new Paper("tape", fileName),
      punch: new Stacker(code, fileName),
      plotter: new Plotter(fileName),
    };
  }

  deckEdited() {
    this.#isOld = true;
    this.#show();
  }

  take({ order, keepOutput, outline, state, output, pending, drawn }) {
    // A slip in typing must not make the panes come and go.
    if (outline && !(keepOutput && state === "rejected")) this.#used = outline.devices;
    if (!keepOutput && order !== "look") {
      if (order === "load" || this.#isOld) {
        for (const device of Object.values(this.#devices)) device.clear();
        this.#stemOfRun = this.#stem();
        this.#isOld = false;
      }
      for (const [name, text] of Object.entries(output)) this.#devices[name]?.add(text);
      this.#devices.printer.showHeldLine(pending ?? "");
      this.#devices.plotter.add(drawn);
    }
    this.#show();
  }

  #show() {
    const isShown = (name) => this.#used.includes(name) || !this.#devices[name].isEmpty;
    for (const [name, device] of Object.entries(this.#devices)) {
      const pane = byId(`${name}-pane`);
      const fillsTheGap = name === "printer" && !isShown("typewriter") && !isShown("plotter");
      pane.hidden = !isShown(name) && !fillsTheGap;
      pane.classList.toggle("old", this.#isOld && !device.isEmpty);
    }
    if (enlargedPane()?.hidden) enlarge();
  }
}
