/** The parts of the pages between tasks. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Child } from "../runtime/dom.js" */

/**
 * What a step's page is given. It resolves to the server's description of the next step.
 * @typedef {object} Visit
 * @property {string} token
 * @property {Json} step
 * @property {(extra?: Json) => Promise<Json>} complete Complete this step.
 * @property {() => Promise<Json>} refresh Ask where the participant is now.
 * @property {(message: string) => void} announce Say something at the top of the next page.
 */

/**
 * Put a card in place of the last one, and take a screen reader to it.
 * @param {string} kind
 * @param {...Child} children
 */
export function showSheet(kind, ...children) {
  const sheet = html("section", { class: `card sheet ${kind}`, tabindex: -1 }, ...children);
  document.getElementById("step")?.replaceChildren(sheet);
  scrollTo(0, 0);
  sheet.focus({ preventScroll: true });
  return sheet;
}

/**
 * The server makes the markup from the researcher's Markdown, in which any HTML stays text.
 * @param {string} markup
 * @param {string} [heading] For text that does not begin with a heading of its own.
 */
export function prose(markup, heading) {
  const { body } = new DOMParser().parseFromString(markup, "text/html");
  const title = heading && !body.querySelector("h1") && html("h1", {}, heading);
  return html("div", { class: "prose" }, title, ...body.childNodes);
}

/** @param {...Child} children */
export const actions = (...children) => html("div", { class: "actions" }, ...children);

/** @param {string} label */
export const primary = (label) => html("button", { class: "button primary" }, label);

/**
 * Wait for a click. The second half of a double click is not one: it was meant for the page before.
 * @param {HTMLButtonElement} button
 * @param {() => boolean} [ready]
 * @returns {Promise<void>}
 */
export function clicked(button, ready = () => true) {
  return new Promise((resolve) => {
    button.onclick = (event) => {
      if (event.detail > 1 || !ready()) return;
      button.disabled = true;
      resolve();
    };
  });
}

/**
 * Text to keep, with a button that copies it.
 * @param {string} label
 * @param {string} value
 * @param {string} kind
 */
export function copyable(label, value, kind) {
  const text = html("output", { class: kind, "aria-label": label }, value);
  const button = html("button", { class: "button", "aria-live": "polite" }, gettext("Copy"));
  button.onclick = async () => {
    getSelection()?.selectAllChildren(text);
    try {
      await navigator.clipboard.writeText(value);
      button.textContent = gettext("Copied");
    } catch {
      button.textContent = gettext("Selected");
    }
  };
  return html("div", { class: "copyable" }, text, button);
}
