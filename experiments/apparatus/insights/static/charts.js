/** The scatterplot and the parallel coordinates. Selected insights are flagged in both. */

import { html, svg } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { dots } from "./cards.js";
import { mean } from "./figures.js";
import { shapeOf } from "./marks.js";
import { button, choice, labelled, styled, words } from "./parts.js";
import { number, shortened } from "./words.js";

/** @import { Scene } from "./scene.js" */
/** @import { Dimension } from "./tables.js" */

export const SCATTER = { width: 806, height: 364, left: 78, right: 782, top: 34, bottom: 314 };
export const PARALLEL = { width: 806, height: 296, top: 66, bottom: 252, missing: 284 };
const MOST_NAMED = 8;
const MOST_FLAGS = 15;
const LAYERS = 10;

/** @type {(dimension: Dimension, value: number) => number} */
const across = (dimension, value) =>
  SCATTER.left + dimension.share(value) * (SCATTER.right - SCATTER.left);
/** @type {(dimension: Dimension, value: number, chart?: {top: number, bottom: number}) => number} */
const up = (dimension, value, { top, bottom } = SCATTER) =>
  bottom - dimension.share(value) * (bottom - top);
/** @type {(index: number, count: number) => number} */
export const axisAt = (index, count) => ((index + 0.5) * PARALLEL.width) / count;

/** @param {Scene} scene Where each row stands in the scatterplot, unless it lacks a value. */
export function points(scene) {
  const { table, x, y } = scene.data;
  return scene.memo.of("points", [x, y], () =>
    table.items.map((_, row) => {
      const [a, b] = [x.values[row], y.values[row]];
      return a === null || b === null ? null : [across(x, a), up(y, b)];
    }),
  );
}

/** @type {(scene: Scene, row: number) => string} */
export function polyline({ data: { axes } }, row) {
  const corners = axes.map((axis, i) => {
    const value = axis.values[row];
    return `${axisAt(i, axes.length).toFixed(1)} ${(value === null ? PARALLEL.missing : up(axis, value, PARALLEL)).toFixed(1)}`;
  });
  return corners.length ? `M${corners.join("L")}h0` : "";
}

/** @type {(rows: number[], look: string, draw: (rows: number[]) => string) => SVGElement} Layers let density show. */
const layered = (rows, look, draw) =>
  svg(
    "g",
    { class: look },
    ...Array.from({ length: LAYERS }, (_, layer) =>
      svg("path", { d: draw(rows.filter((_row, i) => i % LAYERS === layer)) }),
    ),
  );

/** @param {Scene} scene The selected insights on this table, with their rows. */
function flagged(scene) {
  const { table } = scene.data;
  const ours = scene.collection
    .find(scene.selected)
    .filter((it) => it.table === table.name && it.items.length);
  return ours.slice(0, MOST_FLAGS).map((insight) => ({ insight, rows: table.rowsOf(insight.items) }));
}

/** @param {Scene} scene */
function scatterplot(scene) {
  const { table, x, y, picked, box } = scene.data;
  const { left, right, top, bottom } = SCATTER;
  const at = points(scene);
  /** @param {number[]} rows */
  const placed = (rows) => rows.map((row) => at[row]).filter((it) => it !== null);
  const [xs, ys] = [x.ticks(8), y.ticks(6)];
  const grid =
    xs.map((it) => `M${across(x, it)} ${top - 8}V${bottom + 8}`).join("") +
    ys.map((it) => `M${left - 8} ${up(y, it)}H${right + 8}`).join("");
  const flags = flagged(scene).flatMap(({ insight, rows }) => {
    const spots = placed(rows);
    if (!spots.length) return [];
    const [cx, cy] = [0, 1].map((i) => mean(spots.map((it) => it[i])));
    return svg(
      "g",
      { class: "flag" },
      svg("path", {
        class: "rays",
        d: spots
          .slice(0, 40)
          .map((it) => `M${cx} ${cy}L${it}`)
          .join(""),
      }),
      svg(
        "g",
        {
          transform: `translate(${cx} ${cy})${cy < top + 30 ? "rotate(180)" : ""}`,
          "data-insight": insight.id,
        },
        svg("path", { class: "cloth", d: "M0 0V-30h20v18H0" }),
        svg("path", {
          d: shapeOf(scene, insight.type),
          transform: `translate(10 -21)scale(${cy < top + 30 ? -5.5 : 5.5})`,
        }),
      ),
    );
  });
  /** @type {number[][]} */
  const taken = [];
  const names = (picked.length <= MOST_NAMED ? picked : []).flatMap((row) => {
    const [px, py] = at[row] ?? [];
    if (px === undefined || taken.some(([tx, ty]) => Math.abs(tx - px) < 150 && Math.abs(ty - py) < 15))
      return [];
    taken.push([px, py]);
    const flip = px > right - 200;
    return svg(
      "text",
      { class: "name", x: px + (flip ? -9 : 9), y: py + 4, "text-anchor": flip ? "end" : "start" },
      shortened(table.items[row], 32),
    );
  });
  const [x1, y1, x2, y2] = box.map(Number);
  return svg(
    "svg",
    {
      viewBox: `0 0 ${SCATTER.width} ${SCATTER.height}`,
      "aria-hidden": "true",
      class: table.items.length > 150 ? "many" : null,
    },
    svg("path", { class: "grid", d: grid }),
    svg(
      "g",
      {},
      ...xs.map((it) =>
        svg("text", { x: across(x, it), y: bottom + 24, "text-anchor": "middle" }, number(it)),
      ),
      ...ys.map((it) => svg("text", { x: left - 14, y: up(y, it) + 4, "text-anchor": "end" }, number(it))),
      svg(
        "text",
        { class: "title", x: right + 8, y: bottom + 42, "text-anchor": "end" },
        `${shortened(x.name, 90)} →`,
      ),
      svg("text", { class: "title", x: 12, y: 17 }, `↑ ${shortened(y.name, 110)}`),
    ),
    layered([...table.items.keys()], "points", (rows) => dots(placed(rows))),
    svg("path", { class: "picked", d: dots(placed(picked)) }),
    svg("g", {}, ...flags),
    svg("g", {}, ...names),
    svg("path", {
      class: "brush",
      d: Number.isFinite(x1 + y1 + x2 + y2) ? `M${x1} ${y1}H${x2}V${y2}H${x1}Z` : "",
    }),
    svg("circle", { class: "cursor", r: 0 }),
  );
}

