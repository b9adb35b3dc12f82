/** What things are called, and how numbers and times are written. */

import { gettext, LANGUAGE } from "/static/runtime/words.js";

/** @type {() => Record<string, string>} */
export const typeNames = () => ({
  cluster: gettext("Cluster"),
  outlier: gettext("Outlier"),
  rank: gettext("Rank"),
  correlation: gettext("Correlation"),
  difference: gettext("Difference"),
  hypothesis: gettext("Hypothesis"),
});

/** @type {() => Record<string, string>} */
export const kindNames = () => ({
  tag: gettext("Tags"),
  dimension: gettext("Dimensions"),
  item: gettext("Items"),
  type: gettext("Types"),
  author: gettext("Authors"),
  hypothesis: gettext("Hypotheses"),
  table: gettext("Tables"),
  data: gettext("Data values"),
});

/** @type {() => Record<string, string>} */
export const viewNames = () => ({
  clusters: gettext("Clusters"),
  cloud: gettext("Cloud"),
  table: gettext("Table"),
  regions: gettext("Regions"),
  list: gettext("Insights"),
  data: gettext("Data"),
});

/** @type {Map<string, any>} Making a formatter takes a hundred times as long as using one. */
const formats = new Map();

/** @type {(Format: any, options: object) => {format: (value: number) => string}} */
function formatter(Format, options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Format(LANGUAGE, options));
  return formats.get(key);
}

/** @param {unknown} value */
export function number(value) {
  if (typeof value !== "number") return "–";
  const size = Math.abs(value);
  const digits =
    size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: size < 10 ? 3 : 4 };
  const extreme = size >= 1e12 || (size > 0 && size < 1e-5);
  return formatter(Intl.NumberFormat, extreme ? { notation: "scientific" } : digits).format(value);
}

/** @param {number} share */
export const percent = (share) => formatter(Intl.NumberFormat, { style: "percent" }).format(share);

const DAY = 86_400_000;
const MOMENT = { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit", hourCycle: "h23" };

/** @param {number} at Nothing for an insight that was imported without a time. */
export function moment(at) {
  if (at < 30 * DAY) return "";
  return formatter(
    Intl.DateTimeFormat,
    Date.now() - at > 330 * DAY ? { dateStyle: "medium" } : MOMENT,
  ).format(at);
}

/**
 * A name as a label. Long ones often differ only at their ends, so words go from the middle.
 * @param {string} name
 * @param {number} most
 */
export function shortened(name, most) {
  const text = name.replaceAll("_", " ");
  if (text.length <= most) return text;
  const [first, ...rest] = text.split(" ");
  // Without its neighbour a last word can mislead, as the citizen of "non citizen" would.
  const roomy = first.length <= most * 0.4 && first.length + 3 + rest.slice(-2).join(" ").length <= most;
  const head = roomy ? `${first} ` : "";
  while (rest.length && head.length + 2 + rest.join(" ").length > most) rest.shift();
  return rest.length ? `${head}… ${rest.join(" ")}` : `${[...text].slice(0, most - 1).join("")}…`;
}
