/** Where everything in a scene stands: people above, resources in the middle, concepts below. */

import { HEIGHT, MARGIN, TOOLBAR, WIDTH, layBand } from "./band.js";
import { placeLabels } from "./labels.js";

/** @import { Box, Span } from "./band.js" */
/** @import { Entity, Scene } from "./scene.js" */
/** @import { Ruler } from "./text.js" */

/** @typedef {{facet: Entity, resource: Entity, path: string}} Curve */
/**
 * @typedef {object} Layout
 * @property {Map<string, Box>} boxes By key, for each element that has room.
 * @property {Span[]} spans For each group.
 * @property {number} top The band's upper edge.
 * @property {number} bottom
 * @property {Curve[]} curves
 * @property {Record<string, number>} omitted How many of each facet's values have no room.
 */

const RIM = 8;

/** @type {(box: Box) => number} */
export const middle = ({ x, width }) => x + width / 2;

/**
 * @param {Scene} scene
 * @param {Ruler} ruler
 * @returns {Layout}
 */
export function layOut(scene, ruler) {
  const band = layBand(scene, ruler);
  const boxOf = (/** @type {Entity} */ { key }) => /** @type {Box} */ (band.boxes.get(key));
  /** @type {Layout} */
  const layout = { ...band, curves: [], omitted: {} };
  const sides = [
    { type: "person", edge: band.top, way: -1, depth: band.top - TOOLBAR - RIM },
    { type: "concept", edge: band.bottom, way: 1, depth: HEIGHT - band.bottom - RIM },
  ];
  for (const { type, edge, way, depth } of sides) {
    const facets = scene.facets.filter((facet) => facet.type === type);
    const wishes = facets.map(({ key, label, total, links }) => {
      const x = links.reduce((sum, resource) => sum + middle(boxOf(resource)), 0) / links.length;
      return { key, label, total, x, connections: links.length };
    });
    const labels = placeLabels(wishes, { left: MARGIN, right: WIDTH - MARGIN, depth }, ruler);
    for (const { key, label, left, out, width, height, size } of labels) {
      const y = way < 0 ? edge - out - height : edge + out;
      const font = { size, weight: 400, leading: height, lines: [label] };
      layout.boxes.set(key, { ...font, x: left, y, width, height });
    }
    layout.omitted[type] = (scene.omitted[type] ?? 0) + facets.length - labels.length;
    for (const facet of facets.filter(({ key }) => layout.boxes.has(key))) {
      for (const resource of facet.links) {
        const path = curve(boxOf(resource), boxOf(facet), edge, way);
        layout.curves.push({ facet, resource, path });
      }
    }
  }
  return layout;
}

/**
 * Straight out of the band, then in an S to the label's near edge.
 * @type {(card: Box, label: Box, edge: number, way: number) => string}
 */
function curve(card, label, edge, way) {
  const [x, toX] = [middle(card), middle(label)];
  const [y, toY] = way < 0 ? [card.y, label.y + label.height] : [card.y + card.height, label.y];
  const bend = (edge + toY) / 2;
  const points = [x, y, edge, x, bend, toX, bend, toX, toY].map((value) => value.toFixed(1));
  return `M${points[0]} ${points[1]}V${points[2]}C${points.slice(3).join(" ")}`;
}
