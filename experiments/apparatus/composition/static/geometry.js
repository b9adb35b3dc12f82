/** Rectangles in board coordinates. */

import { clamp } from "/static/runtime/numbers.js";

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x: number, y: number, width: number, height: number}} Rect */

/** @type {(rect: Rect) => Point} */
export const centre = (rect) => ({ x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 });

/** @type {(rect: Rect, point: Point) => boolean} */
export const holds = (rect, { x, y }) =>
  x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height;

/** @type {(a: Rect, b: Rect) => number} The area that both cover. */
export const overlap = (a, b) =>
  Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
  Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

/** @type {(rect: Rect, by: number) => Rect} */
export const grown = ({ x, y, width, height }, by) => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

/** @type {(a: Point, b: Point) => Rect} */
export const spanning = (a, b) => ({
  x: Math.min(a.x, b.x),
  y: Math.min(a.y, b.y),
  width: Math.abs(a.x - b.x),
  height: Math.abs(a.y - b.y),
});

/** @type {(rects: Rect[]) => Rect} */
export const bounds = (rects) =>
  spanning(
    { x: Math.min(...rects.map((r) => r.x)), y: Math.min(...rects.map((r) => r.y)) },
    {
      x: Math.max(...rects.map((r) => r.x + r.width)),
      y: Math.max(...rects.map((r) => r.y + r.height)),
    },
  );

/** @type {(rect: Rect, area: Rect) => Rect} The nearest place inside the area. */
export const movedInto = ({ x, y, width, height }, area) => ({
  x: clamp(x, area.x, area.x + area.width - width),
  y: clamp(y, area.y, area.y + area.height - height),
  width,
  height,
});

/**
 * Where a line from the centre towards a point leaves the rectangle.
 * @param {Rect} rect
 * @param {Point} towards
 * @returns {Point}
 */
export function exit(rect, towards) {
  const from = centre(rect);
  const [dx, dy] = [towards.x - from.x, towards.y - from.y];
  const share = Math.min(rect.width / 2 / Math.abs(dx), rect.height / 2 / Math.abs(dy), 1);
  return { x: from.x + dx * share, y: from.y + dy * share };
}

const SEARCH_STEP = 16;

/**
 * The place in an area where a rectangle covers least, and is then nearest to where it is now.
 * @param {Rect} rect
 * @param {Rect} area
 * @param {Rect[]} others
 * @param {Rect} [forbidden]
 * @returns {Rect | null}
 */
export function emptiestPlace({ x: wantedX, y: wantedY, width, height }, area, others, forbidden) {
  let [best, lowest] = [/** @type {Rect | null} */ (null), Infinity];
  for (let y = area.y; y + height <= area.y + area.height; y += SEARCH_STEP) {
    for (let x = area.x; x + width <= area.x + area.width; x += SEARCH_STEP) {
      const place = { x, y, width, height };
      if (forbidden && overlap(place, forbidden)) continue;
      const covered = others.reduce((sum, other) => sum + overlap(place, other), 0);
      const cost = covered + Math.hypot(x - wantedX, y - wantedY);
      if (cost < lowest) [best, lowest] = [place, cost];
    }
  }
  return best;
}

/** @type {(node: HTMLElement, rect: Rect) => void} */
export function position(node, { x, y, width, height }) {
  node.style.translate = `${x}px ${y}px`;
  node.style.width = `${width}px`;
  node.style.height = `${height}px`;
}
