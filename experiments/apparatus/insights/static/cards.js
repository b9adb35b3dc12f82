/** Annotation cards (section 5.6): an insight in words, with its keywords marked. */

import { html, svg } from "/static/runtime/dom.js";
import { asList, asNumber } from "/static/runtime/reading.js";
import { gettext, ngettext, phrase } from "/static/runtime/words.js";

import { keyOf } from "./collection.js";
import { glyph } from "./marks.js";
import { button, tick, words } from "./parts.js";
import { moment, number } from "./words.js";

/** @import { Child } from "/static/runtime/dom.js" */
/** @import { Insight } from "./collection.js" */
/** @import { Figures } from "./figures.js" */
/** @import { Scene } from "./scene.js" */

const ITEMS_NAMED = 4;
const PLOT = { width: 300, height: 96, margin: 8 };

/** @type {(insight: Insight, figures: Figures) => string} */
function sentence({ type, text, items }, figures) {
  if (text) return text;
  if (type === "cluster") return gettext("{dimension} runs from {min} to {max}, with a mean of {mean}.");
  if (type === "outlier")
    return gettext("{dimension} is {mean}, where the rest average {others_mean} (z = {z}).");
  if (type === "correlation") return gettext("{dimension} and {other} correlate at r = {r}, over {n} items.");
  if (type === "rank" && figures.rank === figures.last_rank)
    return gettext("Number {rank} of {of} by {dimension}, with {max}.");
  if (type === "rank")
    return gettext("Between number {rank} and {last_rank} of {of} by {dimension}, with {max} to {min}.");
  if (items.length === 2)
    return gettext(
      "{dimension} is {mean} for the first and {others_mean} for the second: a difference of {difference}.",
    );
  return gettext(
    "{dimension} averages {mean}, and {others_mean} for the rest: a difference of {difference}.",
  );
}

/** @type {(scene: Scene, kind: string, text: string) => HTMLElement} Important ones are larger. */
function marked({ collection, importance }, kind, text) {
  const keyword = collection.keywords.get(keyOf(kind, text));
  const weighty = keyword && (importance.get(keyword) ?? 1) > 1;
  return words(text, { class: `keyword ${kind}${weighty ? " weighty" : ""}` });
}

/** @type {(scene: Scene, insight: Insight, every: boolean) => Child[]} */
function statement(scene, insight, every) {
  const { items, dimensions, figures } = insight;
  const named = items.length > ITEMS_NAMED + 1 && !every ? items.slice(0, ITEMS_NAMED) : items.slice(0, 60);
  const more = items.length - named.length;
  /** @type {(it: Figures, index: number) => HTMLElement} */
  const line = (it, index) => {
    const fill = (/** @type {string} */ name) =>
      name === "dimension" || name === "other"
        ? marked(scene, "dimension", dimensions[name === "other" ? 1 : index] ?? "")
        : html("b", {}, number(it[name]));
    return html("p", {}, ...phrase(sentence(insight, it), fill));
  };
  return [
    items.length > 0 &&
      html(
        "p",
        { class: "chips" },
        ...named.map((it) => marked(scene, "item", it)),
        more > 0 && html("span", { class: "quiet" }, gettext("and {count} more", { count: more })),
      ),
    ...figures.map(line),
    !figures.length &&
      dimensions.length > 0 &&
      html("p", { class: "chips" }, ...dimensions.map((it) => marked(scene, "dimension", it))),
  ];
}

/** @type {(points: number[][]) => string} Drawn with round caps, these are dots. */
export const dots = (points) => points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join("");

