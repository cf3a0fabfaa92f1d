// Works the machine: one order at a time, and at the chosen pace while it runs.

import { ask } from "./machine.js";
import { REAL } from "./panel.js";

const TICK_MS = 40;
const AS_MANY_AS_THERE_IS_TIME_FOR = 1e9;
const TYPING_PAUSE_MS = 350;

const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

export class Operator {
  running = false;
  state = "rejected";
  #room;
  #queue = Promise.resolve();
  #run = 0; // counts starts, so that an overtaken run leaves off
  #deckChanged = false;
  #typingTimer;
  #goOnAfterTyping = false;
  #clock = 0; // the real machine's seconds, as last reported

  /**
   * `room` gives deck(), speed() and settings(), and is told of each
   * report(reply), of changed() when running begins or ends, and of trouble(words).
   */
  constructor(room) {
    this.#room = room;
  }

  /** Whether it is running, or will be once the line that was typed is taken. */
  get goesOn() {
    return this.running || this.#goOnAfterTyping;
  }

  reset() {
    this.stop();
    return this.#load();
  }

  /** Load the deck once the typing has paused, or sooner if a key needs it. */
  deckChanged() {
    this.stop();
    this.#deckChanged = true;
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.#load({ keepOutput: true }), TYPING_PAUSE_MS);
  }

  async start() {
    if (this.running) return;
    const run = ++this.#run;
    const isCurrent = () => this.running && run === this.#run;
    this.#setRunning(true);
    await this.#queue;
    if (this.#deckChanged || this.state === "ended") await this.#load();
    let owed = 1;
    let due = this.#clock;
    let then = performance.now();
    while (isCurrent()) {
      const speed = this.#room.speed();
      const seconds = Math.max(performance.now() - then, 1) / 1000;
      then = performance.now();
      // At most a second is made up, after a slow reply or in a hidden tab.
      let pace;
      if (speed === REAL) {
        due = Math.min(due + seconds, this.#clock + 1);
        pace = due >= this.#clock && { statements: AS_MANY_AS_THERE_IS_TIME_FOR, until: due };
      } else {
        due = this.#clock;
        owed = Math.min(owed + speed * seconds, speed + 1);
        const statements = Math.min(Math.floor(owed), AS_MANY_AS_THERE_IS_TIME_FOR);
        owed = speed === Infinity ? 0 : owed - statements;
        pace = statements > 0 && { statements };
      }
      if (pace) {
        const report = await this.#order("run", pace);
        if (report?.state !== "stopped" && isCurrent()) {
          this.#goOnAfterTyping = report?.state === "waiting";
          this.#setRunning(false);
        }
      }
      if (speed !== Infinity) await sleep(TICK_MS);
    }
  }

  stop() {
    this.#goOnAfterTyping = false;
    this.#setRunning(false);
  }

  async step() {
    this.stop();
    // A step too many must not start afresh and clear the paper.
    if (this.#deckChanged) this.#load();
    await this.#order("step");
  }

  async type(line) {
    const report = await this.#order("type", { line });
    if (report?.state === "stopped" && this.#goOnAfterTyping) this.start();
  }

  look() {
    return this.#order("look");
  }

  #load(context = {}) {
    clearTimeout(this.#typingTimer);
    this.#deckChanged = false;
    return this.#order("load", this.#room.deck(), context);
  }

  #order(order, details = {}, context = {}) {
    const obeyed = this.#queue.then(async () => {
      const report = await this.#ask(order, details);
      this.state = report.state;
      this.#clock = report.clock ?? 0;
      // Were the deck edited meanwhile, its marks would fall on the wrong cards. A load follows.
      const isStale = order === "load" && details.text !== this.#room.deck().text;
      if (!isStale) this.#room.report({ ...report, ...context, order });
      return report;
    });
    this.#queue = obeyed.catch((failure) => {
      this.stop();
      this.state = "ended"; // so that START loads the deck again
      this.#room.trouble(failure.message);
    });
    return this.#queue;
  }

  /** A busy server unloads machines that have not begun. Nothing is lost by loading one again. */
  async #ask(order, details) {
    const fields = { ...this.#room.settings(), ...details };
    try {
      return await ask(order, fields);
    } catch (failure) {
      if (this.state !== "ready" || !failure.message.includes("no longer loaded")) throw failure;
      await ask("load", { ...fields, ...this.#room.deck() });
      return ask(order, fields);
    }
  }

  #setRunning(running) {
    if (running === this.running) return;
    this.running = running;
    this.#room.changed();
  }
}