/** @param {Scene} scene */
function parallelCoordinates(scene) {
  const { table, axes, picked, brushes } = scene.data;
  const { top, bottom, missing, width, height } = PARALLEL;
  /** @param {number[]} rows */
  const lines = (rows) => rows.map((row) => polyline(scene, row)).join("");
  const drawn = axes.flatMap((axis, i) => {
    const x = axisAt(i, axes.length);
    const brush = brushes.find((it) => it.axis === axis);
    const [from, to] = brush ? [up(axis, brush.high, PARALLEL), up(axis, brush.low, PARALLEL)] : [];
    return [
      svg("path", { class: "spine", d: `M${x} ${top}V${bottom}` }),
      svg("text", { class: "name", x, y: top - 6, "text-anchor": "middle" }, number(axis.high)),
      svg("text", { class: "name", x, y: bottom + 15, "text-anchor": "middle" }, number(axis.low)),
      svg(
        "text",
        { class: "name", x, y: missing + 4, "text-anchor": "middle" },
        axis.values.includes(null) ? gettext("no value") : "",
      ),
      svg("path", { class: "brush", d: brush ? `M${x - 9} ${from}h18V${to}h-18Z` : "" }),
    ];
  });
  const step = width / axes.length;
  const names = axes.map((axis, i) => {
    const name = words(shortened(axis.name, Math.floor(step / 6.8) * 3 - 10));
    return styled(html("span", { class: "axis-name", title: axis.name }, name), {
      left: i * step + 2,
      width: step - 4,
    });
  });
  const related = picked.length ? [] : [...new Set(flagged(scene).flatMap((it) => it.rows))];
  return [
    svg(
      "svg",
      {
        viewBox: `0 0 ${width} ${height}`,
        "aria-hidden": "true",
        class: table.items.length > 150 ? "many" : null,
      },
      layered([...table.items.keys()], picked.length || related.length ? "lines behind" : "lines", lines),
      svg("path", { class: "related", d: lines(related) }),
      layered(picked, "lines lit", lines),
      svg("path", { class: "cursor", d: "" }),
      svg("g", {}, ...drawn),
    ),
    ...names,
  ];
}

/** @param {Scene} scene */
export function charts(scene) {
  const { table, x, y, picked } = scene.data;
  /** @type {[string, string][]} */
  const options = table.dimensions.map((it) => [it.name, it.name]);
  const absent = points(scene).filter((it) => it === null).length;
  const label = gettext("Scatterplot. Arrow keys go through the items, and Enter selects one.");
  return [
    html(
      "div",
      { class: "toolbar" },
      labelled(gettext("Across"), choice("plot", options, x.name, { "data-arg": "x" })),
      labelled(gettext("Up"), choice("plot", options, y.name, { "data-arg": "y" })),
      button(
        "unpick",
        null,
        { class: "small last", "aria-disabled": String(!picked.length) },
        gettext("Select none"),
      ),
    ),
    html(
      "div",
      {
        class: "chart scatter",
        "data-drag": "scatter",
        "data-walk": "scatter",
        tabindex: 0,
        role: "application",
        "aria-label": label,
      },
      scatterplot(scene),
      absent > 0 &&
        html(
          "p",
          { class: "tip absent" },
          ngettext("{count} item lacks a value.", "{count} items lack a value.", absent),
        ),
    ),
    html("div", { class: "chart parallel", "data-drag": "parallel" }, ...parallelCoordinates(scene)),
  ];
}
