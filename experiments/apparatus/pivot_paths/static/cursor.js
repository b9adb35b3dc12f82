/** The keyboard's place on the canvas. Arrow keys move it, and Tab visits only its buttons. */

import { middle } from "./layout.js";

/** @import { Field } from "./field.js" */

/** @type {Record<string, [number, number]>} */
const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// Straying from the line of travel counts this many times as much as going along it.
const STRAYING = 2;

export class Cursor {
  #key = "";
  /** @type {string | null} The pager that has the focus, by its `data-turn`. */
  #pager = null;
  #field;

  /**
   * @param {Field} field
   * @param {AbortSignal} signal
   */
  constructor(field, signal) {
    this.#field = field;
    field.node.addEventListener("keydown", this.#pressed, { signal });
    field.node.addEventListener("focusin", this.#entered, { signal });
    field.onchange = () => this.restore();
    this.#rest(field.scene?.anchors.at(-1)?.key ?? "");
  }

  focus() {
    const { node, elements } = this.#field;
    const pager = this.#pager && node.querySelector(`[data-turn="${this.#pager}"]`);
    const target = pager || elements.get(this.#key)?.querySelector(".name");
    if (target instanceof HTMLElement) target.focus({ preventScroll: true });
  }

  /** A new scene has new elements, and the focus went with the old ones. */
  restore() {
    const { elements, scene } = this.#field;
    this.#rest(elements.has(this.#key) ? this.#key : (scene?.anchors.at(-1)?.key ?? ""));
    if (document.activeElement === document.body) this.focus();
  }

  /** @param {string} key */
  #rest(key) {
    for (const at of [this.#key, key]) {
      const buttons = this.#field.elements.get(at)?.querySelectorAll("button") ?? [];
      for (const button of buttons) button.tabIndex = at === key ? 0 : -1;
    }
    this.#key = key;
  }

  /** @param {FocusEvent} event */
  #entered = (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    this.#pager = target.dataset.turn ?? null;
    this.#rest(target.closest("[data-key]")?.getAttribute("data-key") ?? this.#key);
  };

  /** @param {KeyboardEvent} event */
  #pressed = (event) => {
    const [way, boxes] = [WAYS[event.key], this.#field.layout?.boxes];
    const from = boxes?.get(this.#key);
    if (!way || !boxes || !from || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    let [best, least] = [this.#key, Infinity];
    for (const [key, box] of boxes) {
      const dx = middle(box) - middle(from);
      const dy = box.y + box.height / 2 - from.y - from.height / 2;
      const [along, across] = [dx * way[0] + dy * way[1], Math.abs(dx * way[1] + dy * way[0])];
      // Sideways among resources means the next in order, which is in the other course.
      const inBand = [key, this.#key].map((it) => this.#field.elements.get(it)?.matches(".tile"));
      if (way[0] && inBand[0] !== inBand[1]) continue;
      const cost = along + (way[0] ? (inBand[0] ? 0 : 6 * STRAYING) : STRAYING) * across;
      if (along > 1 && cost < least) [best, least] = [key, cost];
    }
    this.#pager = null;
    this.#rest(best);
    this.focus();
  };
}
