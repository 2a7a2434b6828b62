// Loading and saving presets.

import { call } from "./api.js";
import { ask, say } from "./dialog.js";
import { byId, make, setText } from "./dom.js";

/** @import { Params, PresetEntry } from "./api.js" */
/** @import { Link } from "./link.js" */

/** @param {Link} link */
export function addPresets(link) {
  const library = byId("library", HTMLDialogElement);

  /** @param {PresetEntry} preset @returns {HTMLElement} */
  function entry({ name, meaning, builtin }) {
    const button = make("button", { "aria-current": String(name === link.state.preset) });
    button.append(make("b", {}, name), make("span", {}, meaning || (builtin ? "" : "yours")));
    button.autofocus = name === link.state.preset;
    button.onclick = () => {
      library.close();
      link.send("load", { name });
    };
    return make("li", {}, button);
  }

  byId("presets").onclick = async () => {
    const { presets } = /** @type {Params} */ (await call("params"));
    presets.sort((a, b) => Number(a.builtin) - Number(b.builtin)); // The player's own come first.
    byId("preset-list").replaceChildren(...presets.map(entry));
    library.showModal();
  };
  byId("save").onclick = () =>
    ask("Save these settings as", "Save", link.state.preset, async (name, replace) => {
      await link.send("save", { name, replace });
      say(`Saved ${name}.`);
    });
  link.watch((state) => setText(byId("preset"), state.preset || "none"));
}
