// The operator's panel: the lamps, the sentence that gives the machine's state, the sense switches
// and the speed.

import { byId, figure, make, plural, setText, workChanged } from "./dom.js";

/** @import { Machine, Outline, Report, Speed } from "./types.js" */

/** @type {Speed[]} */
const SPEEDS = [1, 3, 10, 30, "real", 100, 300, 1000, 10_000, "full"];
const USUAL_SPEED = 100; // This is slow enough to read the paper as it is printed.
const LONGEST_FORMAT_SAID = 24; // The typewriter shows a FORMAT of any length in full.

const ENDINGS = {
  exit: "The job has ended. START runs it again.",
  stop: "The job has ended at a STOP. START runs it again.",
  out_of_cards: "The job has ended: READ found no more cards.",
};

/**
 * Says which switches the program has found on, since a class is waiting to see just that.
 * @param {Report} report
 */
function switchesNoticed({ switches }) {
  const noticed = Object.keys(switches).filter((number) => switches[Number(number)].foundOn);
  if (!noticed.length) return "";
  const which = noticed.length > 1 ? "switches" : "switch";
  return ` The program found ${which} ${noticed.join(", ")} on.`;
}

/**
 * Writes a time as a stopwatch shows it: 4.2 s, 3:07 or 1:03:07.
 * @param {number} seconds
 */
function clockFace(seconds) {
  if (seconds < 60) return `${(Math.floor(seconds * 10) / 10).toFixed(1)} s`;
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const [first, ...rest] = parts[0] ? parts : parts.slice(1);
  return [first, ...rest.map((part) => String(part).padStart(2, "0"))].join(":");
}

/**
 * @param {Report} report
 * @param {boolean} running
 */
function sentence(report, running) {
  const card = `card ${report.cards?.[0]}`;
  if (running) return `Running.${switchesNoticed(report)}`;
  switch (report.state) {
    case "empty":
      return "Type a program into the deck, one card to a line. Its last card is END.";
    case "rejected":
      return "The deck cannot run. The reason is under the cards.";
    case "ready":
      return "The deck is loaded. Press START, or STEP for one statement.";
    case "stopped":
      return `Stopped ${report.partWay ? "part-way through" : "before"} ${card}. START goes on.`;
    case "breakpoint":
      return `At the breakpoint on ${card}. START goes on.`;
    case "paused":
      return `PAUSE on ${card}. Set the switches, then press START.`;
    case "waiting": {
      const { format } = report;
      const reading =
        format && format.length <= LONGEST_FORMAT_SAID ? ` It reads by ${format}` : "";
      return `ACCEPT on ${card} is waiting at the typewriter.${reading}`;
    }
    default:
      if (report.ending === "fault") {
        return `An error stopped the job at ${card}. The reason is under the cards.`;
      }
      return ENDINGS[report.ending ?? "exit"] + switchesNoticed(report);
  }
}

/**
 * Shows the machine's state in words and in lamps.
 * @param {string} words
 */
function say(words, { running = false, failed = false, noFeed = false } = {}) {
  setText(byId("status"), words);
  byId("status").classList.toggle("trouble", failed);
  byId("start").classList.toggle("down", running);
  const lamps = { automatic: running, manual: !running, "no-feed": noFeed, check: failed };
  for (const [name, lit] of Object.entries(lamps)) {
    byId(`lamp-${name}`).classList.toggle("lit", lit);
  }
}

/**
 * Says that the page cannot reach the machine, or that the machine has refused a request.
 * @param {string} words
 */
export function showTrouble(words) {
  say(`${words.charAt(0).toUpperCase()}${words.slice(1)}.`, { failed: true });
}

class SenseSwitch {
  /** The cards that test the switch. @type {number[]} */
  #cards = [];
  #visits = 0;

  /**
   * @param {number} number
   * @param {(card: number) => void} showCard
   */
  constructor(number, showCard) {
    this.number = number;
    this.toggle = make("button", "toggle", make("span", "lever"), make("b", "", `${number}`));
    this.toggle.setAttribute("role", "switch");
    this.toggle.setAttribute("aria-label", `Sense switch ${number}`);
    this.toggle.setAttribute("aria-checked", "false");
    this.toggle.onclick = () => this.flip();
    this.testedAt = make("button", "tested-at");
    this.testedAt.onclick = () => showCard(this.#cards[this.#visits++ % this.#cards.length]);
    this.tests = make("span", "tests");
    this.element = make("div", "sense", this.toggle, this.testedAt, this.tests);
    this.element.id = `switch-${number}`;
  }

  get on() {
    return this.toggle.getAttribute("aria-checked") === "true";
  }

  flip() {
    this.toggle.setAttribute("aria-checked", String(!this.on));
    workChanged();
  }

  /** @param {number[]} cards */
  showCards(cards) {
    this.#cards = cards;
    this.#visits = 0;
    this.element.classList.toggle("unused", !cards.length);
    this.testedAt.disabled = !cards.length;
    this.testedAt.textContent =
      ["unused", `card ${cards[0]}`][cards.length] ?? `${cards.length} cards`;
    this.testedAt.title = cards.length ? `Show where switch ${this.number} is tested` : "";
  }

  showTests({ tests = 0, foundOn = false } = {}) {
    const count = tests > 9999 ? "many tests" : plural(tests, "test");
    setText(this.tests, foundOn ? "found on" : tests ? count : "");
    this.tests.classList.toggle("found-on", foundOn);
  }
}

export class Panel {
  /** @type {SenseSwitch[]} */
  switches = [];
  #slider = byId("speed", HTMLInputElement);
  #speeds = SPEEDS;
  #machineName = "";
  #showCard;

