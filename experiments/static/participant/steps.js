/** The steps that are only read: instructions, the wait between sessions, and the end. */

import { html } from "../runtime/dom.js";
import { actions, clicked, copyable, inWords, primary, showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

const RECHECK_MS = 60_000;

/** @param {Visit} visit */
export async function showPage({ step, complete }) {
  // The server makes this from the researcher's Markdown, in which any HTML stays text.
  const { body } = new DOMParser().parseFromString(step.html, "text/html");
  const next = primary("Continue");
  showSheet("page", html("div", { class: "prose" }, ...body.childNodes), actions(next));
  await clicked(next);
  return complete();
}

/** @param {Visit} visit */
export async function showWait({ step, refresh }) {
  const opens = new Date(step.opens_at).toLocaleString("en-GB", {
    dateStyle: "full",
    timeStyle: "short",
  });
  const left = html("span", {}, inWords(step.seconds_left));
  showSheet(
    "wait",
    html("h1", {}, "That is all for now"),
    html("p", {}, "The next session opens in ", left, ", on ", html("strong", {}, opens), "."),
    html("p", {}, "Come back with this link, on any computer. It is yours alone, so keep it safe."),
    copyable("Your return link", location.origin + location.pathname, "link"),
  );
  for (let seconds = step.seconds_left; ; ) {
    await new Promise((wake) => setTimeout(wake, Math.min(seconds * 1000 + 100, RECHECK_MS)));
    const place = await refresh();
    if (place.step.id !== step.id) return place;
    seconds = place.step.seconds_left;
    left.textContent = inWords(seconds);
  }
}

/**
 * @param {Visit} visit
 * @returns {Promise<Json>}
 */
export function showEnd({ step }) {
  showSheet(
    "end",
    html("h1", {}, "Thank you"),
    html("p", {}, "You have finished, and everything is saved. This is your completion code:"),
    copyable("Completion code", step.code, "code"),
    html("p", { class: "quiet" }, "You may close this page. Its link will show the code again."),
  );
  return new Promise(() => {});
}
