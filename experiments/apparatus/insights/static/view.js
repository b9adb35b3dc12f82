/** Draws a state: the views, all coordinated by one selection. It takes no input by itself. */

import { html } from "/static/runtime/dom.js";
import { morph } from "/static/runtime/morph.js";
import { clamp } from "/static/runtime/numbers.js";
import { asNumber, asObject, asText, oneOf } from "/static/runtime/reading.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { cardOf } from "./cards.js";
import { charts, points, polyline } from "./charts.js";
import { clouds } from "./cloud.js";
import { labels, legend, timeline, tracked } from "./clusters.js";
import { KINDS } from "./collection.js";
import { composer, finder } from "./composer.js";
import { Field } from "./field.js";
import { kindOptions } from "./keywords.js";
import { insightList, insightTable } from "./listing.js";
import { Memo } from "./memo.js";
import { button, choice, empty, entry, styled, toggle, words } from "./parts.js";
import { graphOf, regionControls, regionGraph } from "./regions.js";
import { Scene } from "./scene.js";
import { side } from "./side.js";
import { weightControls } from "./weights.js";
import { number, viewNames } from "./words.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Child } from "/static/runtime/dom.js" */

export const canvas = { width: 1440, height: 780 };
const TIP_WIDTH = 330;

/** @type {Record<string, {main: (scene: Scene) => Child[], left?: (scene: Scene) => Child[]}>} */
const VIEWS = {
  cloud: { main: clouds },
  table: { main: insightTable },
  list: { main: insightList },
  regions: { main: regionGraph, left: regionControls },
  data: { main: charts, left: finder },
};

export class InsightsView {
  #memo = new Memo();
  #bar = html("div", { class: "top" });
  #left = html("div", { class: "panel left" });
  #main = html("div", { class: "panel main" });
  #right = html("div", { class: "panel right" });
  #tip = html("div", { class: "hover", role: "status" });
  #labels = html("div", { class: "captions" });
  #tracked = html("div", { class: "tracked" });
  #legend = html("div", { class: "legend" });
  #timeline = html("div", { class: "timeline" });
  #clusters;

