// A parameter's value as words, and as a place along its control's travel.

/** @import { Parameter, Value } from "./api.js" */

/**
 * `fine` is what a drag rounds to, and `step` what an arrow key adds.
 * @typedef {{fine: number, step: number, text: (value: number) => string}} Unit
 */

/** @type {Unit} */
const plain = { fine: 0.01, step: 0.05, text: (value) => value.toFixed(2) };

/** @type {Record<string, Unit>} */
const units = {
  dB: { fine: 0.1, step: 1, text: (value) => `${signed(value, 1)} dB` },
  cents: { fine: 1, step: 5, text: (value) => `${Math.round(value)} ct` },
  semitones: { fine: 0.1, step: 1, text: (value) => `${signed(value, 1)} st` },
  steps: { fine: 0.1, step: 0.5, text: (value) => signed(value, 1) },
  fraction: { ...plain, text: (value) => `${Math.round(100 * value)}%`.replace("-", "−") },
  factor: { ...plain, text: (value) => `×${value.toFixed(2)}` },
  B: { fine: 1e-6, step: 0, text: (value) => (value < 0 ? "auto" : String(+value.toPrecision(2))) },
};

const noteNames = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];

/** @param {number} value @param {number} low @param {number} high @returns {number} */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** @param {number} value @param {number} [digits] @returns {string} */
export function signed(value, digits = 0) {
  const size = Math.abs(value).toFixed(digits);
  return Number(size) === 0 ? size : (value < 0 ? "−" : "+") + size;
}

/** @param {number} hz @param {number} tuning @returns {number} A MIDI note, with its fraction. */
export function hzNote(hz, tuning) {
  return 69 + 12 * Math.log2(hz / tuning);
}

/** @param {number} note @returns {string} */
export function noteName(note) {
  return `${noteNames.at(note % 12)}${Math.floor(note / 12) - 1}`;
}

/** @param {Parameter} parameter @param {Value} value @returns {string} */
export function valueText(parameter, value) {
  return value === null ? "off" : unitOf(parameter).text(value);
}

/** @param {Parameter} parameter @param {number} position From 0 to 1. @returns {Value} */
export function valueAt(parameter, position) {
  const { travel } = parameter;
  const place = clamp(position, 0, 1) * (travel.length - 1);
  const low = travel[Math.floor(place)] ?? null;
  const high = travel[Math.ceil(place)] ?? null;
  if (low === null || high === null) return null;
  return rounded(parameter, low + (high - low) * (place % 1));
}

/** @param {Parameter} parameter @param {Value} value @returns {number} From 0 to 1. */
export function positionOf({ travel }, value) {
  if (value === null) return 0;
  const above = travel.findIndex((mark) => mark !== null && mark >= value);
  if (above < 0) return 1;
  const low = travel[above - 1] ?? null;
  const high = travel[above] ?? value;
  return (above - (low === null ? 0 : (high - value) / (high - low))) / (travel.length - 1);
}

/**
 * The value after some presses of an arrow key.
 * @param {Parameter} parameter @param {Value} value @param {number} presses @returns {Value}
 */
export function stepped(parameter, value, presses) {
  const { travel, minimum, maximum } = parameter;
  const { step, fine } = unitOf(parameter);
  // From off, and over a range of many decades, only a step along the travel makes sense.
  if (value === null || step === 0) {
    const mark = Math.round(positionOf(parameter, value) * (travel.length - 1));
    const marks = Math.sign(presses) * Math.ceil(Math.abs(presses));
    return travel[clamp(mark + marks, 0, travel.length - 1)] ?? null;
  }
  const change = Math.sign(presses) * Math.max(Math.abs(presses) * step, fine);
  const next = rounded(parameter, Math.min(value + change, maximum));
  return next < (minimum ?? travel[1] ?? 0) ? minimum : next;
}

/** @param {Parameter} parameter @returns {Unit} */
function unitOf(parameter) {
  return units[parameter.unit] ?? plain;
}

/** @param {Parameter} parameter @param {number} value @returns {number} */
function rounded(parameter, value) {
  const { fine } = unitOf(parameter);
  return Number((Math.round(value / fine) * fine).toFixed(6));
}
