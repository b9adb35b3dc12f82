/** One crystal's icons and selection. An icon is a number whose bit i says that input i holds. */

/**
 * `tree.py` is the twin of this record and of `selectionOf`.
 * @typedef {object} Crystal
 * @property {"crystal"} kind
 * @property {string[]} inputs
 * @property {number[]} weights
 * @property {number[]} selected It counts while `by` is "icons".
 * @property {number} threshold
 * @property {"icons" | "threshold"} by
 * @property {boolean} continuous
 */

/** @type {Crystal} */
export const EMPTY = {
  kind: "crystal",
  inputs: [],
  weights: [],
  selected: [],
  threshold: 0,
  by: "icons",
  continuous: false,
};

/** @type {(count: number) => number[]} */
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** @type {(inputs: number) => number[]} */
export const iconsOf = (inputs) => range(2 ** inputs).slice(1);

/** @type {(icon: number, place: number) => boolean} */
export const holds = (icon, place) => Boolean((icon >> place) & 1);

/** @type {(icon: number) => number[]} The inputs that it satisfies. Their number is its rank. */
export const placesOf = (icon) => range(32 - Math.clz32(icon)).filter((i) => holds(icon, i));

/** @type {(icon: number, inputs: number) => number[]} */
export const vectorOf = (icon, inputs) => range(inputs).map((i) => (holds(icon, i) ? 1 : -1));

/** @type {(value: number) => number} Whole numbers make a tie with the threshold exact. */
const hundredths = (value) => Math.round(value * 100);

/** @type {(weights: number[], vector: number[]) => number} Section 2.3's dot product, over N. */
export const relevance = (weights, vector) =>
  weights.reduce((sum, weight, i) => sum + hundredths(weight) * hundredths(vector[i]), 0) /
  (10_000 * weights.length);

/** @type {(crystal: Crystal, vector: number[]) => boolean} */
export const passes = ({ weights, threshold }, vector) =>
  relevance(weights, vector) > hundredths(threshold) / 100;

/** @type {(crystal: Crystal) => number[]} */
export function selectionOf(crystal) {
  const n = crystal.inputs.length;
  if (crystal.by === "icons") return crystal.selected;
  return iconsOf(n).filter((icon) => passes(crystal, vectorOf(icon, n)));
}

/** @type {(crystal: Crystal, wanted: (icon: number, selected: boolean) => boolean) => Crystal} */
export function select(crystal, wanted) {
  const before = new Set(selectionOf(crystal));
  const selected = iconsOf(crystal.inputs.length).filter((icon) => wanted(icon, before.has(icon)));
  return { ...crystal, selected, by: "icons" };
}

/** @type {(crystal: Crystal, icon: number) => Crystal} */
export const toggle = (crystal, icon) => select(crystal, (it, on) => (it === icon ? !on : on));

/** @type {(crystal: Crystal, place: number, op: string) => Crystal} `op`: "or", "and" or "not". */
export const combine = (crystal, place, op) =>
  select(crystal, (icon, on) =>
    op === "or" ? on || holds(icon, place) : on && holds(icon, place) === (op === "and"),
  );

/** @type {(crystal: Crystal, id: string) => Crystal} Each selected icon splits into two. */
export function withInput(crystal, id) {
  const { inputs, weights, selected } = crystal;
  return {
    ...crystal,
    inputs: [...inputs, id],
    weights: [...weights, 1],
    selected: [...selected, ...selected.map((icon) => icon | (1 << inputs.length))],
  };
}

/** @type {(crystal: Crystal, place: number) => Crystal} A merged icon is selected if a half was. */
export function withoutInput(crystal, place) {
  const below = (1 << place) - 1;
  const merged = new Set(crystal.selected.map((icon) => (icon & below) | ((icon >> 1) & ~below)));
  return {
    ...crystal,
    inputs: crystal.inputs.toSpliced(place, 1),
    weights: crystal.weights.toSpliced(place, 1),
    selected: iconsOf(crystal.inputs.length - 1).filter((icon) => merged.has(icon)),
  };
}
