// Making and changing elements. Text is only ever added as text, and the page's policy refuses
// markup made from strings.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [type]
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// These run for every frame. Writing what is already there would cost a layout, and make a screen
// reader say it again.

/** @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {Element} element @param {string} name @param {string | number | boolean} value */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** @param {HTMLElement} element @param {string} name @param {number} value */
export function setVariable(element, name, value) {
  element.style.setProperty(`--${name}`, value.toFixed(3));
}

/** @param {Element} button @returns {boolean} */
export function isPressed(button) {
  return button.getAttribute("aria-pressed") === "true";
}

/**
 * Follows each press of a mouse, finger or pen until it lifts.
 * @param {HTMLElement} element
 * @param {(down: PointerEvent) => (move: PointerEvent) => void} begin
 */
export function onDrag(element, begin) {
  // Chromium would take a quick drag for a fling, and spend the next tap on stopping it.
  element.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  element.addEventListener("pointerdown", (down) => {
    if (down.button !== 0 || element.onpointermove) return;
    element.setPointerCapture(down.pointerId);
    const follow = begin(down);
    element.onpointermove = (move) => move.pointerId === down.pointerId && follow(move);
    element.addEventListener("lostpointercapture", () => (element.onpointermove = null), { once: true });
  });
}

/**
 * Makes a row one stop for Tab, with Left and Right to move along it.
 * @param {HTMLElement[]} items
 * @param {(index: number) => void} [reveal]
 * @returns {(index: number) => void} Moves the stop.
 */
export function rove(items, reveal) {
  /** @param {number} stop */
  const moveStop = (stop) => items.forEach((item, index) => (item.tabIndex = index === stop ? 0 : -1));
  items.forEach((item, index) => {
    item.addEventListener("focus", () => moveStop(index));
    item.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step || event.altKey) return;
      event.preventDefault();
      const next = items[index + step];
      if (!next) return;
      reveal?.(index + step);
      next.focus();
    });
  });
  return moveStop;
}
