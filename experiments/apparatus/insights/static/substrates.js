/** The region graph's geometry (section 5.5): regions, rows, nodes and links. */

import { clamp } from "/static/runtime/numbers.js";
import { asNumber, asObject, asTexts, oneOf } from "/static/runtime/reading.js";
import { align } from "./alignment.js";
import { sum } from "./figures.js";
import { pair } from "./similarity.js";

/** @import { Insight, Keyword } from "./collection.js" */
/** @import { Scene } from "./scene.js" */

/** @typedef {{key: string, keyword?: Keyword, insights: Insight[]}} Part One without a keyword holds the rest. */
/** @typedef {{insight: Insight, x: number, y: number, side: number, echo: boolean}} Spot */

export const REGION_KINDS = ["table", "author", "type", "tag", "hypothesis"];
export const ROW_KINDS = ["dimension", "tag", "author", "type", "item", "hypothesis"];
export const LINK_KINDS = ["item", "tag", "dimension", "hypothesis"];
const LINK_SCOPES = ["all", "selected", "across"];
const MOST_LINKS = 80;
const FEW = 10;
export const GRAPH = { width: 790, height: 644, gap: 6 };

/** @param {Scene} scene */
export function graphSettings(scene) {
  const set = asObject(scene.state.regions);
  const ids = scene.groups.map((it) => it.id);
  return {
    a: oneOf(set.a, ["all", ...ids]),
    b: oneOf(set.b, ["", "all", ...ids]),
    region: oneOf(set.region, REGION_KINDS),
    row: oneOf(set.row, ROW_KINDS),
    links: asTexts(set.links ?? ["item"]).filter((it) => LINK_KINDS.includes(it)),
    scope: oneOf(set.scope, LINK_SCOPES),
    least: clamp(asNumber(set.least, 0.5), 0.05, 1),
    raised: asTexts(set.raised),
  };
}

/** @type {(insights: Insight[], kind: string) => Part[]} The fullest first, and the rest last. */
function divide(insights, kind) {
  /** @type {Map<string, Part>} */
  const parts = new Map();
  for (const insight of insights) {
    const keywords = insight.keywords.filter((it) => it.kind === kind);
    for (const keyword of keywords.length ? keywords : [undefined]) {
      const key = keyword?.key ?? "";
      const part = parts.get(key) ?? { key, keyword, insights: [] };
      parts.set(key, part);
      part.insights.push(insight);
    }
  }
  return [...parts.values()].sort(
    (a, b) => Number(!a.key) - Number(!b.key) || b.insights.length - a.insights.length,
  );
}

/** @param {Scene} scene */
export function substrates(scene) {
  const { a, b, region, row, raised } = graphSettings(scene);
  const members = [a, b].filter(Boolean).map((id) => {
    const group = scene.groups.find((it) => it.id === id);
    const ids = new Set(group?.ids);
    return group ? scene.shown.filter((it) => ids.has(it.id)) : scene.shown;
  });
  const loose = members.map((insights) =>
    divide(insights, region).map((part) => {
      const rows = divide(part.insights, row);
      // A region's heading is as high as a row.
      return { ...part, rows, height: rows.length + 1 };
    }),
  );
  const first = raised.map((name) => scene.collection.named(name));
  /** @param {Part} part */
  const rank = ({ keyword }) => (keyword && first.includes(keyword) ? first.indexOf(keyword) : first.length);
  const ordered = (b ? align(loose[0], loose[1]) : loose).map((regions) =>
    regions.toSorted((p, q) => rank(p) - rank(q)),
  );
  const units = Math.max(1, ...ordered.map((regions) => sum(regions.map((it) => it.height))));
  const unit = clamp(Math.floor(GRAPH.height / units), 24, 60);
  const [gutter, width] = b ? [140, GRAPH.width / 2 - 10] : [200, GRAPH.width];
  /** @type {Spot[]} */
  const spots = [];
  const columns = ordered.map((regions, side) => {
    const left = side ? GRAPH.width - width : 0;
    const start = left + (side ? 0 : gutter) + 14;
    /** @type {Set<Insight>} */
    const seen = new Set();
    let top = 0;
    return regions.map((part) => {
      const rows = part.rows.map((it, i) => ({ ...it, top: top + (i + 1) * unit }));
      for (const it of rows) {
        for (const [i, insight] of it.insights.entries()) {
          // Neighbours in time take turns above and below the row's middle.
          const y = it.top + unit / 2 + (it.insights.length > 6 ? ((i % 3) - 1) * (unit - 16) * 0.42 : 0);
          spots.push({
            insight,
            x: start + insight.age * (width - gutter - 28),
            y,
            side,
            echo: seen.has(insight),
          });
          seen.add(insight);
        }
      }
      const placed = { ...part, rows, top, left, labelLeft: side ? left + width - gutter : left };
      top += part.height * unit;
      return placed;
    });
  });
  return {
    columns,
    spots,
    unit,
    gutter,
    width,
    height: units * unit,
    counts: members.map((it) => it.length),
  };
}

/**
 * The strongest links that pass the filters, each from the older insight to the newer. Unless only
 * the selection's are wanted, an insight has one of each kind: from the likest before it.
 * @param {Scene} scene
 * @param {Spot[]} spots
 */
export function linksOf(scene, spots) {
  const { links, scope, least } = graphSettings(scene);
  const solid = spots.filter((it) => !it.echo).sort((p, q) => p.insight.index - q.insight.index);
  const places = solid.map((it) => it.insight.index);
  const chosen = solid.map((it) => scope === "selected" && scene.selected.has(it.insight.id));
  const few = chosen.filter(Boolean).length <= FEW;
  let count = 0;
  const all = links.flatMap((kind) => {
    const values = scene.similarities.of(kind, scene.importance);
    /** @type {{from: Spot, to: Spot, kind: string, strength: number}[]} */
    const found = [];
    for (let j = 1; j < solid.length; j++) {
      let best = -1;
      let most = 0;
      for (let i = 0; i < j; i++) {
        const strength = places[i] === places[j] ? 0 : values[pair(places[j], places[i])];
        if (strength < least - 1e-6) continue;
        if (
          scope === "selected"
            ? !chosen[i] && !chosen[j]
            : scope === "across" && solid[i].side === solid[j].side
        )
          continue;
        count++;
        if (scope === "selected" && few) found.push({ from: solid[i], to: solid[j], kind, strength });
        else if (strength >= most) {
          best = i;
          most = strength;
        }
      }
      if (best >= 0) found.push({ from: solid[best], to: solid[j], kind, strength: most });
    }
    /** @param {(typeof found)[0]} link Of equals, the short ones are kept: they hide less. */
    const length = ({ from, to }) => Math.hypot(to.x - from.x, to.y - from.y);
    return found
      .sort((p, q) => q.strength - p.strength || length(p) - length(q))
      .slice(0, MOST_LINKS / links.length);
  });
  const twins = solid.flatMap((it, i) => (places[i - 1] === places[i] ? [[solid[i - 1], it]] : []));
  return { links: all, count, twins };
}
