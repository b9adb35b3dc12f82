/** The place under a form where its work shows: a bar while it runs, and why if it fails. */

import { Failure } from "../requests.js";
import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";

/** @typedef {(label: string, share?: number) => void} Show */

/**
 * @param {HTMLElement} place
 * @returns {Show}
 */
export function progressIn(place) {
  const words = html("span", { role: "status" });
  const bar = html("progress");
  const figure = html("span", { class: "quiet" });
  const row = html("p", { class: "working" }, bar, words, figure);
  return (label, share) => {
    if (!row.isConnected) place.replaceChildren(row);
    setText(words, `${label}…`);
    bar.setAttribute("aria-label", label);
    if (share === undefined) bar.removeAttribute("value");
    else bar.value = share;
    figure.textContent = share === undefined ? "" : `${Math.round(share * 100)}%`;
  };
}

/** @param {string} message */
export const refusal = (message) => html("p", { class: "notice bad refusal", role: "alert" }, message);

/** @type {WeakSet<HTMLElement>} */
const busy = new WeakSet();

/**
 * Do one thing at a time in a place. A failure leaves the form as it was filled in.
 * @param {HTMLElement} place
 * @param {(show: Show) => Promise<unknown>} work
 * @returns {Promise<boolean>} Whether it worked.
 */
export async function attempt(place, work) {
  if (busy.has(place)) return false;
  busy.add(place);
  place.replaceChildren();
  try {
    await work(progressIn(place));
    place.replaceChildren();
    return true;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    place.replaceChildren(refusal(error.message));
    return false;
  } finally {
    busy.delete(place);
  }
}

/**
 * @param {HTMLFormElement} form It has an element of the class `outcome`.
 * @param {(fields: FormData, show: Show) => Promise<unknown>} work
 */
export function onSubmit(form, work) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const place = /** @type {HTMLElement} */ (form.querySelector(".outcome"));
    attempt(place, (show) => work(new FormData(form, event.submitter), show));
  });
}

/**
 * @param {number} number
 * @param {string} one
 */
export const count = (number, one, many = `${one}s`) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
