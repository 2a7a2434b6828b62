// What knobs and drawbars have in common: the drag, the keys, and what they tell a screen reader.

import { ask } from "./dialog.js";
import { onDrag, setAttribute, setVariable } from "./dom.js";
import { clamp, positionOf, stepped, valueAt, valueText } from "./values.js";

/** @import { Parameter, Value } from "./api.js" */
/** @import { Link } from "./link.js" */

/** The share of the travel over which a drag rests on the default, so that a hand can find it. */
const detent = 0.012;
const shiftRatio = 0.1;

/**
 * A drag moves the value from where it was: on stage, a stray touch must not add 24 dB.
 * @param {HTMLElement} element
 * @param {Parameter} parameter
 * @param {Link} link
 * @param {object} shape
 * @param {HTMLElement} shape.grip What is dragged. A finger on the rest scrolls the page.
 * @param {() => number} shape.length The whole travel, in pixels.
 * @param {boolean} shape.sideways Whether Left, Right and a sideways drag move it too.
 * @param {(value: Value) => void} shape.show
 */
export function makeSlider(element, parameter, link, { grip, length, sideways, show }) {
  const { name } = parameter;
  const home = positionOf(parameter, parameter.default);
  const lowest = parameter.minimum ?? Math.floor(parameter.travel[1] ?? 0);
  /** @param {Value} value */
  const set = (value) => link.set({ [name]: value });

  element.title = `${name}: ${parameter.meaning}\nShift is finer, a double click resets, and Enter takes a value.`;
  element.role = "slider";
  element.tabIndex = 0;
  element.ariaLabel = name;
  element.ariaOrientation = "vertical";
  element.ariaValueMin = String(lowest);
  element.ariaValueMax = String(parameter.maximum);
  setVariable(element, "home", home);

  onDrag(grip, (down) => {
    let position = positionOf(parameter, link.value(name));
    let last = down;
    return (move) => {
      const pixels = last.clientY - move.clientY + (sideways ? move.clientX - last.clientX : 0);
      last = move;
      if (pixels === 0) return;
      position = clamp(position + (pixels / length()) * (move.shiftKey ? shiftRatio : 1), 0, 1);
      const resting = Math.abs(position - home) < detent && !move.shiftKey;
      set(resting ? parameter.default : valueAt(parameter, position));
    };
  });
  element.addEventListener("dblclick", () => set(parameter.default));

  element.addEventListener("keydown", (event) => {
    /** @param {number} presses */
    const by = (presses) => () =>
      set(stepped(parameter, link.value(name), presses * (event.shiftKey ? shiftRatio : 1)));
    const action = {
      ArrowUp: by(1),
      ArrowDown: by(-1),
      ...(sideways && { ArrowRight: by(1), ArrowLeft: by(-1) }),
      PageUp: by(6),
      PageDown: by(-6),
      Home: () => set(parameter.minimum),
      End: () => set(parameter.maximum),
      Delete: () => set(parameter.default),
      Backspace: () => set(parameter.default),
      Enter: () => ask(`${name}: ${parameter.meaning}`, "Set", "", (text) => link.send("set", { [name]: text })),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });

  /** @type {Value | undefined} */
  let shown;
  link.watch(() => {
    const value = link.value(name);
    if (value === shown) return;
    shown = value;
    setVariable(element, "position", positionOf(parameter, value));
    setAttribute(element, "aria-valuenow", Math.max(value ?? lowest, lowest));
    setAttribute(element, "aria-valuetext", valueText(parameter, value));
    element.classList.toggle("moved", value !== parameter.default);
    show(value);
  });
}
