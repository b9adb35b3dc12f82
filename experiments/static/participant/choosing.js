/** The items that are answered by choosing: scales, choices, rankings and paired comparisons. */

import { html } from "../runtime/dom.js";
import { gettext, ngettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Control } from "./form.js" */
/** @typedef {{value: number, text: string}} Option */

/**
 * @param {"radio" | "checkbox"} type
 * @param {string} name
 * @param {number} value
 * @param {boolean} checked
 */
const box = (type, name, value, checked) => html("input", { type, name, value, checked });

/** @param {HTMLElement} element */
const ticked = (element) =>
  [...element.querySelectorAll("input")].filter((it) => it.checked).map((it) => Number(it.value));

/**
 * @param {HTMLElement} element
 * @returns {Control}
 */
function oneOf(element) {
  const answer = () => ticked(element)[0] ?? null;
  return { element, draft: answer, answer, clear: () => untick(element) };
}

/** @param {HTMLElement} element */
function untick(element) {
  for (const input of element.querySelectorAll("input")) input.checked = false;
}

/** @type {(item: Json, key: string, draft: any) => Control} */
export function likert({ scale: { min, max, step, labels } }, key, draft) {
  const count = (max - min) / step + 1;
  const everyPoint = labels.length === count;
  const ends = new Map(everyPoint ? [] : [[0, labels[0]], [count - 1, labels[1]]]);
  const points = Array.from({ length: count }, (_, index) => {
    const value = min + index * step;
    const end = ends.get(index) && html("span", { class: "visually-hidden" }, `, ${ends.get(index)}`);
    const text = (everyPoint && labels[index]) || String(value);
    return html("label", {}, box("radio", key, value, draft === value), html("span", {}, text, end));
  });
  const kind = everyPoint ? "worded" : count > 11 ? "fine" : "";
  const words = [...ends.values()].filter(Boolean).map((text) => html("span", {}, text));
  return oneOf(
    html(
      "div",
      {},
      html("div", { class: `points ${kind}` }, ...points),
      html("div", { class: "ends", "aria-hidden": "true" }, ...words),
    ),
  );
}

/** @type {(item: Json, key: string, draft: any) => Control} */
export function choice({ options, multiple, min, max }, key, draft) {
  const rows = /** @type {Option[]} */ (options).map(({ value, text }) => {
    const input = box(multiple ? "checkbox" : "radio", key, value, [draft].flat().includes(value));
    return html("label", {}, input, text);
  });
  const element = html("div", { class: "choices stacked" }, ...rows);
  if (!multiple) return oneOf(element);
  const guide = howMany(min, max);
  const draftOf = () => ticked(element);
  const outside = (/** @type {number} */ count) => count < (min ?? 1) || count > (max ?? Infinity);
  return {
    element,
    guide,
    draft: draftOf,
    answer: () => (draftOf().length ? draftOf() : null),
    problem: () => (draftOf().length && outside(draftOf().length) ? guide : null),
  };
}

/**
 * @param {number | undefined} min
 * @param {number | undefined} max
 */
function howMany(min, max) {
  if (min && min === max) return gettext("Choose {count}.", { count: min });
  if (min && max) return gettext("Choose from {min} to {max}.", { min, max });
  if (min) return gettext("Choose at least {min}.", { min });
  return max ? gettext("Choose up to {max}.", { max }) : gettext("Choose all that apply.");
}

/**
 * Nothing is ranked at first, so the order on the page is never taken for an answer.
 * @type {(item: Json, key: string, draft: any) => Control}
 */
export function ranking({ options }, _key, draft) {
  /** @type {number[]} */
  let order = draft ?? [];
  const said = html("span", { class: "visually-hidden", role: "status" });
  const rows = /** @type {Option[]} */ (options).map(({ value, text }) => {
    const rank = html("span", { class: "rank" });
    const button = html("button", { type: "button" }, rank, text);
    button.onclick = () => {
      order = order.includes(value) ? order.filter((it) => it !== value) : [...order, value];
      said.textContent = order.includes(value)
        ? gettext("{option} is number {rank}.", { option: text, rank: order.length })
        : gettext("{option} is not ranked.", { option: text });
      draw();
      button.dispatchEvent(new Event("input", { bubbles: true }));
    };
    return { value, rank, button };
  });
  const draw = () => {
    for (const { value, rank, button } of rows) {
      button.ariaPressed = String(order.includes(value));
      rank.textContent = String(order.indexOf(value) + 1 || "");
    }
  };
  draw();
  return {
    element: html("div", { class: "choices stacked" }, ...rows.map((row) => row.button), said),
    guide: gettext("Choose them in order, starting with number 1. Choose one again to take it back."),
    draft: () => order,
    answer: () => (order.length ? order : null),
    problem: () => {
      const left = order.length && rows.length - order.length;
      return left ? ngettext("Please rank the last one too.", "Please rank the other {count} too.", left) : null;
    },
    clear() {
      order = [];
      draw();
    },
  };
}

/** @type {(item: Json, key: string, draft: any) => Control} */
export function pairs({ options, pairs, order }, key, draft) {
  const rows = /** @type {number[][]} */ (pairs).map((pair, index) => {
    const name = gettext("Pair {number} of {count}", { number: order.indexOf(index) + 1, count: pairs.length });
    const sides = pair.map((value) => {
      const input = box("radio", `${key}-${index}`, value, draft?.[index] === value);
      return html("label", {}, input, options[value - 1].text);
    });
    return html("div", { class: "choices pair", role: "radiogroup", "aria-label": name }, ...sides);
  });
  const shown = /** @type {number[]} */ (order).map((index) => rows[index]);
  const element = html("div", {}, ...shown);
  const chosen = () => rows.map((row) => ticked(row)[0] ?? null);
  const open = () => shown.filter((row) => !ticked(row).length);
  return {
    element,
    guide: gettext("Choose one in each row."),
    draft: chosen,
    answer: () => (open().length < rows.length ? chosen() : null),
    problem: () => {
      const left = open().length % rows.length;
      return left ? ngettext("One row has no answer.", "{count} rows have no answer.", left) : null;
    },
    gap: () => open()[0],
    clear: () => untick(element),
  };
}
