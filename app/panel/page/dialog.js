// Asking for a line of text, and saying something in passing.

import { Refusal } from "./api.js";
import { byId } from "./dom.js";

const conflict = 409;
const messageMs = 5000;
let messageTimer = 0;

/** @param {string} text @param {{stays?: boolean}} [options] */
export function say(text, { stays = false } = {}) {
  clearTimeout(messageTimer);
  byId("message").textContent = text;
  if (text && !stays) messageTimer = setTimeout(say, messageMs, "");
}

/**
 * Stays open, with the program's objection, until `use` takes the answer. If the answer would
 * replace something, it takes a second press.
 * @param {string} question
 * @param {string} verb
 * @param {string} suggestion
 * @param {(answer: string, replace: boolean) => Promise<void>} use
 */
export function ask(question, verb, suggestion, use) {
  const dialog = byId("question", HTMLDialogElement);
  const answer = byId("answer", HTMLInputElement);
  let replace = false;
  /** @param {unknown} [why] */
  const object = (why) => {
    replace = why instanceof Refusal && why.status === conflict;
    byId("objection").textContent = why instanceof Error ? why.message : "";
    byId("accept").textContent = replace ? "Replace" : verb;
  };

  byId("question-text").textContent = question;
  byId("cancel").onclick = () => dialog.close();
  byId("question-form").onsubmit = (event) => {
    event.preventDefault();
    use(answer.value, replace).then(() => dialog.close(), object);
  };
  answer.value = suggestion;
  answer.oninput = () => object();
  object();
  dialog.showModal();
  answer.select();
}
