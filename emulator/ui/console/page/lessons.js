// @ts-nocheck
// The lessons, in a column beside the machine. lessons.py makes them from docs/lessons/.

import { byId, make } from "./dom.js";
import { showExplain } from "./explain.js";

const GROUP = "From the lessons";
const NEEDS_THESIS =
  "This step needs the thesis's decks, which “chipline console” and “chipline site” have.";

export class Lessons {
  #room;
  #moved;
  #lessons;
  #pane = make("aside");
  #select = make("select");
  #text = make("article");

  /** `moved()` is told when `place` changes. */
  constructor(room, moved) {
    this.#room = room;
    this.#moved = moved;
    const close = make("button", "", "Close");
    close.onclick = () => this.toggle();
    this.#select.ariaLabel = "Choose a lesson";
    this.#select.onchange = () => this.show({ number: this.#select.value });
    Object.assign(this.#text, { tabIndex: 0, onscroll: moved });
    Object.assign(this.#pane, { id: "lessons", ariaLabel: "Lessons", hidden: true });
    this.#pane.append(make("header", "", this.#select, close), this.#text);
    document.body.append(this.#pane);
  }

  get place() {
    return this.#pane.hidden ? null : { number: this.#select.value, scroll: this.#text.scrollTop };
  }

  async toggle() {
    if (!this.#lessons) return this.show({});
    this.#pane.hidden = !this.#pane.hidden;
    (this.#pane.hidden ? byId("show-lessons") : this.#text).focus();
    this.#moved();
  }

  async show({ number, scroll = 0 }) {
    try {
      await this.#fetch();
    } catch {
      return this.#room.notify("The lessons could not be fetched.", { severity: "error" });
    }
    const lesson = this.#lessons.find((lesson) => lesson.number === number) ?? this.#lessons[0];
    this.#select.value = lesson.number;
    this.#text.innerHTML = lesson.html; // the manual's own words, and never a user's
    for (const button of this.#text.querySelectorAll("[data-step]")) {
      this.#wire(button, lesson.steps[button.dataset.step]);
    }
    this.#pane.hidden = false;
    this.#text.scrollTop = scroll;
    this.#text.focus();
    this.#moved();
  }

  async #fetch() {
    if (this.#lessons) return;
    this.#lessons = await (await fetch(new URL("lessons.json", import.meta.url))).json();
    const options = this.#lessons.map(({ number, title }) => new Option(title, number));
    this.#select.replaceChildren(...options);
  }

  #wire(button, step) {
    const { decks } = this.#room.hello; // a teacher's own come first, and may have any name
    const source = step.text ? step : decks.findLast(({ name }) => name === step.deck);
    if (step.deck && !source) return button.replaceWith(make("p", "lacking", NEEDS_THESIS));
    button.onclick = () => {
      if (source) this.#setUp(step, source);
      const { explain: expression, givens = "", digits = "", machine } = step;
      if (expression) showExplain({ expression, givens, digits, machine });
      else byId("start").focus();
    };
  }

  #setUp(step, source) {
    const text = step.edits.reduce((text, [old, fresh]) => text.replace(old, () => fresh), source.text);
    const deck = { name: step.name, text, machine: step.machine, watch: step.watch, group: GROUP };
    this.#room.openDeck(deck);
    const cards = text.split("\n");
    const holding = (words) => cards.findIndex((card) => card.includes(words)) + 1;
    this.#room.setUp({
      switches: [],
      breakpoints: step.stops.map(holding),
      watch: step.watch,
      speed: step.speed,
      card: step.card ? holding(step.card) : undefined,
    });
  }
}
