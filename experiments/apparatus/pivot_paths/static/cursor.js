/** The keyboard's place on the canvas. Arrow keys move it, and Tab visits only its buttons. */

import { ARROWS, towards } from "/static/runtime/arrows.js";

import { middle } from "./layout.js";

/** @import { Field } from "./field.js" */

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
    const { layout, elements } = this.#field;
    const way = ARROWS[event.key];
    if (!way || !layout || event.altKey || event.metaKey || event.ctrlKey) return;
    const places = [...layout.boxes].map(([key, box]) => {
      const inBand = elements.get(key)?.matches(".tile");
      return { key, inBand, x: middle(box), y: box.y + box.height / 2 };
    });
    const from = places.find(({ key }) => key === this.#key);
    if (!from) return;
    event.preventDefault();
    // Sideways among resources means the next in order, which is in the other course.
    const straying = way.x ? (from.inBand ? 0 : 6 * STRAYING) : STRAYING;
    const peers = places.filter(({ inBand }) => !way.x || inBand === from.inBand);
    const next = towards(peers, from, way, (ahead, aside) => (ahead > 1 ? ahead + straying * aside : Infinity));
    this.#pager = null;
    this.#rest((next ?? from).key);
    this.focus();
  };
}
