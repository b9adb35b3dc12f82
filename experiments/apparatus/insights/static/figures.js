/** The figures that an insight states. The server works them out again, in `figures.py`. */

/** @typedef {(number | null)[]} Column */
/** @typedef {Record<string, number | null>} Figures */

/**
 * @typedef {object} Template
 * @property {string} name
 * @property {[number, number]} items The fewest and the most.
 * @property {[number, number]} dimensions
 * @property {string[]} figures
 * @property {boolean} [paired] It speaks of its two dimensions together.
 * @property {boolean} [versus] Two items are set against each other, not against the rest.
 * @property {string} [label] A study's own template has its own words.
 * @property {string} [text]
 */

/** @type {(count: number, range: [number, number]) => boolean} */
export const inRange = (count, [fewest, most]) => fewest <= count && count <= most;

/**
 * The template's figures for each column, or null if it does not fit. No rows means all.
 * @param {Template} template
 * @param {Column[]} columns
 * @param {number[]} rows
 * @returns {Figures[] | null}
 */
export function figuresOf(template, columns, rows) {
  if (!inRange(rows.length, template.items) || !inRange(columns.length, template.dimensions)) {
    return null;
  }
  const everyone = [...columns[0].keys()];
  let chosen = rows.length ? rows : everyone;
  const taken = new Set(chosen);
  let others = everyone.filter((row) => !taken.has(row));
  if (template.versus && rows.length === 2) [chosen, others] = [[rows[0]], [rows[1]]];
  if (template.paired) chosen = chosen.filter((row) => columns.every((it) => it[row] !== null));
  const found = (template.paired ? [columns[0]] : columns).map((it) => summary(it, chosen, others));
  if (template.paired) found[0].r = pearson(present(columns[0], chosen), present(columns[1], chosen));
  const stated = found.map((it) =>
    Object.fromEntries(template.figures.map((name) => [name, Number.isFinite(it[name]) ? it[name] : null])),
  );
  return stated.some((it) => it[template.figures[0]] === null) ? null : stated;
}

/** @type {(column: Column, chosen: number[], others: number[]) => Figures} */
function summary(column, chosen, others) {
  const [ours, theirs] = [present(column, chosen), present(column, others)];
  if (!ours.length) return {};
  const every = column.filter((value) => value !== null);
  const sorted = ours.toSorted((a, b) => a - b);
  const [n, average, rest] = [ours.length, mean(ours), mean(theirs)];
  return {
    n,
    mean: average,
    median: (sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2,
    min: sorted[0],
    max: sorted[n - 1],
    sum: sum(ours),
    sd: sd(ours),
    rank: 1 + every.filter((value) => value > sorted[n - 1]).length,
    last_rank: 1 + every.filter((value) => value > sorted[0]).length,
    of: every.length,
    others_mean: rest,
    difference: average - rest,
    ratio: average / rest,
    z: (average - rest) / sd(theirs),
  };
}

/** @type {(xs: number[], ys: number[]) => number} */
function pearson(xs, ys) {
  const [mx, my, sx, sy] = [mean(xs), mean(ys), sd(xs), sd(ys)];
  if (xs.length < 3 || !(sx > 0 && sy > 0 && Number.isFinite(sx + sy))) return NaN;
  const total = sum(xs.map((x, i) => ((x - mx) / sx) * ((ys[i] - my) / sy)));
  return Math.max(-1, Math.min(1, total / (xs.length - 1)));
}

/** @type {(column: Column, rows: number[]) => number[]} */
const present = (column, rows) => rows.map((row) => column[row]).filter((value) => value !== null);

/** @type {(values: number[]) => number} */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** @type {(values: number[]) => number} */
export const mean = (values) => sum(values) / values.length;

/** @type {(values: number[]) => number} */
export function sd(values) {
  if (values.length < 2) return NaN;
  if (values.every((value) => value === values[0])) return 0;
  const average = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - average) ** 2)) / (values.length - 1));
}
