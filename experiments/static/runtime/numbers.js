/** Arithmetic that `Math` lacks. */

/** @type {(value: number, low: number, high: number) => number} If the limits cross, `low` wins. */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * The first with the least finite cost.
 * @template T
 * @param {Iterable<T>} things
 * @param {(thing: T) => number} cost
 */
export function cheapest(things, cost) {
  let [best, least] = [/** @type {T | undefined} */ (undefined), Infinity];
  for (const thing of things) {
    const own = cost(thing);
    if (own < least) [best, least] = [thing, own];
  }
  return best;
}
