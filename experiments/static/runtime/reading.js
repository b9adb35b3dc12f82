/** Reading a state. It comes from a browser, so any part of it may be junk. */

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(value: unknown) => Record<string, any>} */
export const asObject = (value) => (isObject(value) ? value : {});

/** @type {(value: unknown) => any[]} */
export const asList = (value) => (Array.isArray(value) ? value : []);

/** @type {(value: unknown) => string} */
export const asText = (value) => (typeof value === "string" ? value : "");

/** @type {(value: unknown) => string[]} */
export const asTexts = (value) => asList(value).filter((it) => typeof it === "string");

/** @type {(value: unknown, otherwise: number) => number} */
export const asNumber = (value, otherwise) => (Number.isFinite(value) ? Number(value) : otherwise);

/** @type {<T>(value: any, choices: readonly T[]) => T} The first, unless it is one of them. */
export const oneOf = (value, choices) => (choices.includes(value) ? value : choices[0]);
