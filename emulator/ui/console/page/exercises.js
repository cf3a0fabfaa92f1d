// Offers Check and Hand in while the deck on show belongs to an exercise.

import { byId, download, make, messageOf, plural } from "./dom.js";
import { request } from "./requests.js";

/** @import { Page } from "./page.js" */

/** @typedef {{name: string, title: string, html: string | null, machine: string}} Exercise */

/**
 * The reply to `check`, as classroom.py builds it.
 * @typedef {object} Verdict
 * @property {boolean} passed
 * @property {number} runs
 * @property {number} runsPassed
 * @property {string} message Where the output first differs, if it does.
 * @property {string} difference The expected line above the one that was found.
 * @property {string | null} data The data cards of the run that failed.
 * @property {Diagnostic[]} diagnostics
 */

/**
 * @typedef {{severity: string, card: number | null, column: number | null, message: string,
 *   fix: string | null}} Diagnostic
 */

const DIAGNOSTICS_SHOWN = 5;

export class Exercises {
  #page;
  #exercises;
  #bar = byId("exercise-bar");
  #title = make("strong");
  #task = make("button", "", "Task");
  #check = make("button", "primary", "Check");
  #result = make("div");
  #handIn = new HandInDialog();
  /** The result on show is of this exercise and text, and is cleared when either changes. */
  #resultOf = "";

  /**
   * @param {Page} page
   * @param {Exercise[]} exercises
   */
  constructor(page, exercises) {
    this.#page = page;
    this.#exercises = exercises;
    const handIn = make("button", "", "Hand in");
    Object.assign(this.#task, { id: "show-task", onclick: () => this.#toggleTask() });
    Object.assign(this.#check, { id: "check", onclick: () => this.#runCheck() });
    Object.assign(handIn, { id: "hand-in", onclick: () => this.#handIn.open(page.deck) });
    Object.assign(this.#result, { id: "check-result", role: "status", tabIndex: 0 });
    const header = make("header", "", this.#title, this.#task, this.#check, handIn);
    this.#bar.append(header, this.#result);
    document.addEventListener("workchange", () => this.#update());
    this.#update();
  }

  get #exercise() {
    return this.#exercises.find(({ name }) => name === this.#page.deck.exercise);
  }

  get #work() {
    return `${this.#page.deck.exercise}\n${this.#page.deck.text}`;
  }

  #update() {
    const exercise = this.#exercise;
    this.#bar.hidden = !exercise;
    if (!exercise) return;
    if (this.#title.textContent !== exercise.title) this.#show("");
    this.#title.textContent = exercise.title;
    this.#task.hidden = !exercise.html;
    // A failure stays in view while it is mended, but a pass must not outlast the deck it was for.
    if (this.#resultOf === this.#work) return;
    if (this.#result.className === "passed") this.#show("");
    if (this.#result.className === "failed") this.#result.className = "failed outdated";
  }

  /**
   * @param {string} kind
   * @param {(Node | string)[]} parts
   */
  #show(kind, ...parts) {
    this.#result.className = kind;
    this.#result.replaceChildren(...parts);
    this.#result.scrollTop = 0;
  }

  #toggleTask() {
    if (this.#result.className === "prose") return this.#show("");
    this.#show("prose");
    this.#result.innerHTML = this.#exercise?.html ?? ""; // courses/lessons.py has made it safe.
  }

  async #runCheck() {
    if (this.#result.className === "checking") return;
    const { exercise, text, machine } = this.#page.deck;
    const own = this.#exercise?.machine;
    this.#resultOf = this.#work;
    this.#show("checking", make("p", "", "Checking…"));
    try {
      const verdict = await request("check", { exercise, text });
      if (exercise !== this.#page.deck.exercise) return;
      const parts = this.#worded(verdict);
      if (machine !== own) parts.push(make("p", "", `Check runs this exercise on the ${own}.`));
      this.#show(verdict.passed ? "passed" : "failed", ...parts);
      this.#update();
    } catch (failure) {
      this.#show("failed", make("p", "", `The deck was not checked: ${messageOf(failure)}`));
    }
  }

  /** @param {Verdict} verdict */
  #worded({ passed, runs, runsPassed, message, difference, data, diagnostics }) {
    const sets = plural(runs, "set");
    const parts = /** @type {HTMLElement[]} */ ([]);
    if (passed) {
      const where = runs > 1 ? `, on ${runs} of ${sets} of data` : "";
      parts.push(make("p", "", make("b", "", "Right. "), `The output is as expected${where}.`));
    } else {
      const count = runsPassed ? `It is right on ${runsPassed} of ${sets} of data. ` : "";
      const cause = message ? `${message[0].toUpperCase()}${message.slice(1)}.` : "";
      parts.push(make("p", "", make("b", "", "Not yet. "), count, cause));
    }
    if (difference) parts.push(make("pre", "", difference));
    parts.push(...diagnostics.slice(0, DIAGNOSTICS_SHOWN).map((each) => this.#line(each)));
    if (diagnostics.length > DIAGNOSTICS_SHOWN) {
      parts.push(make("p", "", `And ${diagnostics.length - DIAGNOSTICS_SHOWN} more.`));
    }
    if (data) parts.push(make("p", "", "The data cards were:"), make("pre", "", data));
    return parts;
  }

  /** @param {Diagnostic} diagnostic */
  #line({ severity, card, column, message, fix }) {
    const line = make("p", "", `${severity}: ${message}.`, fix ? ` Fix: ${fix}.` : "");
    if (card) {
      const place = make("button", "", `Card ${card}`);
      place.onclick = () => this.#page.goTo(card, column ?? 1);
      line.prepend(place, " ");
    }
    return line;
  }
}

/** Asks for the student's name, and saves the deck with that name in it. */
class HandInDialog {
  #dialog = make("dialog");
  #name = make("input");
  #outcome = make("p");
  #work = { exercise: "", text: "" };

  constructor() {
    const heading = make("h2", "", "Hand in");
    const save = make("button", "", "Save the file");
    const close = make("button", "", "Close");
    const form = make("form", "", make("label", "", "Your name ", this.#name), save, close);
    Object.assign(this.#name, { id: "student", required: true, autocomplete: "name" });
    Object.assign(this.#outcome, { id: "hand-in-outcome", role: "status" });
    Object.assign(save, { id: "save-hand-in" });
    Object.assign(close, { type: "button", onclick: () => this.#dialog.close() });
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#save();
    };
    Object.assign(this.#dialog, { id: "handing-in", ariaLabel: "Hand in" });
    this.#dialog.append(heading, form, this.#outcome);
    document.body.append(this.#dialog);
  }

  /** @param {{exercise?: string, text: string}} deck */
  open({ exercise = "", text }) {
    this.#work = { exercise, text };
    this.#outcome.textContent = "This saves your deck as a file. The page itself sends nothing.";
    this.#dialog.showModal();
  }

  async #save() {
    try {
      const { fileName, text } = await request("handIn", { ...this.#work, student: this.#name.value });
      download(fileName, text);
      this.#outcome.textContent = `${fileName} is among your downloads. Send it to your teacher.`;
    } catch (failure) {
      this.#outcome.textContent = `Nothing was saved: ${messageOf(failure)}.`;
    }
  }
}
