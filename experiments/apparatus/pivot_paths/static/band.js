/**
 * The middle of the canvas (section 4.3): anchors, and between them groups of resources.
 *
 * Resources alternate above and below a spine, like two courses of bricks. Each has an x of its
 * own and room for a level title, and its curves pass through the joint in the other course.
 */

import { fit } from "./text.js";

/** @import { Entity, Group, Scene } from "./scene.js" */
/** @import { Ruler } from "./text.js" */

/**
 * @typedef {object} Box An element's place, and the font that it is set in.
 * @property {number} x The left edge.
 * @property {number} y The top edge.
 * @property {number} width
 * @property {number} height
 * @property {number} size
 * @property {number} weight
 * @property {number} leading
 * @property {string[]} lines
 */
/** @typedef {{left: number, right: number}} Span */

export const WIDTH = 1440;
export const HEIGHT = 780;
export const TOOLBAR = 52;
export const SPINE = (TOOLBAR + HEIGHT) / 2;
export const MARGIN = 18;

const JOINT = 10;
const SPINE_GAP = 14;
const WIDEST_STEP = 124;
const ROOMY_STEP = 104;
const EMPTY_STEPS = 1.3;
const ANCHOR_GAP = 8;
// What a card adds to its text: the padding, the border and the row of buttons.
const CARD = { width: 18, height: 31 };
const ANCHOR = { width: 22, height: 46 };
// Size means nothing among resources, so only a very long title is set smaller than its fellows.
const TITLE_STYLES = [
  { size: 14.5, leading: 18, weight: 400, most: 5 },
  { size: 13, leading: 15.5, weight: 400, most: 6 },
  { size: 12, leading: 14, weight: 400, most: 7 },
  { size: 11, leading: 12.5, weight: 400, most: 12 },
];
const ANCHOR_STYLES = [
  { size: 17, leading: 21, weight: 600, most: 3 },
  { size: 15, leading: 19, weight: 600, most: 7 },
  { size: 13, leading: 16, weight: 600, most: 10 },
  { size: 11, leading: 13, weight: 600, most: 18 },
];

/** @type {(group: Group) => number} Its width, in distances between neighbouring resources. */
const steps = ({ resources }) => (resources.length ? resources.length + 1 : EMPTY_STEPS);

/**
 * @param {Scene} scene
 * @param {Ruler} ruler
 */
export function layBand({ anchors, groups }, ruler) {
  const anchorWidth = anchors.length > 1 ? 130 : anchors[0].type === "resource" ? 204 : 156;
  const taken = anchors.length * (anchorWidth + 2 * ANCHOR_GAP);
  const units = groups.reduce((sum, group) => sum + steps(group), 0);
  const step = Math.min(WIDEST_STEP, (WIDTH - 2 * MARGIN - taken) / units);
  /** @type {Map<string, Box>} */
  const boxes = new Map();
  /** @type {Span[]} */
  const spans = [];
  let x = (WIDTH - taken - units * step) / 2;

  /** @param {Entity} anchor */
  const addAnchor = ({ key, label }) => {
    const font = fit(label, anchorWidth - ANCHOR.width, ANCHOR_STYLES.slice(anchors.length - 1), ruler);
    const height = font.lines.length * font.leading + ANCHOR.height;
    boxes.set(key, { ...font, x: x + ANCHOR_GAP, y: SPINE - height / 2, width: anchorWidth, height });
    x += anchorWidth + 2 * ANCHOR_GAP;
  };
  /** @param {Group} group */
  const addGroup = (group) => {
    const width = 2 * step - JOINT;
    const styles = TITLE_STYLES.slice(step < ROOMY_STEP ? 1 : 0);
    group.resources.forEach(({ key, label }, index) => {
      const font = fit(label, width - CARD.width, styles, ruler);
      const height = font.lines.length * font.leading + CARD.height;
      const y = index % 2 ? SPINE + SPINE_GAP : SPINE - SPINE_GAP - height;
      boxes.set(key, { ...font, x: x + index * step + JOINT / 2, y, width, height });
    });
    spans.push({ left: x, right: (x += steps(group) * step) });
  };

  // A lone facet leads its one group. Otherwise anchors stand between groups.
  if (groups.length === 1) addAnchor(anchors[0]);
  groups.forEach((group, index) => {
    if (index) addAnchor(anchors[index - 1]);
    addGroup(group);
  });
  const all = [...boxes.values()];
  return {
    boxes,
    spans,
    top: Math.min(...all.map(({ y }) => y)),
    bottom: Math.max(...all.map(({ y, height }) => y + height)),
  };
}
