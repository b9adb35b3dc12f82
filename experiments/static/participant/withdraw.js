/** A participant can have their data erased from any page between tasks. */

import { request } from "../runtime/api.js";
import { html } from "../runtime/dom.js";
import { showSheet } from "./sheet.js";

/** @import { Json } from "../runtime/apparatus.js" */

/** @param {string} token */
export function offerWithdrawal(token) {
  /** @param {string} id */
  const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const dialog = /** @type {HTMLDialogElement} */ (part("withdrawal"));
  part("withdraw").onclick = () => dialog.showModal();
  part("stay").onclick = () => dialog.close();
  part("erase").onclick = async () => {
    dialog.close();
    await request(`run/${token}/withdraw`, { erase: true });
    location.reload();
  };
}

/** @returns {Promise<Json>} */
export function showWithdrawn() {
  showSheet(
    "withdrawn",
    html("h1", {}, "You have left the study"),
    html("p", {}, "What you did and answered has been erased. You may close this page."),
  );
  return new Promise(() => {});
}
