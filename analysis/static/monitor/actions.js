/** The dialogs in which a researcher gives time, excludes and readmits. */

import { part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { call, isRefusal } from "/static/requests.js";
import { stopwatch } from "/static/stopwatch.js";

import { root, study } from "./page.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const TOAST_MS = 6000;
let toast = 0;

/** An analyst's page has no dialogs. */
export const mayAct = Boolean(part("exclude"));

/** @type {Record<string, (participant: Json, form: FormData) => [path: string, body: Json, done: string]>} */
const REQUESTS = {
  "extra-time": ({ label, trial }, form) => {
    const seconds = 60 * Number(form.get("minutes")) + Number(form.get("seconds"));
    const done = `${label} has ${stopwatch(1000 * seconds)} more.`;
    return [`trials/${trial.id}/extra-time`, { seconds }, done];
  },
  exclude: ({ id, label }, form) => {
    return [`participants/${id}/exclude`, { reason: form.get("reason") }, `${label} is excluded.`];
  },
  readmit: ({ id, label }) => [`participants/${id}/readmit`, {}, `${label} is readmitted.`],
};

/**
 * @param {"extra-time" | "exclude" | "readmit"} action
 * @param {Json} participant
 */
export function ask(action, participant) {
  const dialog = part(action);
  const [form, problem] = [dialog.querySelector("form"), dialog.querySelector("[role=alert]")];
  const [confirm, cancel] = dialog.querySelectorAll("button");
  form.reset();
  setText(problem, "");
  setText(dialog.querySelector("[data-label]"), participant.label);
  cancel.onclick = () => dialog.close();
  form.onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    const [path, body, done] = REQUESTS[action](participant, new FormData(form));
    confirm.disabled = true;
    try {
      await call("POST", `/api/v1/${study}/${path}`, body);
      dialog.close();
      announce(done);
      root.dispatchEvent(new Event("acted"));
    } catch (error) {
      const unsure = "The server did not answer. See whether it was done before you try again.";
      setText(problem, isRefusal(error) ? error.message : unsure);
    } finally {
      confirm.disabled = false;
    }
  };
  dialog.showModal();
}

/** @param {string} message */
function announce(message) {
  setText(part("done"), message);
  clearTimeout(toast);
  toast = setTimeout(() => setText(part("done"), ""), TOAST_MS);
}
