// The note, the meters, and how the machine is coping.

import { byId, setAttribute, setText, setVariable } from "./dom.js";
import { clamp, hzNote, noteName, signed } from "./values.js";

/** @import { State } from "./api.js" */
/** @import { Link } from "./link.js" */

const meterRangeDb = 60;
const needleRangeCents = 50;
const heavyLoad = 0.75;

/** @param {Link} link */
export function addReadouts(link) {
  link.watch((state) => {
    showPitch(state);
    showMeter("lock", state.confidence, `${Math.round(100 * state.confidence)}%`);
    showPeak("in", state.input_db, state.input_db >= 0 ? "clip" : "");
    showPeak("out", state.output_db, state.limited ? "limit" : "");
    setText(byId("load"), `${Math.round(100 * state.load)}%`);
    byId("load").classList.toggle("alarm", state.load > heavyLoad);
    setText(byId("latency"), `${(1000 * state.latency).toFixed(1)} ms`);
    setText(byId("xruns"), String(state.xruns));
  });
}

/** The note that was given, and how far from it the instrument is. @param {State} state */
function showPitch({ hz, given_hz, tuning }) {
  const named = given_hz || hz;
  const note = Math.round(hzNote(named, tuning));
  const cents = hz > 0 ? 100 * (hzNote(hz, tuning) - note) : 0;
  setText(byId("note"), named > 0 ? noteName(note) : "–");
  setText(byId("hz"), hz > 0 ? `${hz.toFixed(1)} Hz` : "no pitch");
  setText(byId("cents"), hz > 0 ? `${signed(cents)} cents` : "");
  setVariable(byId("needle"), "position", clamp(cents / needleRangeCents, -1, 1));
  for (const id of ["note", "needle"]) byId(id).classList.toggle("locked", hz > 0);
}

/** @param {string} id @param {number} decibels @param {string} alarm */
function showPeak(id, decibels, alarm) {
  const text = decibels > -99 ? `${signed(decibels)} dB` : "silent";
  showMeter(id, 1 + decibels / meterRangeDb, alarm || text);
  byId(`${id}-text`).classList.toggle("alarm", alarm !== "");
}

/** @param {string} id @param {number} share @param {string} text */
function showMeter(id, share, text) {
  const position = clamp(share, 0, 1);
  setVariable(byId(id), "position", position);
  setAttribute(byId(id), "aria-valuenow", Math.round(100 * position));
  setAttribute(byId(id), "aria-valuetext", text);
  setText(byId(`${id}-text`), text);
}
