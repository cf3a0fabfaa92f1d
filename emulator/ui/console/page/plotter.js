// The plotter's paper, in steps of the pen. The view grows to hold all that has been drawn.

import { byId, download } from "./dom.js";
import { shape } from "./card.js";

const STEPS_PER_INCH = 100;
const MARGIN = 25;

export class Plotter {
  #svg = byId("plotter");
  #ink = shape("g", {
    transform: "scale(1 -1)",
    fill: "none",
    stroke: "black",
    "stroke-width": 1.2,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  });
  #pen = shape("circle", { class: "pen", r: "1%" });
  #inches = [0, 0];

  constructor(fileName) {
    this.#svg.append(this.#ink, this.#pen);
    byId("save-plotter").onclick = () => download(fileName("plotter", "svg"), this.#file());
  }

  get isEmpty() {
    return !this.#ink.firstChild;
  }

  clear() {
    this.#ink.replaceChildren();
    this.#svg.removeAttribute("viewBox");
    this.#pen.setAttribute("visibility", "hidden");
    byId("plotter-count").textContent = "";
    byId("save-plotter").disabled = true;
  }

  add(drawn) {
    if (!drawn?.strokes.length) return;
    // A line of no length shows as a dot.
    const d = drawn.strokes.map((places) => `M${places[0]} L${places.join(" ")}`).join(" ");
    this.#ink.append(shape("path", { d }));
    const [left, bottom, right, top] = drawn.bounds;
    const size = [right - left + 2 * MARGIN, top - bottom + 2 * MARGIN];
    this.#inches = size.map((steps) => steps / STEPS_PER_INCH);
    this.#svg.setAttribute("viewBox", [left - MARGIN, -top - MARGIN, ...size].join(" "));
    const [x, y] = drawn.strokes.at(-1).at(-1);
    for (const [name, value] of Object.entries({ cx: x, cy: -y, visibility: "visible" }))
      this.#pen.setAttribute(name, value);
    const extent = [right - left, top - bottom].map((steps) => (steps / STEPS_PER_INCH).toFixed(1));
    byId("plotter-count").textContent = `${extent.join(" by ")} inches`;
    byId("save-plotter").disabled = false;
  }

  #file() {
    const [width, height] = this.#inches.map((inches) => `${inches}in`);
    const picture = shape("svg", { width, height, viewBox: this.#svg.getAttribute("viewBox") });
    picture.append(this.#ink.cloneNode(true));
    return new XMLSerializer().serializeToString(picture);
  }
}
