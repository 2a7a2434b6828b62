// The conversation with the program. It has one request in flight, so that changes arrive in order
// and an old answer never pulls a control back from under the hand.

import { call, Refusal } from "./api.js";

/** @import { Params, State, Value, View } from "./api.js" */
/** @typedef {{route: string, body: object, resolve: () => void, reject: (why: unknown) => void}} Command */

const frameMs = 40;
const idleMs = 500;
const undelivered = new Refusal(0, "That did not reach teasel.");

export class Link {
  /** @type {View[]} */ #views = [];
  /** @type {Command[]} */ #commands = [];
  /** @type {Record<string, Value>} */ #unsent = {};
  /** @type {() => void} */ #wake = () => {};

  /** @param {Params} params @param {State} state */
  constructor(params, state) {
    this.params = params;
    this.state = state;
  }

  /** @param {View} view */
  watch(view) {
    this.#views.push(view);
  }

  /** @param {string} name @returns {Value} */
  value(name) {
    return this.state.values[name] ?? null;
  }

  /** Shows at once. Of a quick run of changes, only the last is sent. @param {Record<string, Value>} values */
  set(values) {
    Object.assign(this.#unsent, values);
    this.#show();
    this.#wake();
  }

  /** @param {string} route @param {object} body @returns {Promise<void>} */
  send(route, body) {
    this.#queueValues();
    return this.#queue(route, body);
  }

  /** @param {(present: boolean) => void} report Told when the program goes, and when it returns. */
  async run(report) {
    for (;;) {
      if (await this.#exchange()) {
        this.#show();
        await this.#rest(document.hidden ? idleMs : frameMs);
      } else {
        report(false);
        const params = await whenPresent();
        // What was asked of the last program would come as a surprise from this one.
        this.#unsent = {};
        for (const command of this.#commands.splice(0)) command.reject(undelivered);
        if (JSON.stringify(params.parameters) !== JSON.stringify(this.params.parameters)) location.reload();
        report(true);
      }
    }
  }

  /** @param {string} route @param {object} body @returns {Promise<void>} */
  #queue(route, body) {
    this.#wake();
    return new Promise((resolve, reject) => this.#commands.push({ route, body, resolve, reject }));
  }

  #queueValues() {
    if (Object.keys(this.#unsent).length > 0) this.#queue("set", this.#unsent);
    this.#unsent = {};
  }

  /** @returns {Promise<boolean>} Whether the program answered. */
  async #exchange() {
    this.#queueValues();
    const command = this.#commands.shift();
    try {
      const state = /** @type {State} */ (await call(command?.route ?? "state", command?.body));
      if (this.#commands.length > 0) state.values = this.state.values;
      this.state = state;
      command?.resolve();
    } catch (why) {
      command?.reject(why instanceof Refusal ? why : undelivered);
      return why instanceof Refusal;
    }
    return true;
  }

  /** @param {number} ms @returns {Promise<void>} */
  async #rest(ms) {
    if (this.#commands.length > 0 || Object.keys(this.#unsent).length > 0) return;
    await new Promise((resolve) => {
      this.#wake = () => resolve(undefined);
      setTimeout(resolve, ms);
    });
  }

  #show() {
    Object.assign(this.state.values, this.#unsent);
    for (const view of this.#views) view(this.state);
  }
}

/** Asks until the program answers. @returns {Promise<Params>} */
export async function whenPresent() {
  for (;;) {
    try {
      return /** @type {Params} */ (await call("params"));
    } catch {
      await new Promise((resolve) => setTimeout(resolve, idleMs));
    }
  }
}
