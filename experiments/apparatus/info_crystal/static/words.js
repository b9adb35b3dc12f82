/** The names of a query's parts. */

import { html } from "/static/runtime/dom.js";
import { formatNumber, gettext, LANGUAGE, LOCALE, ngettext } from "/static/runtime/words.js";

import { holds, range } from "./algebra.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Criterion, Query } from "./query.js" */

const DECIMAL = new Intl.NumberFormat(LOCALE, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const ALL = new Intl.ListFormat(LANGUAGE, { type: "conjunction" });
const ANY = new Intl.ListFormat(LANGUAGE, { type: "disjunction" });

/** @type {(place: number) => string} */
export const letter = (place) => "ABCDEF"[place];

/** @type {(place: number) => HTMLElement} An input's letter on its colour. */
export const mark = (place) => html("span", { class: `mark tint-${place}` }, letter(place));

/** @type {(count: number | undefined) => string} */
export const figure = (count) => (count === undefined ? "…" : formatNumber(count));

/** @type {(value: number) => string} */
export const decimal = (value) => DECIMAL.format(value).replace("-", "−");

/** @type {(count: number | undefined) => string} */
export const results = (count) =>
  count === undefined
    ? gettext("Searching…")
    : ngettext("{number} result", "{number} results", count, { number: figure(count) });

/** @type {(query: Query, id: string) => string} */
export function nameOf(query, id) {
  const criterion = query.criteria.get(id);
  if (!criterion) return gettext("Crystal {number}", { number: id.slice(1) });
  const { text, like } = criterion;
  if (like !== undefined) return gettext("Like “{title}”", { title: text });
  return /^(?:person|concept)=("[^"]+")$/.exec(text)?.[1] ?? text;
}

/** @type {(config: Json) => Record<string, string>} */
export const fields = ({ words }) => ({
  any: gettext("Anywhere"),
  title: gettext("In the title"),
  abstract: gettext("In the abstract"),
  concept: gettext("In the {concepts}", words),
  person: gettext("Among the {people}", words),
  venue: gettext("In the {venue}", words),
});

/** @type {() => Record<string, string>} */
export const matches = () => ({
  stemmed: gettext("Any word form"),
  exact: gettext("Exact words"),
  phrase: gettext("Exact phrase"),
  near: gettext("Close together"),
});

/** @type {(criterion: Criterion, config: Json) => string} How it searches, if not as usual. */
export const manner = ({ field, match }, config) =>
  [field !== "any" && fields(config)[field], match !== "stemmed" && matches()[match]]
    .filter(Boolean)
    .join(" · ");

/** @type {(icon: number, inputs: number, name: (place: number) => string) => string} */
export function meaning(icon, inputs, name) {
  /** @type {(wanted: boolean) => string[]} */
  const names = (wanted) =>
    range(inputs)
      .filter((i) => holds(icon, i) === wanted)
      .map(name);
  const values = { these: ALL.format(names(true)), those: ANY.format(names(false)) };
  return values.those
    ? gettext("Matches {these} but not {those}", values)
    : gettext("Matches {these}", values);
}

/** @type {(action: string, attributes: Json, ...children: (Node | string | false)[]) => HTMLElement} */
export const button = (action, attributes, ...children) =>
  html(
    "button",
    { type: "button", "data-act": action, "data-key": action, ...attributes },
    ...children,
  );
