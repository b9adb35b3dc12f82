/** Draws any state: the two spaces, the elements, and the lines and groups among them. */

import { html, svg } from "/static/runtime/dom.js";
import { asObject } from "/static/runtime/reading.js";
import { prune, setChanged } from "/static/runtime/redraw.js";
import { pointOn } from "/static/runtime/stage.js";
import { gettext } from "/static/runtime/words.js";

import { Figure } from "./figure.js";
import { bounds, centre, exit, grown, holds, position } from "./geometry.js";
import { boardOf, coolOf, isOwn, itemsOf, linksOf, shownOf } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Point, Rect } from "./geometry.js" */
/** @import { Item } from "./scene.js" */

export const TITLES = { hot: gettext("Clippings"), cool: gettext("Your composition") };

/** @type {(name: "hot" | "cool") => HTMLElement} */
const space = (name) =>
  html("div", { class: `space ${name}` }, html("div", { class: "title" }, TITLES[name]));

export class BoardView {
  /** @type {Map<string, Figure>} */
  figures = new Map();
  /** @type {Map<string, SVGGElement>} */
  links = new Map();
  /** @type {Map<string, SVGRectElement>} */
  #groups = new Map();
  /** @type {Map<string, Item>} What is on screen, which during a drag is ahead of the state. */
  items = new Map();
  /** @type {Json} */
  #state = {};
  /** @type {((state: Json) => Json) | null} */
  #preview = null;
  /** @type {(() => void)[]} */
  #watchers = [];

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    this.config = config;
    /** The part of the board that this view's window shows. */
    this.area = boardOf(config);
    /** @type {Rect} */
    this.cool = config.cool;
    this.coolNode = space("cool");
    this.hotNode = space("hot");
    this.layer = html("div", { class: "elements" });
    this.groupLayer = svg("svg", { class: "groups", ...config.board });
    this.linkLayer = svg("svg", { class: "links", ...config.board });
    const layers = [this.hotNode, this.coolNode, this.groupLayer, this.layer, this.linkLayer];
    this.board = html("div", { class: "board" }, ...layers);
    this.caption = html("div", { class: "caption" }, html("span", {}, String(config.prompt ?? "")));
    const layout = config.space === "separated" ? "panes" : "sheet";
    this.root = html("div", { class: `composition ${layout}` }, this.board, this.caption);
    position(this.board, this.area);
    position(this.hotNode, config.hot);
    stage.append(this.root);
  }

  /** @param {Json} state */
  draw(state) {
    this.#state = asObject(state);
    this.#paint();
  }

  /** @param {((state: Json) => Json) | null} preview Shows a change that is not yet made. */
  preview(preview) {
    this.#preview = preview;
    this.#paint();
  }

  /** @param {() => void} watcher Called after every drawing. */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /** @param {"hot" | "cool"} name For a window that has one space, and leaves the other out. */
  showOnly(name) {
    this.root.dataset.only = name;
    if (name === "hot") this.area = this.config.hot;
  }

  /** @param {Item} item */
  shows(item) {
    const { only } = this.root.dataset;
    return !only || (only === "cool") === isOwn(item);
  }

  /**
   * Where a pointer is on the board, whatever the stage's scale.
   * @param {{clientX: number, clientY: number}} pointer
   * @returns {Point}
   */
  pointAt(pointer) {
    return pointOn(pointer, this.board, this.config.board.width);
  }

  #paint() {
    const state = this.#preview ? this.#preview(this.#state) : this.#state;
    this.cool = coolOf(state, this.config);
    this.items = itemsOf(state);
    position(this.coolNode, this.cool);
    this.#paintFigures(shownOf(state));
    this.#paintLinks(state);
    this.#paintGroups();
    const used = [...this.items.values()].some((it) => isOwn(it) && holds(this.cool, centre(it)));
    this.coolNode.classList.toggle("empty", !used);
    for (const watcher of this.#watchers) watcher();
  }

  /** @param {number} shown */
  #paintFigures(shown) {
    prune(this.figures, this.items, (figure) => figure.erase());
    for (const [id, item] of this.items) {
      const figure = this.figures.get(id) ?? new Figure(id, this.config);
      figure.draw(item, shown);
      if (this.figures.has(id)) continue;
      this.figures.set(id, figure);
      this.layer.append(figure.node);
    }
  }

  /** @param {Json} state */
  #paintLinks(state) {
    const wanted = new Set();
    for (const [id, link] of linksOf(state)) {
      const [from, to] = [this.items.get(link.from), this.items.get(link.to)];
      if (!from || !to) continue;
      wanted.add(id);
      const [a, b] = [exit(from, centre(to)), exit(to, centre(from))];
      const node = this.links.get(id) ?? this.#addLink(id);
      const [grip, line, ends] = node.children;
      const d = `M${a.x} ${a.y}L${b.x} ${b.y}`;
      setChanged(grip, { d });
      setChanged(line, { d });
      setChanged(ends, { d: `M${a.x} ${a.y}h0M${b.x} ${b.y}h0` });
    }
    prune(this.links, wanted, (node) => node.remove());
  }

  /** @param {string} id */
  #addLink(id) {
    const paths = ["grip", "line", "ends"].map((name) => svg("path", { class: name }));
    const node = svg("g", { "data-link": id }, ...paths);
    this.links.set(id, node);
    this.linkLayer.append(node);
    return node;
  }

  #paintGroups() {
    /** @type {Map<string, Item[]>} */
    const groups = new Map();
    for (const item of this.items.values()) {
      if (item.group) groups.set(item.group, [...(groups.get(item.group) ?? []), item]);
    }
    for (const [name, members] of groups) {
      const node = this.#groups.get(name) ?? this.groupLayer.appendChild(svg("rect", { rx: 12 }));
      this.#groups.set(name, node);
      setChanged(node, grown(bounds(members), 9));
    }
    prune(this.#groups, groups, (node) => node.remove());
  }
}
