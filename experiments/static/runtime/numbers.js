/** Arithmetic that `Math` lacks. */

/** @type {(value: number, low: number, high: number) => number} If the limits cross, `low` wins. */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
