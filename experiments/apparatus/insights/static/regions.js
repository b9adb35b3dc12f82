/** Draws the region graph, and its controls. */

import { html, svg } from "/static/runtime/dom.js";
import { clamp } from "/static/runtime/numbers.js";
import { gettext } from "/static/runtime/words.js";

import { kindOptions } from "./keywords.js";
import { COLORS, colorsOf, pointer, shade, shapeOf } from "./marks.js";
import { button, choice, labelled, scroller, slider, styled, tick, words } from "./parts.js";
import { groupName } from "./side.js";
import {
  GRAPH,
  LINK_KINDS,
  REGION_KINDS,
  ROW_KINDS,
  graphSettings,
  linksOf,
  substrates,
} from "./substrates.js";
import { kindNames, number, shortened } from "./words.js";

/** @import { Scene } from "./scene.js" */
/** @import { Part, Spot } from "./substrates.js" */

const WASHES = ["#eaf2fb", "#e9f6f0", "#fcf0e7", "#f3eefa", "#faf6e3", "#fbedf3"];
const LETTER_WIDTH = 6.6;

/** @param {Scene} scene */
export function graphOf(scene) {
  const { shown, groups, state, selected, importance, memo } = scene;
  const graph = memo.of("substrates", [shown, groups, state.regions], () => substrates(scene));
  const needs = [graph, importance, graphSettings(scene).scope === "selected" && selected];
  return { ...graph, ...memo.of("links", needs, () => linksOf(scene, graph.spots)) };
}

/** @type {(from: Spot, to: Spot, short: number) => string} It bends, and stops short of its end. */
function arc(from, to, short) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bend = Math.min(0.18, 22 / (Math.hypot(dx, dy) || 1));
  const [mx, my] = [from.x + dx / 2 + dy * bend, from.y + dy / 2 - dx * bend];
  const back = Math.min(1, short / (Math.hypot(to.x - mx, to.y - my) || 1));
  return `M${from.x} ${from.y}Q${mx} ${my} ${to.x + (mx - to.x) * back} ${to.y + (my - to.y) * back}`;
}