  /**
   * @param {HTMLElement} stage
   * @param {Json} config
   */
  constructor(stage, config) {
    this.scene = new Scene(config);
    this.field = new Field(this.scene);
    const label = gettext("Clusters of insights. Arrow keys go through them, and Enter selects one.");
    const particles = html(
      "div",
      {
        class: "particles",
        "data-drag": "field",
        "data-walk": "field",
        tabindex: 0,
        role: "application",
        "aria-label": label,
      },
      this.field.canvas,
      html("div", { class: "band", hidden: true }),
    );
    this.#clusters = html(
      "div",
      { class: "panel main" },
      particles,
      this.#labels,
      this.#tracked,
      this.#legend,
      this.#timeline,
    );
    this.root = html(
      "div",
      { class: "insights", inert: true },
      this.#bar,
      this.#left,
      this.#clusters,
      this.#main,
      this.#right,
      this.#tip,
    );
    stage.replaceChildren(this.root);
  }

  /** @param {Json} state */
  draw(state) {
    const { scene } = this;
    scene.state = state;
    const { view, shown, selected, collection, colors, importance } = scene;
    const bare =
      view !== "data" &&
      (view === "clusters"
        ? !collection.insights.length && !scene.field.particles.length
        : !collection.insights.length);
    const clustering = view === "clusters" && !bare;
    const { main, left } = bare
      ? { main: () => [nothing(scene)], left: undefined }
      : (VIEWS[view] ?? { left: weightControls });
    const field = clustering || (state.side === "groups" && scene.full) ? scene.field : undefined;
    const marks = [view, bare, collection, colors, importance];
    const naming = [state.label, state.weights, state.groups];
    this.root.dataset.view = view;
    this.root.classList.toggle("wide", !left);
    [this.#left.hidden, this.#clusters.hidden, this.#main.hidden] = [!left, !clustering, clustering];

    this.#fill("bar", this.#bar, [view, shown, state.query, state.within], () => this.#top());
    const controls =
      view === "data"
        ? [state.data]
        : view === "regions"
          ? [shown, state.regions, selected, ...naming]
          : [field, state.threshold, ...naming];
    this.#fill("left", this.#left, [...marks, ...controls], () => left?.(scene) ?? []);
    if (clustering) {
      this.#fill("labels", this.#labels, [field, importance, ...naming], () => labels(scene));
      this.#fill("tracked", this.#tracked, [colors], () => tracked(scene));
      this.#fill("legend", this.#legend, [collection], () => legend(scene));
      this.#fill("timeline", this.#timeline, [shown, selected, state.playing], () => timeline(scene));
      this.#memo.of("field", [field, selected, colors, state.groups, state.hover], () => this.field.draw());
    } else {
      const own = [state.data, state.regions, state.groups, state.listing, state.keyword, state.sizes];
      this.#fill("main", this.#main, [...marks, shown, selected, ...own], () => main(scene));
    }
    const writing = [state.idea, state.draft, state.trash, state.cards, state.side, state.kind, state.sift];
    const listed = { groups: field, keywords: shown }[asText(state.side)];
    const beside = view === "data" ? [state.data] : [listed, selected, ...naming];
    this.#fill("right", this.#right, [...marks, ...writing, ...beside], () =>
      view === "data" ? composer(scene) : side(scene),
    );
    this.#point();
    if (!this.field.live) this.scroll();
  }

  /** @param {boolean} waiting Whether the clusters are out of date, while new ones are worked out. */
  showWaiting(waiting) {
    this.#clusters.ariaBusy = waiting ? "true" : null;
  }

  /** Put each list where the state has it. */
  scroll() {
    for (const list of this.root.querySelectorAll("[data-scroll]")) {
      const top = asNumber(asObject(this.scene.state.scroll)[list.getAttribute("data-scroll") ?? ""], 0);
      if (list.scrollTop !== top) list.scrollTop = top;
    }
  }

  /** @type {(name: string, parent: Element, needs: unknown[], build: () => Child[]) => void} */
  #fill(name, parent, needs, build) {
    this.#memo.of(name, needs, () =>
      morph(
        parent,
        build().filter((it) => it instanceof Node),
      ),
    );
  }

  #top() {
    const { views, view, state, shown, collection } = this.scene;
    if (this.scene.ownOnly)
      return [html("h2", {}, gettext("Other people's insights are left out of this picture."))];
    if (views.length === 1) {
      const steps = [
        gettext("Select items in a chart"),
        gettext("Choose what kind of insight it is"),
        gettext("Tag it and save it"),
      ];
      return [html("ol", { class: "steps" }, ...steps.map((it) => html("li", {}, it)))];
    }
    const count = collection.insights.length;
    const some = shown.length < count;
    return [
      html(
        "div",
        { class: "tabs", role: "group", "aria-label": gettext("Views") },
        ...views.map((it) => toggle("view", it, it === view, {}, viewNames()[it])),
      ),
      html(
        "span",
        { class: "quiet total", role: "status" },
        some
          ? gettext("{shown} of {count} insights", { shown: shown.length, count })
          : ngettext("{count} insight", "{count} insights", count),
      ),
      button("everything", null, { class: "link", hidden: !some }, gettext("Show all")),
      entry("query", asText(state.query), {
        type: "search",
        maxlength: 200,
        placeholder: gettext("Search insights"),
        "aria-label": gettext("Search insights"),
      }),
      choice(
        "within",
        [["", gettext("Everywhere")], ...kindOptions(KINDS)],
        oneOf(state.within, ["", ...KINDS]),
        { "aria-label": gettext("Where to search") },
      ),
    ];
  }

  /** The card, or the item, under the pointer or the keyboard's cursor. */
  #point() {
    const { scene } = this;
    const hover = asObject(scene.state.hover);
    const row = scene.view === "data" && hover.row in scene.data.table.items ? Number(hover.row) : undefined;
    this.#fill("tip", this.#tip, [scene.state.hover, scene.collection], () => {
      const [left, top] = [asNumber(hover.left, 0), asNumber(hover.top, 0)];
      const below = top < canvas.height / 2;
      styled(this.#tip, {
        left: left + 16 + TIP_WIDTH < canvas.width - 360 ? left + 16 : Math.max(left - 16 - TIP_WIDTH, 8),
        top: below ? clamp(top + 12, 8, canvas.height) : "auto",
        bottom: below ? "auto" : canvas.height - top + 12,
      });
      this.#tip.classList.toggle("before", left + 16 + TIP_WIDTH >= canvas.width - 360);
      if (row !== undefined) return [itemTip(scene, row)];
      return typeof hover.id === "string" ? [cardOf(scene, hover.id, { bare: true, pictured: true })] : [];
    });
    const spot =
      scene.view === "regions" && hover.id
        ? graphOf(scene).spots.find((it) => it.insight.id === hover.id && it.side === (hover.side ?? 0))
        : undefined;
    const [cx, cy] = spot ? [spot.x, spot.y] : row === undefined ? [] : (points(scene)[row] ?? []);
    const ring = this.#main.querySelector("circle.cursor");
    for (const [name, value] of Object.entries({ cx, cy, r: cx === undefined ? 0 : 10 }))
      ring?.setAttribute(name, String(value ?? 0));
    this.#main.querySelector("path.cursor")?.setAttribute("d", row === undefined ? "" : polyline(scene, row));
  }
}

/** @type {(scene: Scene, row: number) => HTMLElement} */
function itemTip({ data: { table, x, y } }, row) {
  const values = [...new Set([x, y])].map((it) =>
    html("p", {}, words(it.name, { class: "quiet" }), " ", html("b", {}, number(it.values[row]))),
  );
  const categories = table.categories
    .map((it) => it.values[row])
    .filter(Boolean)
    .join(", ");
  return html(
    "div",
    { class: "note item" },
    html("strong", {}, words(table.items[row])),
    categories && html("p", {}, words(categories)),
    ...values,
  );
}

/** @param {Scene} scene */
const nothing = ({ config }) =>
  config.withheld
    ? empty(gettext("Nothing was saved."))
    : empty(gettext("There are no insights to review yet."), gettext("Open “Data” to make the first."));
