/** Where the keyboard is: on one dot or one card. The map and the pane are one tab stop each. */

import { dataAt } from "/static/runtime/dom.js";
import { nearest } from "./geometry.js";

/** @import { Dot } from "./scene.js" */
/** @import { SortingView } from "./view.js" */

export class Cursor {
  /** @type {string | undefined} The card that last had the focus, unless the map has had it since. */
  #card;

  /**
   * @param {SortingView} view
   * @param {number} side
   */
  constructor(view, side) {
    this.view = view;
    const [first] = view.scene.selected;
    const middle = nearest(view.dots.values(), { x: side / 2, y: side / 2 });
    this.dot = /** @type {Dot} */ (view.dots.get(first) ?? middle);
    view.root.addEventListener("focusin", (event) => {
      const [dot, card] = [view.dots.get(dataAt(event, "dot") ?? ""), dataAt(event, "comment")];
      if (!dot && !card) return;
      [this.dot, this.#card] = [dot ?? this.dot, card];
      this.#setStops();
    });
    view.root.addEventListener("focusout", () => view.map.flag("current", []));
    // The focus ring is for keyboard users; `:focus-visible` cannot tell, as a script moves the focus.
    view.root.classList.add("pointing");
    view.root.addEventListener("pointerdown", () => view.root.classList.add("pointing"));
    /** @param {KeyboardEvent} event */
    const useKeys = ({ key, target }) => {
      if (target instanceof HTMLInputElement && key !== "Tab") return;
      if (/^(Arrow|Page|Tab|Enter| )/.test(key)) view.root.classList.remove("pointing");
    };
    view.root.addEventListener("keydown", useKeys);
    // A Tab that comes from outside goes down there, and up here.
    view.root.addEventListener("keyup", (event) => event.key === "Tab" && useKeys(event));
    view.watch(() => this.#setStops());
  }

  /** @param {string} [id] By default, the dot that last had the focus. */
  toDot(id = this.dot.id) {
    this.view.map.nodes.get(id)?.focus({ preventScroll: true });
  }

  /** @param {string | undefined} id */
  toCard(id) {
    const node = this.view.reader.cards.get(id ?? "")?.node;
    node?.focus({ preventScroll: true });
    node?.scrollIntoView({ block: "nearest" });
  }

  goBack() {
    if (this.view.reader.cards.has(this.#card ?? "")) this.toCard(this.#card);
    else this.toDot();
  }

  #setStops() {
    const { map, reader, scene } = this.view;
    const card = reader.cards.has(this.#card ?? "") ? this.#card : [...scene.selected][0];
    for (const [id, node] of map.nodes) node.tabIndex = id === this.dot.id ? 0 : -1;
    for (const [id, { node }] of reader.cards) node.tabIndex = id === card ? 0 : -1;
    map.flag("current", card && reader.list.contains(document.activeElement) ? [card] : []);
  }
}
