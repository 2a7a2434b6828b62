// MIDI learn, and the badge that shows a control's controller.

import { say } from "./dialog.js";
import { byId, isPressed, setAttribute } from "./dom.js";

/** @import { Link } from "./link.js" */

/** Call it once every control is on the page. @param {Link} link */
export function addLearning(link) {
  const learn = byId("learn");
  const forget = byId("forget");
  const controls = [...document.querySelectorAll("[data-parameter]")];
  /** @type {string | null} */
  let learning = null;

  /** @param {boolean} on */
  function setMode(on) {
    setAttribute(learn, "aria-pressed", on);
    document.body.classList.toggle("learn", on);
    say(on ? "Choose a control, then move a knob on your MIDI controller." : "", { stays: true });
    if (!on) link.send("learn", { parameter: null });
  }
  learn.onclick = () => setMode(!isPressed(learn));
  forget.onclick = () => {
    link.send("forget", { parameter: learning });
    learn.focus();
  };
  addEventListener("keydown", (event) => event.key === "Escape" && isPressed(learn) && setMode(false));

  // While learning, a press chooses a control, and is kept from moving it.
  for (const type of ["pointerdown", "click", "dblclick", "keydown"]) {
    const intercept = (/** @type {Event} */ event) => {
      const control = event.target instanceof Element && event.target.closest("[data-parameter]");
      if (!control || !isPressed(learn)) return;
      if (event instanceof KeyboardEvent && ![" ", "Enter"].includes(event.key)) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "click" || type === "keydown") {
        link.send("learn", { parameter: control.getAttribute("data-parameter") });
      }
    };
    addEventListener(type, intercept, { capture: true });
  }

  link.watch((state) => {
    /** @param {string | null} name @returns {string} */
    const badge = (name) =>
      state.midi_map.flatMap((m) => (m.parameter === name ? m.controller : [])).join(", ");

    // After a reload, the program may still be waiting for a knob.
    if (state.learning !== learning && state.learning !== null) setMode(true);
    if (state.learning !== learning && isPressed(learn)) {
      const outcome = badge(learning) ? `follows ${badge(learning)}` : "follows no knob";
      const next = state.learning && `Move the knob for ${state.learning}.`;
      say(next ?? `${learning} ${outcome}. Choose another control, or press MIDI learn to finish.`, { stays: true });
    }
    learning = state.learning;
    forget.hidden = badge(learning) === "";
    for (const control of controls) {
      const name = control.getAttribute("data-parameter");
      setAttribute(control, "data-controller", badge(name));
      control.classList.toggle("waiting", name === learning);
    }
  });
}