/** @type {(scene: Scene, spot: Spot, size: number) => SVGElement} */
function node(scene, { insight, x, y, echo }, size) {
  const [colors, d] = [colorsOf(scene, insight), shapeOf(scene, insight.type)];
  const place = {
    transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})scale(${size})`,
    "data-insight": insight.id,
    class: echo ? "echo" : "node",
  };
  const chosen = scene.selected.has(insight.id);
  if (!colors.length && !chosen) return svg("path", { ...place, d, fill: shade(insight.age) });
  return svg(
    "g",
    place,
    chosen && svg("circle", { r: 1.4, class: "halo" }),
    svg("path", {
      d,
      fill: colors.length ? COLORS[colors[0]] : shade(insight.age),
      class: colors.length ? "colored" : null,
    }),
    ...colors.slice(1).map((it, i) => svg("circle", { r: 0.62 / (i + 1), fill: COLORS[it] })),
    colors.length > 0 && svg("path", { d: colors.map(pointer).join(""), class: "colored" }),
  );
}

/** @param {Scene} scene */
export function regionGraph(scene) {
  const { columns, spots, unit, gutter, width, height, links, twins, counts } = graphOf(scene);
  const { a, b } = graphSettings(scene);
  const size = clamp(Math.sqrt(((width - gutter) * height * columns.length) / spots.length) / 5, 3, 6.5);
  const keys = [...new Set(columns.flat().map((it) => it.key))].sort();
  /** @param {Part} part */
  const nameOf = ({ keyword, insights }) =>
    keyword?.text ??
    (insights.every((it) => it.type === "hypothesis") ? kindNames().hypothesis : gettext("None"));
  const grounds = columns.flat().flatMap(({ key, left, top, rows }) => [
    svg("rect", {
      x: left,
      y: top + GRAPH.gap,
      width,
      height: (rows.length + 1) * unit - GRAPH.gap,
      rx: 8,
      fill: WASHES[keys.indexOf(key) % WASHES.length],
    }),
    svg("path", { class: "rule", d: rows.map((row) => `M${left} ${row.top}h${width}`).join("") }),
  ]);
  const lines = links.map(({ from, to, kind, strength }) => {
    const shared = from.insight.keywords.filter((it) => it.kind === kind && to.insight.keywords.includes(it));
    const lit = !scene.selected.size || [from, to].some((it) => scene.selected.has(it.insight.id));
    const title = gettext("Similarity {value}. They share: {keywords}", {
      value: number(strength),
      keywords: shared
        .slice(0, 8)
        .map((it) => it.text)
        .join(", "),
    });
    const look = {
      class: `tie ${kind}${lit ? "" : " faint"}`,
      "stroke-width": 0.3 + 1.3 * strength,
      "marker-end": "url(#insights-arrow)",
    };
    return svg("path", { ...look, d: arc(from, to, size + 3) }, svg("title", {}, title));
  });
  const names = columns.flatMap((regions, side) =>
    regions.flatMap((region) => {
      const { keyword, key, left, labelLeft, top, rows, insights } = region;
      const raise = gettext("Move to the top: {name}", { name: nameOf(region) });
      const heading = html(
        "h3",
        {},
        words(shortened(nameOf(region), b ? 40 : 90)),
        html("span", { class: "count" }, String(insights.length)),
        keyword && top > 0 && button("raise", key, { class: "icon", title: raise, "aria-label": raise }, "↑"),
      );
      const labels = rows.map((row) => {
        const text = words(
          shortened(
            nameOf(row),
            Math.floor(((gutter - 14) / LETTER_WIDTH) * (unit >= 44 ? 2.4 : unit >= 30 ? 1.7 : 1)),
          ),
        );
        const charted =
          row.keyword?.kind === "dimension" &&
          scene.tables.some((it) => row.insights.some(({ table }) => table === it.name));
        const title = charted
          ? gettext("Show in the data: {name}", { name: row.keyword?.text ?? "" })
          : row.keyword?.text;
        const look = { class: `row${side ? " right" : ""}`, title, "aria-label": title };
        const label = row.keyword
          ? button(
              charted ? "chart" : "keyword",
              charted ? JSON.stringify([side, key, row.key]) : row.key,
              look,
              text,
            )
          : html("span", { class: look.class }, text);
        return styled(label, { left: labelLeft, top: row.top, width: gutter, height: unit });
      });
      return [styled(heading, { left, top: top + GRAPH.gap, width, height: unit - GRAPH.gap }), ...labels];
    }),
  );
  const arrow = svg(
    "marker",
    {
      id: "insights-arrow",
      viewBox: "0 0 6 6",
      refX: 4,
      refY: 3,
      markerWidth: 7,
      markerHeight: 7,
      markerUnits: "userSpaceOnUse",
      orient: "auto",
    },
    svg("path", { d: "M0 0 6 3 0 6Z" }),
  );
  const hovered = svg("circle", { class: "cursor", r: 0 });
  const drawing = svg(
    "svg",
    { width: GRAPH.width, height, "aria-hidden": "true" },
    arrow,
    svg("g", {}, ...grounds),
    svg("g", {}, ...lines),
    svg("path", {
      class: "twins",
      d: twins
        .slice(0, 200)
        .map(([from, to]) => `M${from.x} ${from.y}L${to.x} ${to.y}`)
        .join(""),
    }),
    svg("g", {}, ...spots.map((it) => node(scene, it, size))),
    hovered,
  );
  const graph = scroller(
    "regions",
    gettext("Region graph. Arrow keys go through the insights, and Enter selects one."),
    html("div", { class: "graph" }, drawing, ...names),
  );
  graph.dataset.walk = "regions";
  const titles = [a, b]
    .filter(Boolean)
    .map((id, side) =>
      html("h2", {}, words(groupName(scene, id)), html("span", { class: "count" }, String(counts[side]))),
    );
  return [
    html("div", { class: "titles" }, ...titles),
    graph,
    html(
      "p",
      { class: "tip footnote" },
      gettext("Older insights are to the left. A pale mark repeats one from a row above."),
    ),
  ];
}

/** @param {Scene} scene */
export function regionControls(scene) {
  const { a, b, region, row, links, scope, least } = graphSettings(scene);
  const graph = graphOf(scene);
  /** @type {[string, string][]} */
  const groups = ["all", ...scene.groups.map((it) => it.id)].map((id) => [id, groupName(scene, id)]);
  /** @type {[string, string][]} */
  const scopes = [
    ["all", gettext("Any insights")],
    ["selected", gettext("The selection and others")],
    ["across", gettext("The two groups")],
  ];
  /** @param {string} look */
  const sample = (look) =>
    svg(
      "svg",
      { class: "sample", viewBox: "0 0 34 8", "aria-hidden": "true" },
      svg("path", { class: look, d: "M1 4h32", "stroke-width": 2 }),
    );
  return [
    html("h2", {}, gettext("Compare")),
    labelled(gettext("First group"), choice("graph", groups, a, { "data-arg": "a" })),
    labelled(
      gettext("Second group"),
      choice("graph", [["", gettext("None")], ...groups], b, { "data-arg": "b" }),
    ),
    html(
      "p",
      { class: "tip" },
      scene.groups.length ? "" : gettext("To compare groups, select insights and choose “Make a group”."),
    ),
    html("h2", {}, gettext("Layout")),
    labelled(
      gettext("Regions are"),
      choice("graph", kindOptions(REGION_KINDS), region, { "data-arg": "region" }),
    ),
    labelled(gettext("Rows are"), choice("graph", kindOptions(ROW_KINDS), row, { "data-arg": "row" })),
    html("h2", {}, gettext("Links for shared")),
    html(
      "div",
      {},
      ...LINK_KINDS.map((kind) =>
        tick(
          "link",
          kind,
          links.includes(kind),
          html("span", { class: "grows" }, kindNames()[kind]),
          sample(`tie ${kind}`),
        ),
      ),
    ),
    labelled(gettext("Link between"), choice("graph", scopes, scope, { "data-arg": "scope" })),
    labelled(
      gettext("Similarity of at least {value}", { value: number(least) }),
      slider("least", null, least, [0.05, 1, 0.05]),
    ),
    html(
      "p",
      { class: "tip", role: "status" },
      gettext("Links drawn: {shown} of {count}.", { shown: graph.links.length, count: graph.count }),
    ),
    Boolean(b) &&
      html(
        "p",
        { class: "tip tick" },
        html("span", { class: "grows" }, gettext("In both groups: {count}", { count: graph.twins.length })),
        sample("twins"),
      ),
  ];
}
