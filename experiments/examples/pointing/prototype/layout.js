/** Where the circles stand, and which of them a cursor would select. */

const CENTRE = { x: 640, y: 335 };
const RING = 270;
const GAP = 44;
const CIRCLES = 64;

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const toEdge = (point, circle) => distance(point, circle) - circle.r;

/**
 * The targets come first, in order, each across a ring from the last. So all conditions have the
 * same distances and sizes, and only the ring's turn and the other circles follow from the seed.
 */
export function makeCircles(targets, random) {
  const places = (targets + 1) | 1;
  const turn = 2 * Math.PI * random();
  const circles = Array.from({ length: targets + 1 }, (_, index) => {
    const angle = turn + (Math.PI * index * (places + 1)) / places;
    const [x, y] = [CENTRE.x + RING * Math.cos(angle), CENTRE.y + RING * Math.sin(angle)];
    return { x: Math.round(x), y: Math.round(y), r: [22, 12, 17][index % 3] };
  });
  for (let tries = 0; circles.length < CIRCLES && tries < 2000; tries++) {
    const [x, y, r] = [50 + 1180 * random(), 45 + 580 * random(), 11 + 13 * random()].map(Math.round);
    if (circles.every((other) => toEdge({ x, y }, other) > r + GAP)) circles.push({ x, y, r });
  }
  return circles;
}

/** `index` is the circle that a press at this point selects, or -1. `radius` is the cursor's. */
export function aim(circles, point, reach) {
  const gaps = circles.map((circle) => toEdge(point, circle));
  const [nearest, next] = gaps.toSorted((a, b) => a - b);
  const index = gaps.indexOf(nearest);
  const radius = Math.min(reach, nearest + 2 * circles[index].r, next);
  return { index: nearest <= reach ? index : -1, radius: reach > RING ? Math.max(radius, 0) : reach };
}
