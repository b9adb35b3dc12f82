/**
 * What participants read, in the study's language. A `{name}` in a message is a placeholder.
 * The catalogue comes inside the page, so it is in force before any module runs.
 */

/** @typedef {Record<string, string | number>} Values */
/** @typedef {Partial<Record<Intl.LDMLPluralRule, string>>} Forms */

/** @type {{language: string, strings: Record<string, string | Forms>}} */
const catalogue = JSON.parse(
  globalThis.document?.getElementById("catalogue")?.textContent ?? '{"language": "en", "strings": {}}',
);
const STRINGS = new Map(Object.entries(catalogue.strings));

/** The study's language. Around a replay or a picture, the page's own is English. */
export const LANGUAGE = catalogue.language;
/** For `Intl`. The English here is British, unless a study names another region. */
export const LOCALE = LANGUAGE === "en" ? "en-GB" : LANGUAGE;

const PLURALS = new Intl.PluralRules(LOCALE);
const NUMBER = new Intl.NumberFormat(LOCALE);
// Four digits stay together, since they may be a year or a size in pixels.
const VALUE = new Intl.NumberFormat(LOCALE, { useGrouping: "min2", maximumFractionDigits: 20 });

/** @param {number} value */
export const formatNumber = (value) => NUMBER.format(value);

/** @type {(text: string, values: Values) => string} */
const filled = (text, values) =>
  text.replace(/\{(\w+)\}/g, (whole, name) => {
    const value = Object.hasOwn(values, name) ? (values[name] ?? whole) : whole;
    return typeof value === "number" ? VALUE.format(value) : value;
  });

/**
 * @param {string} message
 * @param {Values} [values]
 */
export function gettext(message, values = {}) {
  const found = STRINGS.get(message);
  return filled(typeof found === "string" ? found : message, values);
}

/**
 * The form that fits `count`, which also fills `{count}`.
 * @param {string} one
 * @param {string} many
 * @param {number} count
 * @param {Values} [values]
 */
export function ngettext(one, many, count, values = {}) {
  const found = STRINGS.get(one);
  const form = typeof found === "object" ? (found[PLURALS.select(count)] ?? found.other) : found;
  return filled(form ?? (count === 1 ? one : many), { count, ...values });
}

/**
 * A sentence with elements in the placeholders that `gettext` was given no value for.
 * @template Part
 * @param {string} sentence
 * @param {(name: string) => Part} fill
 */
export const phrase = (sentence, fill) =>
  sentence.split(/\{(\w+)\}/).map((part, index) => (index % 2 ? fill(part) : part));
