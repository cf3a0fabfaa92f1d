// Operates the machine: it sends one request at a time, and keeps to the chosen speed during a run.

import { messageOf } from "./dom.js";
import { Refusal, request } from "./requests.js";

/** @import { Report, Speed } from "./types.js" */

const TICK_MS = 40;
const UNLIMITED_STATEMENTS = 1e9; // The machine stops sooner, when a request's time is up.
const TYPING_PAUSE_MS = 350;

/** @param {number} ms */
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

/**
 * @typedef {object} OperatorListener
 * @property {() => {text: string, machine: string, mayAmend: boolean}} deck
 * @property {() => Speed} speed
 * @property {() => object} settings Gives the fields that every request carries.
 * @property {(report: Report) => void} report
 * @property {() => void} runningChanged
 * @property {(words: string) => void} trouble
 */

/** @typedef {{kind: Report["request"], fields: Record<string, any>}} Call */

export class Operator {
  running = false;
  /** @type {Report["state"]} */
  #state = "rejected";
  #listener;
  /** @type {Promise<Report | undefined>} */
  #queue = Promise.resolve(undefined);
  #requestCount = 0;
  #startCount = 0; // A run's loop ends when a later START has replaced it.
  #resetCount = 0; // A load that is still in the queue is skipped if a later RESET follows it.
  #needsLoad = false;
  #typingTimer = 0;
  #resumesAfterTyping = false;
  #clock = 0; // the real machine's seconds, as last reported
  /** A request that got no reply, and may or may not have been carried out. @type {Call | null} */
  #unanswered = null;

  /** @param {OperatorListener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /** Whether the machine is running, or will run on as soon as ACCEPT has its line. */
  get isStarted() {
    return this.running || this.#resumesAfterTyping;
  }

  /** Whether a run has begun and has not ended, so that a reset would lose it. */
  get isMidRun() {
    return this.running || !["empty", "rejected", "ready", "ended"].includes(this.#state);
  }

  /** Loads the deck afresh, which clears the paper. */
  reset() {
    this.stop();
    return this.#load();
  }

  /** Loads the deck once the typing has paused, or sooner if START or STEP needs it. */
  deckChanged() {
    this.stop();
    this.#needsLoad = true;
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.#load({ keepOutput: true }), TYPING_PAUSE_MS);
  }

  async start() {
    if (this.running) return;
    const thisStart = ++this.#startCount;
    const isCurrent = () => this.running && thisStart === this.#startCount;
    this.#setRunning(true);
    await this.#queue;
    if (this.#needsLoad || this.#state === "ended") await this.#load();
    const pacer = new Pacer(this.#clock);
    while (isCurrent()) {
      const speed = this.#listener.speed();
      const allowance = pacer.next(speed, this.#clock);
      if (allowance) {
        const report = await this.#send("run", allowance);
        if (report?.state !== "stopped" && isCurrent()) {
          this.#resumesAfterTyping = report?.state === "waiting";
          this.#setRunning(false);
        }
      }
      if (speed !== "full") await sleep(TICK_MS);
    }
  }

  stop() {
    this.#resumesAfterTyping = false;
    this.#setRunning(false);
  }

  /** Runs one statement. Unlike START, it does not load an ended job again and clear its paper. */
  async step() {
    this.stop();
    if (this.#needsLoad) this.#load();
    await this.#send("step");
  }

  /**
   * Answers the ACCEPT that is waiting.
   * @param {string} line
   */
  async type(line) {
    const report = await this.#send("type", { line });
    if (report?.state === "stopped" && this.#resumesAfterTyping) this.start();
  }

  /** Asks for a fresh report, without running anything. */
  look() {
    return this.#send("look");
  }

  #load({ keepOutput = false } = {}) {
    clearTimeout(this.#typingTimer);
    this.#needsLoad = false;
    const thisReset = keepOutput ? this.#resetCount : ++this.#resetCount;
    return this.#enqueue(async () => {
      if (thisReset !== this.#resetCount) return undefined;
      return this.#call("load", { ...this.#listener.deck(), keepOutput });
    });
  }

  /**
   * @param {Call["kind"]} kind
   * @param {object} fields
   */
  #send(kind, fields = {}) {
    return this.#enqueue(() => this.#call(kind, fields));
  }

  /**
   * Resolves to the report, or to undefined if there was trouble.
   * @param {() => Promise<Report | undefined>} task
   */
  #enqueue(task) {
    this.#queue = this.#queue.then(task).catch((failure) => {
      this.stop();
      this.#listener.trouble(messageOf(failure));
      return undefined;
    });
    return this.#queue;
  }

  /**
   * Sends a request and passes its report on. If the last request had no reply, that one is sent
   * again instead, so that the run goes on from where it was and loses no output.
   * @param {Call["kind"]} kind
   * @param {object} ownFields
   */
  async #call(kind, ownFields) {
    const fields = { ...this.#listener.settings(), ...ownFields, sequence: ++this.#requestCount };
    /** @type {Call} */
    const call = (kind !== "load" && this.#unanswered) || { kind, fields };
    this.#unanswered = null;
    /** @type {Report} */
    let report;
    try {
      report = await this.#request(call);
    } catch (failure) {
      if (call.kind === "load") this.#needsLoad = true;
      else if (call.kind !== "look" && !(failure instanceof Refusal)) this.#unanswered = call;
      throw failure;
    }
    Object.assign(report, { request: call.kind, keepOutput: call.fields.keepOutput });
    this.#state = report.state;
    this.#clock = report.clock ?? 0;
    // If the deck has been edited meanwhile, this report's marks would fall on the wrong cards. The
    // edit brings a load and a report of its own.
    const isStale = call.kind === "load" && call.fields.text !== this.#listener.deck().text;
    if (!isStale) this.#listener.report(report);
    return report;
  }

  /**
   * A busy server unloads machines that have not begun. Nothing is lost by loading one again.
   * @param {Call} call
   */
  async #request({ kind, fields }) {
    try {
      return await request(kind, fields);
    } catch (failure) {
      const isUnloaded = failure instanceof Refusal && failure.reason === "unloaded";
      if (!isUnloaded || this.#state !== "ready") throw failure;
      await request("load", { ...fields, ...this.#listener.deck() });
      return request(kind, fields);
    }
  }

  /** @param {boolean} running */
  #setRunning(running) {
    if (running === this.running) return;
    this.running = running;
    this.#listener.runningChanged();
  }
}

/** Works out how far a run may go at each tick. It makes up at most a second of lost time. */
class Pacer {
  #statementsDue = 1;
  #secondsDue;
  #lastTick = performance.now();

  /** @param {number} clock The real machine's seconds at the start. */
  constructor(clock) {
    this.#secondsDue = clock;
  }

  /**
   * Returns the fields of the next request to run, or null if nothing is due yet.
   * @param {Speed} speed
   * @param {number} clock
   */
  next(speed, clock) {
    const seconds = Math.max(performance.now() - this.#lastTick, 1) / 1000;
    this.#lastTick = performance.now();
    if (speed === "real") {
      const until = (this.#secondsDue = Math.min(this.#secondsDue + seconds, clock + 1));
      return until >= clock ? { statements: UNLIMITED_STATEMENTS, until } : null;
    }
    this.#secondsDue = clock;
    if (speed === "full") return { statements: UNLIMITED_STATEMENTS };
    this.#statementsDue = Math.min(this.#statementsDue + speed * seconds, speed + 1);
    const statements = Math.floor(this.#statementsDue);
    this.#statementsDue -= statements;
    return statements > 0 ? { statements } : null;
  }
}
