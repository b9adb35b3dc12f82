/** Draws a state: the map and, in a still picture, a legend that can be read when small. */

import { html } from "/static/runtime/dom.js";
import { gettext } from "/static/runtime/words.js";

import { DotMap } from "./map.js";
import { badge } from "./marks.js";
import { Reader } from "./reader.js";
import { dotsOf, sceneOf } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Category, Scene } from "./scene.js" */

const LEGEND_ROWS = 18;

export class SortingView {
  /** @type {(() => void)[]} */
  #watchers = [];

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    this.dots = dotsOf(config);
    this.scene = sceneOf({}, this.dots);
    this.map = new DotMap(config, this.dots);
    this.reader = new Reader(this.dots);
    this.legend = html("div", { class: "legend" });
    this.root = html(
      "div",
      { class: "sorting still" },
      this.map.node,
      this.reader.node,
      this.legend,
    );
    stage.append(this.root);
  }

  /** @param {Json} state */
  draw(state) {
    this.scene = sceneOf(state, this.dots);
    this.root.classList.toggle("reading", this.scene.selected.size > 0);
    this.map.draw(this.scene);
    this.reader.draw(this.scene);
    if (this.legend.parentNode) drawLegend(this.legend, this.scene, this.dots.size);
    for (const watcher of this.#watchers) watcher();
  }

  /** @param {() => void} watcher Called now, and after each drawing. */
  watch(watcher) {
    this.#watchers.push(watcher);
    watcher();
  }
}

/** @type {(legend: HTMLElement, scene: Scene, total: number) => void} */
function drawLegend(legend, { categories, left }, total) {
  const used = categories.filter(({ dots }) => dots.length);
  const shown = used.length > LEGEND_ROWS ? used.slice(0, LEGEND_ROWS - 1) : used;
  /** @type {(category: Category) => HTMLElement} */
  const row = (category) =>
    html(
      "li",
      {},
      badge(category),
      html("bdi", {}, category.name.trim() || html("i", { class: "quiet" }, gettext("No name"))),
      html("span", { class: "quiet" }, String(category.dots.length)),
    );
  const more = used.length - shown.length;
  const rest = more > 0 && html("li", { class: "quiet" }, gettext("and {count} more", { count: more }));
  legend.style.setProperty("--rows", String(Math.min(used.length, LEGEND_ROWS) + 1.3));
  legend.replaceChildren(
    html("p", {}, gettext("{count} of {total} sorted", { count: total - left, total })),
    html("ul", {}, ...shown.map(row), rest),
  );
}