  /** @param {(card: number) => void} showCard */
  constructor(showCard) {
    this.#showCard = showCard;
    this.#slider.max = `${SPEEDS.length - 1}`;
    this.#slider.oninput = () => this.#showSpeed();
    this.speed = USUAL_SPEED;
  }

  /** @param {Machine} machine */
  set machine({ name, language, switches, lights, hasClock }) {
    if (name === this.#machineName) return;
    const { speed, switchesOn } = this;
    this.#machineName = name;
    byId("machine", HTMLSelectElement).value = name;
    byId("language").textContent = language;
    document.title = `${name} console`;
    this.switches = switches.map((number) => new SenseSwitch(number, this.#showCard));
    byId("switches").replaceChildren(...this.switches.map((sense) => sense.element));
    byId("lights").replaceChildren(...lights.map((number) => make("li", "", `${number}`)));
    byId("lights-label").hidden = !lights.length;
    this.#speeds = SPEEDS.filter((each) => hasClock || each !== "real");
    this.#slider.max = `${this.#speeds.length - 1}`;
    this.speed = speed;
    this.switchesOn = switchesOn;
  }

  /** @returns {Speed} */
  get speed() {
    return this.#speeds[this.#slider.valueAsNumber];
  }

  set speed(speed) {
    const offered = this.#speeds.includes(speed) ? speed : USUAL_SPEED;
    this.#slider.valueAsNumber = this.#speeds.indexOf(offered);
    this.#showSpeed();
  }

  /** Whether statements go by too quickly for the eye to follow them. */
  get isFast() {
    return typeof this.speed !== "number" || this.speed > 10;
  }

  get switchesOn() {
    return this.switches.filter((sense) => sense.on).map((sense) => sense.number);
  }

  set switchesOn(numbers) {
    for (const sense of this.switches) {
      if (sense.on !== numbers.includes(sense.number)) sense.flip();
    }
  }

  /** @param {number} notches */
  changeSpeed(notches) {
    this.#slider.valueAsNumber += notches;
    this.#showSpeed();
  }

  /** @param {Outline["switchTests"]} tests */
  showSwitchTests(tests) {
    for (const sense of this.switches) {
      const own = tests.filter((test) => test.switch === sense.number);
      sense.showCards(own.map((test) => test.card));
    }
  }

  /**
   * @param {Report} report
   * @param {boolean} running
   * @param {number} warnings How many the run has given.
   */
  show(report, running, warnings) {
    const ending = report.state === "ended" ? report.ending : null;
    const failed = report.state === "rejected" || ending === "fault";
    const lamps = running ? { running } : { failed, noFeed: ending === "out_of_cards" };
    // The deck may be out of sight, behind an enlarged pane or further up a phone's screen.
    const isWarned = ending && !failed && !running && warnings;
    const warned = isWarned ? ` See ${plural(warnings, "warning")} under the cards.` : "";
    say(sentence(report, running) + warned, lamps);
    setText(byId("count"), plural(report.statementsRun ?? 0, "statement"));
    const { clock } = report;
    const time =
      typeof clock === "number" ? `${clockFace(clock)} on a real ${this.#machineName}` : "";
    setText(byId("clock"), time);
    for (const light of byId("lights").children) {
      const isLit = report.lights?.includes(Number(light.textContent)) ?? false;
      light.classList.toggle("lit", isLit);
      light.ariaLabel = `Sense light ${light.textContent} is ${isLit ? "on" : "off"}`;
    }
    for (const sense of this.switches) sense.showTests(report.switches[sense.number]);
  }

  showLoading() {
    say("Loading the deck…");
  }

  #showSpeed() {
    const { speed } = this;
    const named = { full: "full speed", real: "the real speed" };
    const words = typeof speed === "number" ? `${figure(speed)} a second` : named[speed];
    byId("speed-words").textContent = words;
    this.#slider.setAttribute("aria-valuetext", words.replace(" a ", " statements a "));
    workChanged();
  }
}
