// Shows a course's lessons beside the machine, and carries out their steps.

import { byId, make } from "./dom.js";
import { showExplain } from "./explain.js";

/** @import { Page } from "./page.js" */
/** @import { Deck, Speed } from "./types.js" */

/**
 * A step, as content.py builds it. It loads a deck, explains an expression, or does both.
 * @typedef {object} Step
 * @property {Deck} [deck]
 * @property {number[]} breakpoints
 * @property {number[]} switches
 * @property {number | null} card The card to bring into view.
 * @property {Speed} speed
 * @property {string} show The pane where the step's result appears, if it names one.
 * @property {{expression: string, givens: string, digits: string, machine: string}} [explain]
 */

/** @typedef {{name: string, number: string, title: string, html: string, steps: Step[]}} Lesson */

/** @typedef {{number?: string, scroll?: number}} Place `number` is a lesson's number or name. */

const GROUP = "From the lessons";

export class Lessons {
  #page;
  #lessons;
  #onMove;
  #pane = make("aside");
  #select = make("select");
  #text = make("article", "prose");
  /** The step that was last carried out, and the deck that it opened. @type {[Step, Deck] | []} */
  #current = [];

  /**
   * @param {Page} page
   * @param {Lesson[]} lessons There must be at least one.
   * @param {() => void} onMove This is called whenever `place` changes.
   */
  constructor(page, lessons, onMove) {
    this.#page = page;
    this.#lessons = lessons;
    this.#onMove = onMove;
    const close = make("button", "", "Close");
    close.onclick = () => this.toggle();
    this.#select.ariaLabel = "Choose a lesson";
    this.#select.append(...lessons.map(({ name, title }) => new Option(title, name)));
    this.#select.onchange = () => this.show({ number: this.#select.value });
    Object.assign(this.#text, { tabIndex: 0, onscroll: onMove });
    Object.assign(this.#pane, { id: "lessons", ariaLabel: "Lessons", hidden: true });
    this.#pane.append(make("header", "", this.#select, close), this.#text);
    document.body.append(this.#pane);
    for (const key of ["start", "step"]) {
      byId(key).addEventListener("click", () => this.#revealResult());
    }
  }

  /** @returns {Place | null} The lesson that is open and how far it is scrolled, or null. */
  get place() {
    return this.#pane.hidden ? null : { number: this.#select.value, scroll: this.#text.scrollTop };
  }

  /** Close the lessons, or open them where they were left. */
  toggle() {
    if (!this.#text.hasChildNodes()) return this.show({});
    this.#pane.hidden = !this.#pane.hidden;
    (this.#pane.hidden ? byId("show-lessons") : this.#text).focus();
    this.#onMove();
  }

  /**
   * Open a lesson, or the first one if there is no such lesson.
   * @param {Place} place
   */
  show({ number, scroll = 0 }) {
    const lesson = this.#lessonCalled(number) ?? this.#lessons[0];
    this.#select.value = lesson.name;
    this.#text.innerHTML = lesson.html; // courses/lessons.py has escaped the teacher's own markup.
    for (const button of this.#text.querySelectorAll("button")) {
      button.onclick = () => this.#carryOut(lesson.steps[Number(button.dataset.step)], button);
    }
    const next = this.#lessons[this.#lessons.indexOf(lesson) + 1];
    if (next) {
      const link = make("a", "", next.title);
      link.href = `#lesson=${encodeURIComponent(next.name)}`;
      this.#text.append(make("p", "next", "Next: ", link));
    }
    this.#pane.hidden = false;
    this.#text.scrollTop = scroll;
    this.#text.focus();
    this.#onMove();
  }

  /**
   * A teacher's lessons come last, so theirs is taken if one of ours has the same number.
   * @param {string | undefined} word
   */
  #lessonCalled(word) {
    return (
      this.#lessons.find(({ name }) => name === word) ??
      this.#lessons.findLast(({ number }) => number && number === word) ??
      this.#lessons.findLast(({ number }) => number && Number(number) === Number(word))
    );
  }

  /**
   * @param {Step} step
   * @param {HTMLButtonElement} button
   */
  async #carryOut(step, button) {
    // The words that say what to press follow the button, and a phone shows few lines at a time.
    const above = button.getBoundingClientRect().top - this.#text.getBoundingClientRect().top;
    if (this.#text.clientHeight - above < 12 * button.offsetHeight) this.#text.scrollTop += above - 6;
    if (step.deck) {
      const { deck, switches, breakpoints, speed, card } = step;
      this.#page.openDeck({ ...deck, group: GROUP });
      await this.#page.setUp({ switches, breakpoints, speed, watch: deck.watch, card });
      this.#current = [step, this.#page.deck];
      this.#page.reveal(step.show === "card" ? "card" : "deck");
    }
    if (step.explain) showExplain(step.explain);
    else byId("start").focus();
  }

  /** On a screen too small for every pane, scroll to the one where the step's result appears. */
  #revealResult() {
    const [step, deck] = this.#current;
    const panes = byId("deck-pane").closest("main");
    const doPanesScroll = panes && panes.scrollHeight > panes.clientHeight + 1;
    if (step?.show && deck === this.#page.deck && doPanesScroll) this.#page.reveal(step.show);
  }
}
