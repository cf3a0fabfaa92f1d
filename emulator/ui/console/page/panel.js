// The lamps, the sentence that says how things stand, the sense switches and the speed.

import { byId, figure, make, plural, setText, workChanged } from "./dom.js";

export const REAL = "real"; // the speed that keeps to the real machine's clock
const SPEEDS = [1, 3, 10, 30, REAL, 100, 300, 1000, 10_000, Infinity]; // statements a second
const USUAL_SPEED = 100; // slow enough to read the paper as it is printed

const LONGEST_FORMAT_SAID = 24; // the typewriter shows any in full

const ENDINGS = {
  exit: "The job has ended. START runs it again.",
  stop: "The job has ended at a STOP. START runs it again.",
  out_of_cards: "The job has ended: READ found no more cards.",
};

/** What a class is waiting to see: that the program has noticed the switch. */
function switchesNoticed({ switches }) {
  const noticed = Object.entries(switches).filter(([, { foundOn }]) => foundOn);
  return noticed.map(([number]) => ` The program found switch ${number} on.`).join("");
}

const formatSaid = ({ format }) =>
  format?.length <= LONGEST_FORMAT_SAID ? ` It reads by ${format}` : "";

/** As a stopwatch has it: 4.2 s, 3:07 or 1:03:07. */
function clockFace(seconds) {
  if (seconds < 60) return `${(Math.floor(seconds * 10) / 10).toFixed(1)} s`;
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const [first, ...rest] = parts[0] ? parts : parts.slice(1);
  return [first, ...rest.map((part) => String(part).padStart(2, "0"))].join(":");
}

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
    case "waiting":
      return `ACCEPT on ${card} is waiting at the typewriter.${formatSaid(report)}`;
    default:
      if (report.ending === "fault")
        return `An error stopped the job at ${card}. The reason is under the cards.`;
      return (ENDINGS[report.ending] ?? ENDINGS.exit) + switchesNoticed(report);
  }
}

class SenseSwitch {
  #cards = [];
  #visits = 0;

  constructor(number, goToCard) {
    this.number = number;
    this.toggle = make("button", "toggle", make("span", "lever"), make("b", "", number));
    this.toggle.setAttribute("role", "switch");
    this.toggle.setAttribute("aria-label", `Sense switch ${number}`);
    this.toggle.setAttribute("aria-checked", "false");
    this.toggle.onclick = () => this.flip();
    this.testedAt = make("button", "tested-at");
    this.testedAt.onclick = () => goToCard(this.#cards[this.#visits++ % this.#cards.length]);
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
  switches = [];
  #slider = byId("speed");
  #speeds = SPEEDS;
  #goToCard;

  constructor(goToCard) {
    this.#goToCard = goToCard;
    this.#slider.max = SPEEDS.length - 1;
    this.#slider.oninput = () => this.#showSpeed();
    this.speed = USUAL_SPEED;
  }

  /** Takes one of the `machines` that the desk describes. */
  set machine({ name, language, switches, lights, hasClock }) {
    const { speed, switchesOn } = this;
    byId("machine").value = name;
    byId("language").textContent = language;
    document.title = `${name} console`;
    if (switches.length === this.switches.length) return;
    this.switches = switches.map((number) => new SenseSwitch(number, this.#goToCard));
    byId("switches").replaceChildren(...this.switches.map((sense) => sense.element));
    byId("lights").replaceChildren(...lights.map((number) => make("li", "", number)));
    this.#speeds = SPEEDS.filter((each) => hasClock || each !== REAL);
    this.#slider.max = this.#speeds.length - 1;
    this.speed = speed;
    this.switchesOn = switchesOn;
  }

  get speed() {
    return this.#speeds[this.#slider.value];
  }

  get switchesOn() {
    return this.switches.filter((sense) => sense.on).map((sense) => sense.number);
  }

  set speed(speed) {
    this.#slider.value = this.#speeds.indexOf(this.#speeds.includes(speed) ? speed : USUAL_SPEED);
    this.#showSpeed();
  }

  set switchesOn(numbers) {
    for (const sense of this.switches) if (sense.on !== numbers.includes(sense.number)) sense.flip();
  }

  changeSpeed(notches) {
    this.#slider.stepUp(notches);
    this.#showSpeed();
  }

  showSwitchTests(tests) {
    for (const sense of this.switches) {
      sense.showCards(
        tests.filter((test) => test.switch === sense.number).map((test) => test.card),
      );
    }
  }

  show(report, running) {
    const ending = report.state === "ended" ? report.ending : null;
    const failed = report.state === "rejected" || ending === "fault";
    const lamps = running ? { running } : { failed, noFeed: ending === "out_of_cards" };
    this.#say(sentence(report, running), lamps);
    setText(byId("count"), plural(report.statementsRun ?? 0, "statement"));
    const isTimed = typeof report.clock === "number";
    setText(byId("clock"), isTimed ? `${clockFace(report.clock)} on a real 1620` : "");
    for (const light of byId("lights").children) {
      const isLit = report.lights?.includes(Number(light.textContent)) ?? false;
      light.classList.toggle("lit", isLit);
      light.ariaLabel = `Sense light ${light.textContent} is ${isLit ? "on" : "off"}`;
    }
    for (const sense of this.switches) sense.showTests(report.switches[sense.number]);
  }

  showLoading() {
    this.#say("Loading the deck…", {});
  }

  showTrouble(words) {
    this.#say(`${words[0].toUpperCase()}${words.slice(1)}.`, { failed: true });
  }

  #say(words, { running = false, failed = false, noFeed = false }) {
    setText(byId("status"), words);
    byId("status").classList.toggle("trouble", failed);
    byId("start").classList.toggle("down", running);
    const lamps = { automatic: running, manual: !running, "no-feed": noFeed, check: failed };
    for (const [name, lit] of Object.entries(lamps))
      byId(`lamp-${name}`).classList.toggle("lit", lit);
  }

  #showSpeed() {
    const named = { [Infinity]: "full speed", [REAL]: "the real speed" };
    const words = named[this.speed] ?? `${figure(this.speed)} a second`;
    byId("speed-words").textContent = words;
    this.#slider.setAttribute("aria-valuetext", words.replace(" a ", " statements a "));
    workChanged();
  }
}
