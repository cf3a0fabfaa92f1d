// The plotter's paper, measured in steps of the pen. It is a canvas, so that new strokes cost the
// same however many came before. Save asks the machine for the SVG that the command line writes.

import { byId, download, messageOf } from "./dom.js";
import { request } from "./requests.js";

/** @import { Notify } from "./types.js" */

const STEPS_PER_INCH = 100;
const MARGIN_STEPS = 25;
// While the pen is at work, the view has this share of spare room on each side. The whole drawing
// is then redrawn only a few times, however far it grows.
const SPARE_ROOM = 0.15;
const PIXELS_PER_CSS_PIXEL = Math.max(2, devicePixelRatio); // A handout needs more than a screen.
// Once a drawing has this many places, the canvas is divided into small cells, and only one line is
// drawn from any cell to any other. A program that goes over its own lines then adds no work.
const CROWDED_PLACES = 50_000;
const CELL_PIXELS = 1.5 * PIXELS_PER_CSS_PIXEL;
const NEW_STROKE = 2 ** 31 - 1; // This stands between strokes in a list of coordinates.

/** @typedef {{left: number, bottom: number, right: number, top: number}} Box */

export class Plotter {
  #canvas = byId("plotter", HTMLCanvasElement);
  #context = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  #penMark = byId("pen");
  #saveButton = byId("save-plotter", HTMLButtonElement);
  /** The strokes of each report, as x, y, x, y and so on. @type {Int32Array[]} */
  #batches = [];
  /** The extent of the ink. @type {Box | null} */
  #ink = null;
  /** The part of the paper that the canvas shows. @type {Box} */
  #view = { left: 0, bottom: 0, right: 0, top: 0 };
  #placeCount = 0;
  /** The pairs of cells that a line has joined. @type {Set<number>} */
  #linesDrawn = new Set();
  #pixelsPerStep = 1;
  #hasSpareRoom = false;

  /**
   * @param {(device: string, ending: string) => string} fileName
   * @param {Notify} notify
   */
  constructor(fileName, notify) {
    new ResizeObserver(() => this.#redraw()).observe(byId("plotter-paper"));
    this.#saveButton.onclick = () =>
      request("drawing").then(
        ({ svg }) => download(fileName("plotter", "svg"), svg),
        (failure) => notify(`Nothing was saved: ${messageOf(failure)}.`, { severity: "error" }),
      );
  }

  get isEmpty() {
    return !this.#ink;
  }

  clear() {
    this.#batches = [];
    this.#placeCount = 0;
    this.#ink = null;
    this.#context.clearRect(0, 0, this.#canvas.width, this.#canvas.height);
    this.#penMark.hidden = true;
    this.#saveButton.disabled = true;
    byId("plotter-count").textContent = "";
  }

  /**
   * @param {[number, number][][]} strokes
   * @param {{isFinished: boolean}} progress
   */
  add(strokes, { isFinished }) {
    const mustRefit = isFinished && this.#hasSpareRoom;
    this.#hasSpareRoom = !isFinished;
    if (!strokes.length) return mustRefit ? this.#redraw() : undefined;
    const isFirst = !this.#ink;
    const ink = this.#extendInk(strokes.flat());
    const batch = Int32Array.from(strokes.flatMap((places) => [NEW_STROKE, 0, ...places.flat()]));
    this.#batches.push(batch);
    this.#placeCount += batch.length / 2;
    const view = this.#view;
    const fits =
      ink.left >= view.left &&
      ink.right <= view.right &&
      ink.bottom >= view.bottom &&
      ink.top <= view.top;
    if (fits && !isFirst && !mustRefit) this.#draw(batch);
    else this.#redraw();
    const inches = [ink.right - ink.left, ink.top - ink.bottom].map((steps) =>
      (steps / STEPS_PER_INCH).toFixed(1),
    );
    byId("plotter-count").textContent = `${inches.join(" by ")} inches`;
    this.#saveButton.disabled = false;
  }

  /** @param {[number, number][]} places */
  #extendInk(places) {
    const [firstX, firstY] = places[0];
    const ink = (this.#ink ??= { left: firstX, right: firstX, bottom: firstY, top: firstY });
    for (const [x, y] of places) {
      ink.left = Math.min(ink.left, x);
      ink.right = Math.max(ink.right, x);
      ink.bottom = Math.min(ink.bottom, y);
      ink.top = Math.max(ink.top, y);
    }
    return ink;
  }

  /** Fits the view to the ink, and draws all of it again. */
  #redraw() {
    const ink = this.#ink;
    const { clientWidth, clientHeight } = byId("plotter-paper");
    if (!ink || !clientWidth || !clientHeight) return;
    const width = (this.#canvas.width = clientWidth * PIXELS_PER_CSS_PIXEL);
    const height = (this.#canvas.height = clientHeight * PIXELS_PER_CSS_PIXEL);
    /** @param {number} steps */
    const padded = (steps) =>
      steps * (this.#hasSpareRoom ? 1 + 2 * SPARE_ROOM : 1) + 2 * MARGIN_STEPS;
    const scale = Math.min(
      width / padded(ink.right - ink.left),
      height / padded(ink.top - ink.bottom),
    );
    const left = (ink.left + ink.right - width / scale) / 2;
    const bottom = (ink.bottom + ink.top - height / scale) / 2;
    this.#pixelsPerStep = scale;
    this.#view = { left, bottom, right: left + width / scale, top: bottom + height / scale };
    this.#linesDrawn.clear();
    for (const batch of this.#batches) this.#draw(batch);
  }

  /** @param {Int32Array} batch */
  #draw(batch) {
    const context = this.#context;
    const { left, top } = this.#view;
    const scale = this.#pixelsPerStep;
    const isCrowded = this.#placeCount > CROWDED_PLACES;
    const cellsAcross = Math.ceil(this.#canvas.width / CELL_PIXELS) + 1;
    const cellCount = cellsAcross * (Math.ceil(this.#canvas.height / CELL_PIXELS) + 1);
    let x = 0;
    let y = 0;
    let from = { x, y, cell: 0 };
    context.beginPath();
    for (let n = 0; n < batch.length; n += 2) {
      if (batch[n] === NEW_STROKE) continue;
      x = (batch[n] - left) * scale;
      y = (top - batch[n + 1]) * scale;
      const cell = Math.floor(y / CELL_PIXELS) * cellsAcross + Math.floor(x / CELL_PIXELS);
      // A stroke begins with a line of almost no length, so that a single place shows as a dot.
      if (batch[n - 2] === NEW_STROKE) from = { x: x - 0.01, y, cell };
      else if (isCrowded && cell === from.cell) continue;
      const line = from.cell * cellCount + cell;
      if (!isCrowded || !this.#linesDrawn.has(line)) {
        if (isCrowded) this.#linesDrawn.add(line);
        context.moveTo(from.x, from.y);
        context.lineTo(x, y);
      }
      from = { x, y, cell };
    }
    Object.assign(context, { lineWidth: PIXELS_PER_CSS_PIXEL, lineCap: "round" });
    context.stroke();
    this.#penMark.hidden = false;
    this.#penMark.style.left = `${x / PIXELS_PER_CSS_PIXEL}px`;
    this.#penMark.style.top = `${y / PIXELS_PER_CSS_PIXEL}px`;
  }
}
