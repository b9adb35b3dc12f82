/** A task step: its brief, the trial, and the saving that follows. */

import { sayOffline } from "../runtime/api.js";
import { loadApparatus } from "../runtime/apparatus.js";
import { html } from "../runtime/dom.js";
import { Log } from "../runtime/log.js";
import { deliverLeftovers } from "../runtime/outbox.js";
import { gettext } from "../runtime/words.js";
import { expectedScale } from "./bar.js";
import { inWords } from "./durations.js";
import { awaitPool } from "./pool.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, primary, showSheet } from "./sheet.js";
import { runTrial } from "./trial.js";

/** @import { Apparatus, Json } from "../runtime/apparatus.js" */
/** @import { Visit } from "./sheet.js" */

const SMALLEST_SCALE = 0.72;

/**
 * @param {Visit} visit
 * @returns {Promise<Json>}
 */
export async function showTask(visit) {
  const { token, step, complete, refresh, announce } = visit;
  if (step.awaiting) return awaitPool(visit);
  const apparatus = await loadApparatus(step.apparatus, step.config).catch(async (error) => {
    // A browser never fetches a module again that once failed, so only a reload mends a hiccup.
    const memory = `reloaded:${token}`;
    if (recall(memory) === step.id || !remember(memory, step.id)) throw error;
    await refresh();
    location.reload();
    return /** @type {Promise<never>} */ (new Promise(() => {}));
  });
  if (!step.started) await showBrief(apparatus, step);
  announce("");
  const log = new Log(token, step.trial);
  log.link.onchange = () => sayOffline(!log.link.online);
  // Another tab may have been at work since this page loaded.
  log.link.beforeTakeover = () => deliverLeftovers(token);
  await log.link.connect();
  if (log.closed) return log.seal().then(refresh);

  const leaving = new AbortController();
  const ending = await runTrial(apparatus, log, token, step, leaving.signal);
  log.link.onchange = () => sayOffline(!log.link.online);
  log.link.onchange();
  if (ending === "extended") return log.seal().finally(() => leaving.abort()).then(refresh);
  if (ending === "superseded") return showTakenOver(log).finally(() => leaving.abort()).then(refresh);

  showSheet(
    "saving",
    html("h1", {}, ending === "timeout" ? gettext("Time is up") : gettext("Done")),
    html("p", { role: "status" }, gettext("Saving your work. Please keep this page open.")),
  );
  await log.seal().finally(() => leaving.abort());
  const place = await complete({ stream: log.link.stream, seq: log.seq });
  announce(ending === "timeout" ? gettext("Time is up. Your work is saved.") : gettext("Your work is saved."));
  return place;
}

/**
 * @param {Apparatus} apparatus
 * @param {Json} step
 */
async function showBrief(apparatus, step) {
  const { config, practice, position, count, phases } = step;
  /** @type {{seconds: number}[]} */
  const timed = phases;
  const limit = inWords(timed.reduce((sum, { seconds }) => sum + seconds, 0));
  const small = html(
    "p",
    { class: "notice small-window", role: "status" },
    gettext("This window is small for the task. Please enlarge it, or zoom out, before you start."),
  );
  const measure = () => (small.hidden = expectedScale(apparatus, step) >= SMALLEST_SCALE);
  measure();
  addEventListener("resize", measure);
  const [alone, oneOfSeveral] = practice
    ? [gettext("Practice"), gettext("Practice {position} of {count}", { position, count })]
    : [gettext("Task"), gettext("Task {position} of {count}", { position, count })];
  const name = count > 1 ? oneOfSeveral : alone;
  const start = primary(gettext("Start"));
  showSheet(
    "brief",
    html("p", { class: "eyebrow" }, name),
    html("h1", {}, apparatus.heading(config)),
    html("div", { class: "prose" }, apparatus.brief(config)),
    small,
    actions(start, html("span", { class: "quiet" }, gettext("You have {limit} from when you start.", { limit }))),
  );
  await clicked(start);
  removeEventListener("resize", measure);
}

/** @param {Log} log */
async function showTakenOver(log) {
  const back = primary(gettext("Go on here instead"));
  showSheet(
    "taken-over",
    html("h1", {}, gettext("This task is open in another tab")),
    html("p", {}, gettext("Carry on there, and close this one. The clock is still running.")),
    actions(back),
  );
  await Promise.all([log.seal(), clicked(back)]);
}
