/** What participants read, in the study's language. A `{name}` in a message is a placeholder. */

/** @typedef {Record<string, string | number>} Values */

/**
 * @param {string} message
 * @param {Values} [values]
 */
export function gettext(message, values = {}) {
  return message.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
}

/**
 * The form that fits `count`, which also fills `{count}`.
 * @param {string} one
 * @param {string} many
 * @param {number} count
 * @param {Values} [values]
 */
export function ngettext(one, many, count, values = {}) {
  return gettext(count === 1 ? one : many, { count, ...values });
}
