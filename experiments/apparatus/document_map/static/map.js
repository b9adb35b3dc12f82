/** The square of dots. To a screen reader it is a list from which several can be selected. */

import { html } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { pointOn } from "/static/runtime/stage.js";
import { gettext } from "/static/runtime/words.js";

import { tint } from "./marks.js";
import { placed } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Dot, Point, Scene } from "./scene.js" */

const SIDE_PX = 720;
const LARGEST_DOT_PX = 24;

export class DotMap {
  field = html("div", {
    class: "field-of-dots",
    role: "listbox",
    "aria-label": gettext("Map of comments"),
    "aria-multiselectable": "true",
  });
  node = html("div", { class: "map panel" }, this.field);
  /** @type {Map<string, HTMLElement>} */
  nodes = new Map();

  /**
   * @param {Json} config
   * @param {Map<string, Dot>} dots
   */
  constructor({ side, spacing }, dots) {
    this.dots = dots;
    /** Logical pixels to a map unit. */
    this.scale = SIDE_PX / side;
    this.field.style.width = this.field.style.height = `${SIDE_PX}px`;
    // Whole pixels, or some dots would be drawn oval.
    const size = Math.max(Math.floor(Math.min(spacing * this.scale, LARGEST_DOT_PX)), 2);
    this.field.style.setProperty("--dot", `${size}px`);
    this.field.style.setProperty("--small-dot", `${Math.ceil(size * 0.68)}px`);
    for (const { id, x, y } of dots.values()) {
      const node = html("div", { class: "dot", role: "option", tabindex: -1, "data-dot": id });
      Object.assign(node.style, { left: `${x * this.scale}px`, top: `${y * this.scale}px` });
      this.nodes.set(id, node);
    }
    this.field.append(...this.nodes.values());
  }

  /** @param {Scene} scene */
  draw({ assigned, read, selected }) {
    for (const [id, node] of this.nodes) {
      const category = assigned.get(id);
      node.dataset.status = category ? "sorted" : read.has(id) ? "read" : "unread";
      node.ariaSelected = String(selected.has(id));
      // As on the screen, a comment's words come only once it is opened.
      const words = read.has(id) ? this.dots.get(id)?.text : gettext("Unread comment");
      node.ariaLabel = placed(words ?? "", category);
      setText(node, category?.mark ?? "");
      tint(node, category?.color);
    }
  }

  /** @type {(name: string, ids: Iterable<string>) => void} Give a class to these dots alone. */
  flag(name, ids) {
    const wanted = new Set(ids);
    for (const [id, node] of this.nodes) node.classList.toggle(name, wanted.has(id));
  }

  /** @type {(event: MouseEvent) => Point} In map units. */
  pointAt(event) {
    return pointOn(event, this.field, SIDE_PX / this.scale);
  }
}
