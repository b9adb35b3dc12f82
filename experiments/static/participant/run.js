/** Leads a participant from step to step. The server alone knows which one is theirs. */

import { Refusal, request } from "../runtime/api.js";
import { html } from "../runtime/dom.js";
import { deliverLeftovers } from "../runtime/outbox.js";
import { openShelf } from "../runtime/shelf.js";
import { gettext } from "../runtime/words.js";
import { showEnd } from "./endings.js";
import { showForm } from "./form.js";
import { showPreference } from "./preference.js";
import { inOurWords } from "./refusals.js";
import { actions, clicked, primary, showSheet } from "./sheet.js";
import { showBreak, showDebrief, showPage, showWait } from "./steps.js";
import { showTask } from "./task.js";
import { showVideo } from "./video.js";
import { showWindow } from "./window.js";
import { offerWithdrawal, showWithdrawn } from "./withdraw.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

/** @type {Record<string, (visit: Visit) => Promise<Json>>} */
const PAGES = {
  page: showPage,
  task: showTask,
  preference: showPreference,
  questionnaire: showForm,
  check: showForm,
  video: showVideo,
  break: showBreak,
  debrief: showDebrief,
  window: showWindow,
  wait: showWait,
  end: showEnd,
  screened_out: showEnd,
  withdrawn: showWithdrawn,
};
// These mean that another tab has moved on, or that a task goes on with extra time.
const OUT_OF_STEP = ["wrong_step", "superseded", "too_early", "extra_time"];

const token = String(document.getElementById("step")?.dataset.token);
const refresh = () => request(`run/${token}`);

/** @param {string} message */
function announce(message) {
  document.getElementById("announcement")?.replaceChildren(message);
}

/**
 * @param {Json} step
 * @param {Json} extra
 */
async function complete(step, extra) {
  announce("");
  try {
    return await request(`run/${token}/next`, { step: step.id, ...extra });
  } catch (error) {
    if (error instanceof Refusal && OUT_OF_STEP.includes(error.code)) return refresh();
    throw error;
  }
}

async function run() {
  offerWithdrawal(token);
  await openShelf();
  await deliverLeftovers(token);
  const bar = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
  for (let place = await refresh(); ; ) {
    const { step, progress } = place;
    bar.value = progress.done / progress.of;
    place = await PAGES[step.kind]({
      token,
      step,
      refresh,
      announce,
      complete: (extra = {}) => complete(step, extra),
    });
  }
}

// A page that comes back from the browser's cache has missed what happened meanwhile.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

run().catch(async (error) => {
  if (!(error instanceof Refusal)) console.error(error);
  const again = primary(gettext("Reload"));
  showSheet(
    "trouble",
    html("h1", {}, gettext("This page could not go on")),
    html("p", {}, gettext("What you have done so far is kept. Reload to carry on from there.")),
    html("p", { class: "notice bad" }, error instanceof Refusal ? inOurWords(error) : String(error?.message ?? error)),
    actions(again),
  );
  await clicked(again);
  location.reload();
});
