// A drawbar for each partial, in banks of as many as the width has room for.

import { byId, make, rove, setAttribute, setText, setVariable } from "./dom.js";
import { LevelPlot } from "./levels.js";
import { makeSlider } from "./slider.js";
import { hzNote, noteName, positionOf, signed } from "./values.js";

/** @import { Parameter, Value } from "./api.js" */
/** @import { Link } from "./link.js" */

const bankSizes = [64, 32, 16];
const smallestBank = 8;
const narrowestBarPixels = 34;
const markedGains = [24, 12, 0, -12, -24, null];

/** @param {Link} link @param {Parameter[]} partials In order, from partial 1. */
export function addDrawbars(link, partials) {
  const row = byId("drawbars");
  const plot = new LevelPlot(byId("levels", HTMLCanvasElement), byId("level-scale"));
  const bars = partials.map((parameter, index) => drawbar(link, parameter, index + 1));
  row.append(...bars);
  if (partials[0]) markGains(partials[0]);

  let size = 0;
  let first = 0;
  const moveStop = rove(bars, reveal);

  /** @param {number} index */
  function reveal(index) {
    first = index - (index % size);
    bars.forEach((bar, n) => (bar.hidden = n < first || n >= first + size));
    moveStop(index);
    for (const [bank, button] of [...byId("banks").children].entries()) {
      setAttribute(button, "aria-pressed", bank * size === first);
    }
    plot.frame(first, size);
  }

  new ResizeObserver(() => {
    const fitting = bankSizes.find((n) => n * narrowestBarPixels <= row.clientWidth) ?? smallestBank;
    if (fitting === size) return;
    size = fitting;
    const banks = Array.from({ length: bars.length / size }, (_, bank) => {
      const [from, to] = [bank * size + 1, (bank + 1) * size];
      const button = make("button", { "aria-label": `partials ${from} to ${to}` }, `${from}`);
      button.append(make("span", {}, `–${to}`));
      button.onclick = () => reveal(from - 1);
      return button;
    });
    byId("banks").replaceChildren(...banks);
    reveal(first);
  }).observe(row);

  byId("flat").onclick = () => link.set(Object.fromEntries(partials.map((p) => [p.name, p.default])));

  link.watch((state) => {
    plot.draw(state);
    // A bank that is out of view shows that it is changing the sound.
    for (const [bank, button] of [...byId("banks").children].entries()) {
      const members = partials.slice(bank * size, (bank + 1) * size);
      button.classList.toggle("moved", members.some((p) => link.value(p.name) !== p.default));
    }
  });
}

/** @param {Link} link @param {Parameter} parameter @param {number} number @returns {HTMLElement} */
function drawbar(link, parameter, number) {
  const cap = make("b");
  const track = make("div", {}, cap);
  const pitch = make("small");
  const bar = make("div", { class: "drawbar", "data-parameter": parameter.name });
  bar.append(track, make("span", {}, String(number)), pitch);
  // As on an organ, the octaves of the note are the white ones.
  bar.classList.toggle("octave", Number.isInteger(Math.log2(number)));
  makeSlider(bar, parameter, link, {
    grip: bar,
    length: () => track.clientHeight,
    sideways: false,
    show: (value) => (cap.textContent = gainText(value)),
  });
  link.watch(({ hz, given_hz, tuning }) => {
    if (bar.hidden || !(given_hz || hz)) return;
    const note = Math.round(hzNote(given_hz || hz, tuning));
    setText(pitch, noteName(note + Math.round(12 * Math.log2(number))));
  });
  return bar;
}

/** @param {Value} gain @returns {string} */
function gainText(gain) {
  return gain === null ? "off" : signed(gain, Math.abs(gain) < 9.95 && gain % 1 !== 0 ? 1 : 0);
}

/** @param {Parameter} partial */
function markGains(partial) {
  for (const gain of markedGains) {
    const mark = make("span", {}, gainText(gain));
    setVariable(mark, "position", positionOf(partial, gain));
    byId("gain-scale").append(mark);
  }
}
