// A group of parameters, each as the control that its unit calls for.

import { byId, isPressed, make, setAttribute, setVariable } from "./dom.js";
import { makeSlider } from "./slider.js";
import { valueText } from "./values.js";

/** @import { Parameter } from "./api.js" */
/** @import { Link } from "./link.js" */

const knobTravelPixels = 220;

/** @param {Link} link @param {string} title @param {Parameter[]} members */
export function addGroup(link, title, members) {
  const knobs = make("div", { class: "knobs" });
  const switches = make("div", { class: "switches" });
  for (const parameter of members) {
    const build = { toggle, choice }[parameter.unit];
    const control = (build ?? knob)(link, parameter);
    control.dataset.parameter = parameter.name;
    control.title ||= `${parameter.name}: ${parameter.meaning}`;
    (build ? switches : knobs).append(control);
  }
  const section = make("section", { class: "group", "aria-label": title });
  section.append(make("h2", {}, title), knobs, switches);
  setVariable(section, "knobs", knobs.childElementCount);
  byId("groups").append(section);
}

/** Under its group's heading, "noise-pitch" is "pitch". @param {Parameter} parameter @returns {string} */
function label({ name, group }) {
  const [first = "", ...rest] = name.split("-");
  return (rest.length > 0 && first === group ? rest : [first, ...rest]).join(" ");
}

/** @param {Link} link @param {Parameter} parameter @returns {HTMLElement} */
function knob(link, parameter) {
  const dial = make("i");
  const reading = make("b");
  const element = make("div", { class: "knob" }, dial, make("span", {}, label(parameter)), reading);
  makeSlider(element, parameter, link, {
    grip: dial,
    length: () => knobTravelPixels,
    sideways: true,
    show: (value) => (reading.textContent = valueText(parameter, value)),
  });
  return element;
}

/** @param {Link} link @param {Parameter} parameter @returns {HTMLElement} */
function toggle(link, parameter) {
  const button = make("button", { "aria-label": parameter.name }, label(parameter));
  button.onclick = () => link.set({ [parameter.name]: isPressed(button) ? 0 : 1 });
  link.watch(() => setAttribute(button, "aria-pressed", link.value(parameter.name) === 1));
  return button;
}

/** @param {Link} link @param {Parameter} parameter @returns {HTMLElement} */
function choice(link, parameter) {
  const options = parameter.choices.map((name) => new Option(name));
  const select = make("select", { "aria-label": parameter.name }, ...options);
  select.onchange = () => link.set({ [parameter.name]: select.selectedIndex });
  link.watch(() => {
    const index = link.value(parameter.name) ?? 0;
    if (select.selectedIndex !== index) select.selectedIndex = index;
  });
  return make("label", { class: "choice" }, label(parameter), select);
}
