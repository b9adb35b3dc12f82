/** One participant's page: where they are now, their trials and their answers. */

import { html, part } from "/static/runtime/dom.js";
import { drawPicture } from "/static/runtime/picture.js";
import { stopwatch } from "/static/stopwatch.js";
import { get } from "/static/watching.js";

import { actions, connection, reasons, replayOf, spelt, timeLeft, where } from "./cells.js";
import { keepUp, redraw, root, setClock, study } from "./page.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Child } from "/static/runtime/dom.js" */

const path = `${study}/participants/${root.dataset.participant}`;
/** @type {Record<string, string>} */
const titles = JSON.parse(part("titles").textContent);

/** @type {(moment: string) => string} */
const dated = (moment) =>
  new Date(moment).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "long" });

/** @type {(facts: [string, ...Child[]][]) => HTMLElement[]} Those with nothing to say are left out. */
const listed = (facts) =>
  facts
    .filter(([, ...value]) => value.some(Boolean))
    .map(([name, ...value]) => html("div", {}, html("dt", {}, name), html("dd", {}, ...value)));

/** @param {Json} dossier */
function hear({ now, participant, consented_at: consented, steps, trials, answers }) {
  setClock(now);
  redraw(part("actions"), participant, () => actions(participant));
  redraw(part("reasons"), [participant.exclusion, participant.flags], () => reasons(participant));
  redraw(part("facts"), participant, () =>
    listed([
      ["Where", ...where(participant, steps)],
      ["Time left", ...timeLeft(participant)],
      ["Connection", ...connection(participant)],
      ["Sequence", String(participant.sequence)],
      ["Consented", dated(consented)],
      ["Recruiter id", participant.recruiter_id],
    ]),
  );
  const none = (/** @type {string} */ words) => [html("p", { class: "quiet" }, words)];
  redraw(part("trials"), trials, () => (trials.length ? trials.map(describeTrial) : none("No trials.")));
  redraw(part("answers"), answers, () => (answers.length ? [tabulate(answers, steps)] : none("No answers.")));
  root.dataset.ready = "true";
}

/** @param {Json} trial */
function describeTrial(trial) {
  const { id, seconds, timed_out: timedOut } = trial;
  const [title, closed] = [`${trial.task} ${trial.position}`, seconds !== null];
  const frame = html("div", { class: "frame" }, !closed && (trial.started_at ? "Running" : "Not started"));
  if (closed) void picture(frame, id);
  const time = (/** @type {number} */ length) => length > 0 && stopwatch(1000 * length, true);
  /** @type {[string, string][]} */
  const measures = Object.entries(trial.measures)
    .filter(([name, value]) => name !== "seconds" && value !== null)
    .map(([name, value]) => [titles[name] ?? spelt(name), String(Number(value.toFixed(3)))]);
  const facts = listed([
    ["Time", time(seconds), timedOut && ", ran out"],
    ["Extra time", time(trial.extra_seconds)],
    ["Hidden", time(trial.hidden_seconds)],
    ["Offline", time(trial.offline_seconds)],
    ...measures,
  ]);
  const marks = [...(trial.practice ? ["practice"] : []), ...Object.values(trial.levels)];
  const verb = closed ? "Replay" : "Watch";
  const link = { class: "button", href: replayOf(id), "data-key": id, "aria-label": `${verb} ${title}` };
  const heading = html("h3", {}, title, ...marks.map((it) => html("span", { class: "badge" }, it)));
  const header = html("header", {}, heading, html("a", link, verb));
  return html("article", {}, header, frame, html("dl", {}, ...facts));
}

/** @type {(frame: HTMLElement, trial: number) => Promise<void>} */
async function picture(frame, trial) {
  try {
    const response = await fetch(`/${study}/trials/${trial}/picture`, { redirect: "error" });
    await drawPicture(frame, await response.json());
  } catch {
    frame.replaceChildren("This picture did not load.");
  }
}

/** @type {(answers: Json[], steps: Json[]) => HTMLElement} */
function tabulate(answers, steps) {
  const heads = ["Step", "Question", "Answer", "Stored"].map((name) => html("th", {}, name));
  const rows = answers.map(({ step, question, answer, answered_at: at }) => {
    const title = steps.find(({ id }) => id === step)?.title ?? step;
    const cells = [title, question, html("bdi", { class: "answer" }, answer), dated(at)];
    return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  });
  const head = html("thead", {}, html("tr", {}, ...heads));
  return html("table", { class: "listing" }, head, html("tbody", {}, ...rows));
}

void keepUp({ path: () => path, hear, poll: async () => hear(await get(path)) });