/** @type {(scene: Scene, insight: Insight) => Child} Its items among the rest, or a hypothesis's view. */
function picture(scene, insight) {
  const table = scene.tables.find((it) => it.name === insight.table);
  const [x, y] = table?.dimensionsOf(insight.dimensions) ?? [];
  const ours = new Set(table?.rowsOf(insight.items));
  const points =
    table && x
      ? [...table.items.keys()].flatMap((row) => {
          const [across, up] = [x.values[row], y ? y.values[row] : 0];
          if (across === null || up === null) return [];
          return [
            [x.share(across), y ? 1 - y.share(up) : (row * 0.618) % 1, Number(!ours.size || ours.has(row))],
          ];
        })
      : asList(insight.view.sketch).map((it) => [0, 1, 2].map((i) => asNumber(asList(it)[i], 0)));
  if (!points.length) return null;
  const { width, margin } = PLOT;
  const height = x && !y ? 40 : PLOT.height + (x ? 0 : 60);
  /** @param {number} lit */
  const layer = (lit) =>
    dots(
      points
        .filter((it) => it[2] === lit)
        .map((it) => [margin + it[0] * (width - 2 * margin), margin + it[1] * (height - 2 * margin)]),
    );
  const paths = [svg("path", { d: layer(0) }), svg("path", { class: "lit", d: layer(1) })];
  return svg("svg", { class: "picture", viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" }, ...paths);
}

/** @type {(scene: Scene, insight: Insight) => HTMLElement} */
function tools(scene, { id, type, table, editable }) {
  const plain = { class: "link" };
  // Editing takes the place of the draft, and so of whatever is typed in it.
  const changeable = editable && type !== "hypothesis" && !scene.state.draft?.type;
  return html(
    "footer",
    {},
    scene.tables.some((it) => it.name === table) && button("revisit", id, plain, gettext("Show in the data")),
    type === "hypothesis" && button("evidence", id, plain, gettext("Select its evidence")),
    type === "hypothesis" && scene.full && button("restore", id, plain, gettext("Open its view")),
    changeable && button("edit", id, plain, gettext("Edit")),
    editable && button("remove", id, plain, gettext("Delete")),
  );
}

/**
 * @param {Scene} scene
 * @param {Insight} insight
 * @param {{pictured?: boolean, bare?: boolean, selectable?: boolean}} [options] `bare` has no buttons.
 */
export function card(scene, insight, { pictured = false, bare = false, selectable = false } = {}) {
  const { id, type, label, author, tags, note, evidence } = insight;
  const cited = insight.keywords.filter((it) => it.kind === "hypothesis").map((it) => it.text);
  const hypotheses = [...new Set(insight.keywords.length ? cited : [insight.hypothesis])].filter(Boolean);
  const heading = [glyph(scene, type), html("strong", {}, label)];
  const origin = [scene.views.length > 1 && author, !insight.editable && moment(insight.at)]
    .filter(Boolean)
    .join(" · ");
  return html(
    "article",
    { class: selectable && scene.selected.has(id) ? "note chosen" : "note", "data-card": id },
    html(
      "header",
      {},
      ...(selectable ? [tick("toggle", id, scene.selected.has(id), ...heading)] : heading),
      words(origin, { class: "quiet" }),
    ),
    type === "hypothesis" && html("p", { class: "claim" }, words(insight.hypothesis)),
    ...statement(scene, insight, pictured && !bare),
    evidence.length > 0 &&
      html(
        "p",
        {},
        ngettext("It rests on {count} insight.", "It rests on {count} insights.", evidence.length),
      ),
    pictured && picture(scene, insight),
    note && html("p", { class: "remark" }, words(note)),
    ...hypotheses
      .filter((it) => type !== "hypothesis" || it.toLowerCase() !== insight.hypothesis.toLowerCase())
      .slice(0, 3)
      .map((it) => html("p", { class: "supports" }, glyph(scene, "hypothesis"), words(it))),
    (tags.length > 0 || (scene.tables.length > 1 && insight.table)) &&
      html(
        "p",
        { class: "chips" },
        ...tags.map((it) => marked(scene, "tag", it)),
        scene.tables.length > 1 && words(insight.table, { class: "quiet source" }),
      ),
    !bare && tools(scene, insight),
  );
}

/**
 * The card of an id, or a blank where its author has withdrawn.
 * @param {Scene} scene
 * @param {string} id
 * @param {Parameters<typeof card>[2]} [options]
 */
export function cardOf(scene, id, options) {
  const insight = scene.collection.byId.get(id);
  if (insight) return card(scene, insight, options);
  const why = scene.config.withheld
    ? gettext("Someone else's insight")
    : gettext("This insight is no longer available.");
  return html("article", { class: "note blank", "data-card": id }, html("p", {}, why));
}
