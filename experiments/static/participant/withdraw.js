/** From every page, a participant can have their data erased, and read what they agreed to. */

import { request } from "../runtime/api.js";
import { html, part } from "../runtime/dom.js";
import { shelved, unshelve } from "../runtime/shelf.js";
import { gettext, LOCALE } from "../runtime/words.js";
import { forgetAll } from "./remember.js";
import { showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

export const askAboutWithdrawal = () => part("withdrawal").showModal();

/** @param {string} token */
export function offerWithdrawal(token) {
  part("withdraw").onclick = askAboutWithdrawal;
  part("stay").onclick = () => part("withdrawal").close();
  // A task's shortcuts must not act behind the dialog.
  part("withdrawal").onkeydown = (/** @type {Event} */ event) => event.stopPropagation();
  part("erase").onclick = async () => {
    part("withdrawal").close();
    await request(`run/${token}/withdraw`, { erase: true });
    // Work that is still unsent is no reason to stay any more.
    addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), true);
    location.reload();
  };
  part("reread").onclick = () => {
    const agreed = new Date(String(part("agreed-at").getAttribute("datetime")));
    part("agreed-at").textContent = agreed.toLocaleString(LOCALE, { dateStyle: "long", timeStyle: "short" });
    part("agreed").showModal();
  };
}

/**
 * @param {Visit} visit
 * @returns {Promise<Json>}
 */
export async function showWithdrawn({ token }) {
  forgetAll(token);
  for (const { owner } of await shelved()) if (owner.token === token) unshelve(owner, Infinity);
  showSheet(
    "withdrawn",
    html("h1", {}, gettext("You have left the study")),
    html("p", {}, gettext("What you did and answered has been erased. You may close this page.")),
  );
  return new Promise(() => {});
}
