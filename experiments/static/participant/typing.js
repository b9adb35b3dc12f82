/** The items that are answered by typing: numbers and text. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Control } from "./form.js" */

const LARGEST = 1e15;

/** @param {string} key */
const labelled = (key) => ({ "aria-labelledby": key, "aria-describedby": `${key}-notes`, autocomplete: "off" });

/**
 * A decimal comma will do. "1,000" could be either of two numbers, so it is none.
 * @param {string} typed
 */
function readNumber(typed) {
  const text = typed.normalize("NFKC").trim().replace("−", "-");
  const clear = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)$/.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text);
  return clear ? Number(text.replace(",", ".")) : NaN;
}

/** @type {(item: Json, key: string, draft: any) => Control} */
export function number({ min = -Infinity, max = Infinity, whole, unit }, key, draft) {
  // Phones' number pads have no minus sign.
  const inputmode = min >= 0 && (whole ? "numeric" : "decimal");
  const input = html("input", { class: "field", inputmode, value: draft, ...labelled(key) });
  const answer = () => (input.value.trim() ? readNumber(input.value) : null);
  if (unit) input.setAttribute("aria-labelledby", `${key} ${key}-unit`);
  return {
    element: html("div", { class: "amount" }, input, html("span", { id: `${key}-unit` }, unit)),
    draft: () => input.value,
    answer,
    problem() {
      const value = answer();
      if (value === null) return null;
      if (!(Math.abs(value) < LARGEST)) return gettext("Please write a number in digits, like 1200.");
      if (whole && value % 1) return gettext("Please write a whole number.");
      if (value < min) return gettext("Please write a number of at least {min}.", { min });
      return value > max ? gettext("Please write a number of at most {max}.", { max }) : null;
    },
  };
}

/** @type {(item: Json, key: string, draft: any) => Control} */
export function text({ min = 0, max, long }, key, draft) {
  const element = html(long ? "textarea" : "input", { class: "field", rows: long && 4, ...labelled(key) });
  element.value = draft ?? "";
  return {
    element,
    draft: () => element.value,
    answer: () => element.value.trim() || null,
    problem() {
      const count = [...element.value.trim()].length;
      if (count > max) return gettext("Please use at most {max} characters. You have {count}.", { max, count });
      if (!count || count >= min) return null;
      return gettext("Please use at least {min} characters. You have {count}.", { min, count });
    },
  };
}
