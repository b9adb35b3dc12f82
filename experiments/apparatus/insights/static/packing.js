/** Gives each group a disc, and its label a box, as near to its place as there is room. */

import { clamp } from "/static/runtime/numbers.js";

export const FIELD = { width: 806, height: 588 };
export const LABEL_HEIGHT = 32;
const CELL = 6;
const [COLUMNS, ROWS] = [Math.floor(FIELD.width / CELL), Math.floor(FIELD.height / CELL)];

/** @typedef {{x: number, y: number, radius: number, label: number}} Disc `label` is a width, or 0. */

/** @type {Int32Array | undefined} */
let rings;

/** Steps across and down to every cell that could be in the field, in rings from the middle. */
function outwards() {
  /** @type {number[][]} */
  const byDistance = Array.from({ length: 2 * (COLUMNS + ROWS) + 1 }, () => []);
  for (let dy = -ROWS; dy <= ROWS; dy++) {
    for (let dx = -COLUMNS; dx <= COLUMNS; dx++) {
      byDistance[Math.round(2 * Math.sqrt(dx * dx + dy * dy))].push(dx, dy);
    }
  }
  return Int32Array.from(byDistance.flat());
}

/** @param {Disc} disc The cells that it covers, from the one at its centre. */
function footprint({ radius, label }) {
  const reach = radius / CELL;
  const side = Math.floor(Math.max(reach, label / 2 / CELL) + 0.5);
  const [up, down] = [Math.floor(reach + 0.5 + (label && LABEL_HEIGHT / CELL)), Math.floor(reach + 0.5)];
  /** @type {number[]} */
  const cells = [];
  for (let dy = -up; dy <= down; dy++) {
    for (let dx = -side; dx <= side; dx++) {
      const labelled = label && dy <= 1 - reach && Math.abs(dx) <= label / 2 / CELL + 0.5;
      if (labelled || Math.sqrt(dx * dx + dy * dy) <= reach + 0.45) cells.push(dy * COLUMNS + dx);
    }
  }
  // From both ends at once, so that a place that is taken shows up early.
  return { cells: cells.map((_, i) => cells[i % 2 ? cells.length - 1 - (i >> 1) : i >> 1]), side, up, down };
}

/**
 * Move the discs, in order, to the nearest free places. Tell whether all found one.
 * @param {Disc[]} discs
 */
export function pack(discs) {
  const steps = (rings ??= outwards());
  const taken = new Uint8Array(COLUMNS * ROWS);
  /** @type {Map<string, ReturnType<typeof footprint>>} Most groups are small, and of a few sizes. */
  const footprints = new Map();
  return discs.every((disc) => {
    const size = `${disc.radius} ${disc.label}`;
    const covered = footprints.get(size) ?? footprint(disc);
    footprints.set(size, covered);
    const { cells, side, up, down } = covered;
    const column = clamp(Math.floor(disc.x / CELL), side, COLUMNS - 1 - side);
    const row = clamp(Math.floor(disc.y / CELL), up, ROWS - 1 - down);
    for (let step = 0; step < steps.length; step += 2) {
      const x = column + steps[step];
      const y = row + steps[step + 1];
      if (x < side || x >= COLUMNS - side || y < up || y >= ROWS - down) continue;
      const centre = y * COLUMNS + x;
      let free = 0;
      while (free < cells.length && !taken[centre + cells[free]]) free++;
      if (free < cells.length) continue;
      for (const cell of cells) taken[centre + cell] = 1;
      [disc.x, disc.y] = [(x + 0.5) * CELL, (y + 0.5) * CELL];
      return true;
    }
    return false;
  });
}
