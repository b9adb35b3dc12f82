/** Small controls. Each names its action in `data-act`; only a running task listens for them. */

import { html } from "/static/runtime/dom.js";

/** @import { Attributes, Child } from "/static/runtime/dom.js" */

/** @type {(act: string, arg: string | number | null, attributes: Attributes, ...children: Child[]) => HTMLElement} */
export const button = (act, arg, attributes, ...children) =>
  html("button", { type: "button", "data-act": act, "data-arg": arg, ...attributes }, ...children);

/** @type {(act: string, arg: string | number, on: boolean, attributes: Attributes, ...children: Child[]) => HTMLElement} */
export const toggle = (act, arg, on, attributes, ...children) =>
  button(act, arg, { "aria-pressed": String(on), ...attributes }, ...children);

/**
 * @param {string} act
 * @param {[string, string][]} options Each value, with its words.
 * @param {string} value
 * @param {Attributes} [attributes]
 */
export function choice(act, options, value, attributes = {}) {
  const listed = options.map(([it, words]) => html("option", { value: it, selected: it === value }, words));
  return html("select", { "data-act": act, ...attributes }, ...listed);
}

/**
 * @param {string} act
 * @param {string} value
 * @param {Attributes} attributes With `rows` it has several lines.
 */
export function entry(act, value, attributes) {
  const input = html(attributes.rows ? "textarea" : "input", {
    "data-act": act,
    dir: "auto",
    autocomplete: "off",
    ...attributes,
  });
  input.value = value;
  return input;
}

/** @type {(act: string, arg: string | null, value: number, range: number[], attributes?: Attributes) => HTMLElement} */
export const slider = (act, arg, value, [min, max, step], attributes = {}) =>
  html("input", { type: "range", min, max, step, value, "data-act": act, "data-arg": arg, ...attributes });

/** @type {(act: string, arg: string | number, checked: boolean, ...children: Child[]) => HTMLElement} */
export const tick = (act, arg, checked, ...children) =>
  html(
    "label",
    { class: "tick" },
    html("input", { type: "checkbox", checked, "data-act": act, "data-arg": arg }),
    ...children,
  );

/** @type {(words: string, control: Child) => HTMLElement} */
export const labelled = (words, control) =>
  html("label", { class: "labelled" }, html("span", {}, words), control);

/** @type {(name: string, label: string, ...children: Child[]) => HTMLElement} Its position is logged. */
export const scroller = (name, label, ...children) =>
  html(
    "div",
    {
      class: "scroller",
      "data-key": name,
      "data-scroll": name,
      tabindex: 0,
      role: "group",
      "aria-label": label,
    },
    ...children,
  );

/** @type {(...lines: string[]) => HTMLElement} */
export const empty = (...lines) => html("div", { class: "empty" }, ...lines.map((it) => html("p", {}, it)));

/** @type {(text: string, attributes?: Attributes) => HTMLElement} Someone's words, in any script. */
export const words = (text, attributes = {}) => html("bdi", attributes, text);

/**
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Record<string, string | number>} style A number is in pixels.
 */
export function styled(element, style) {
  for (const [name, value] of Object.entries(style)) {
    element.style.setProperty(name, typeof value === "number" ? `${Math.round(value * 10) / 10}px` : value);
  }
  return element;
}

/** @type {<T>(list: T[], value: T) => T[]} */
export const toggled = (list, value) =>
  list.includes(value) ? list.filter((it) => it !== value) : [...list, value];
