// Draws each partial's level before and after, behind its drawbar, and the noise between.

import { make, setVariable } from "./dom.js";
import { clamp, signed } from "./values.js";

/** @import { State } from "./api.js" */

const rangeDb = 100;
const gridDb = 20;
/** Levels rise at once and sink at this rate, or noise would flicker too fast to read. */
const fallDbPerSecond = 120;
// As shares of a drawbar's width.
const partialWidth = 0.52;
const noiseWidth = 0.22;

export class LevelPlot {
  #first = 0;
  #count = 0;
  #drawnAt = 0;
  /** @type {Record<string, number[]>} */ #shown = {};
  /** @type {Record<string, string>} */ #colours = {};

  /** @param {HTMLCanvasElement} canvas @param {HTMLElement} scale */
  constructor(canvas, scale) {
    this.canvas = canvas;
    const style = getComputedStyle(canvas);
    for (const name of ["odd", "even", "noise", "before", "grid"]) {
      this.#colours[name] = style.getPropertyValue(`--${name}`);
    }
    for (let level = 0; level > -rangeDb; level -= gridDb) {
      const mark = make("span", {}, level === 0 ? "0 dB" : signed(level));
      setVariable(mark, "position", 1 + level / rangeDb);
      scale.append(mark);
    }
  }

  /** @param {number} first From 0. @param {number} count */
  frame(first, count) {
    this.#first = first;
    this.#count = count;
  }

  /** @param {State} state */
  draw({ before, after }) {
    const { canvas } = this;
    const pen = canvas.getContext("2d");
    if (!pen) return;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const line = Math.round(devicePixelRatio);
    const column = width / this.#count;

    const now = performance.now();
    const fall = (fallDbPerSecond * (now - this.#drawnAt)) / 1000;
    this.#drawnAt = now;
    /** @param {string} series @param {number[]} levels @returns {number[]} Heights in pixels. */
    const heights = (series, levels) => {
      const shown = (this.#shown[series] ??= []);
      return Array.from({ length: this.#count }, (_, n) => {
        const k = this.#first + n;
        const level = (shown[k] = Math.max(levels[k] ?? -Infinity, (shown[k] ?? -Infinity) - fall));
        return Math.round(height * clamp(1 + level / rangeDb, 0, 1));
      });
    };

    /** @param {string} colour @param {number} alpha @param {[number, number, number, number]} box */
    const fill = (colour, alpha, box) => {
      pen.fillStyle = this.#colours[colour] ?? "";
      pen.globalAlpha = alpha;
      pen.fillRect(...box);
    };
    /**
     * What was cut stays as a shadow above the bar; a boost rises past the line where it was.
     * @param {string} colour @param {number} centre @param {number} share @param {number} was @param {number} is
     */
    const bar = (colour, centre, share, was, is) => {
      const size = Math.round(column * share);
      const left = Math.round(column * centre - size / 2);
      fill("before", 0.14, [left, height - was, size, was]);
      fill(colour, 1, [left, height - is, size, is]);
      if (was > 0) fill("before", 1, [left, height - was, size, colour === "noise" ? line : 2 * line]);
    };

    pen.clearRect(0, 0, width, height);
    for (let level = 0; level <= rangeDb; level += gridDb) {
      fill("grid", 1, [0, Math.round(((height - line) * level) / rangeDb), width, line]);
    }
    const partialsWere = heights("partials before", before.partials);
    heights("partials after", after.partials).forEach((is, n) => {
      bar(n % 2 === 0 ? "odd" : "even", n + 0.5, partialWidth, partialsWere[n] ?? 0, is);
    });
    const noiseWas = heights("noise before", before.noise);
    heights("noise after", after.noise).forEach((is, n) => bar("noise", n + 1, noiseWidth, noiseWas[n] ?? 0, is));
  }
}
