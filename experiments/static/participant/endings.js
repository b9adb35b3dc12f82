/** The last page: of someone who finished, was screened out or declined. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { forgetAll } from "./remember.js";
import { actions, copyable, prose, showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

/**
 * A code, and the way back to the recruiter if there is one.
 * @param {string} label
 * @param {Json} ending
 */
export function codeAndReturn(label, { code, return: back }) {
  const link = back && html("a", { class: "button primary", href: back.url, rel: "noreferrer" }, gettext("Return to {name}", back));
  return html("div", { class: "ending" }, copyable(label, code, "code"), link && actions(link));
}

/**
 * @param {Visit} visit
 * @returns {Promise<Json>}
 */
export function showEnd({ token, step }) {
  forgetAll(`draft:${token}:`);
  const finished = step.kind === "end";
  const news = finished
    ? gettext("You have finished, and everything is saved. This is your completion code:")
    : gettext("You cannot go on with this study. Thank you for your time. If you are asked for a code, use this one:");
  showSheet(
    "end",
    html("h1", {}, finished ? gettext("Thank you") : gettext("The study ends here")),
    html("p", {}, news),
    codeAndReturn(finished ? gettext("Completion code") : gettext("Your code"), step),
    html("p", { class: "quiet" }, gettext("You may close this page. Its link will show the code again.")),
    step.html && html("details", { open: !finished }, html("summary", {}, gettext("About this study")), prose(step.html)),
  );
  return new Promise(() => {});
}
