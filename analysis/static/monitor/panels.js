/** The pictures above the table: counts, steps, balance and jobs. */

import { html, part } from "/static/runtime/dom.js";

import { aside } from "./cells.js";
import { redraw } from "./page.js";
import { GROUPS, isAt } from "./table.js";

/** @import { Json } from "/static/runtime/apparatus.js" */
/** @import { Child } from "/static/runtime/dom.js" */
/** @import { Table } from "./table.js" */

const ALWAYS_COUNTED = ["task", "under_way", "finished", "flagged"];

/**
 * @param {Json} overview
 * @param {Json[]} participants
 * @param {Table} table
 */
export function drawPanels({ steps, balance, jobs }, participants, table) {
  /** @type {(filters: Record<string, string>, label: string | null, ...children: Child[]) => HTMLElement} */
  const filter = (filters, label, ...children) => {
    const key = JSON.stringify(filters);
    const button = html("button", { "data-key": key, "aria-label": label }, ...children);
    button.onclick = () => table.showOnly(filters);
    return button;
  };

  const counts = Object.entries(GROUPS)
    .map(([show, [label, holds]]) => ({ show, label, count: participants.filter(holds).length }))
    .filter(({ show, count }) => !show || count || ALWAYS_COUNTED.includes(show));
  redraw(part("counts"), counts, () =>
    counts.map(({ show, label, count }) => {
      const number = filter({ show }, `${count} ${label}`, String(count));
      return html("div", { class: show }, html("dt", {}, label), html("dd", {}, number));
    }),
  );

  const present = participants.filter(isAt);
  /** @type {number[]} */
  const at = steps.map((/** @type {Json} */ { id }) => present.filter(({ step }) => step === id).length);
  redraw(part("places"), at, () =>
    at.map((count, index) => {
      const { id, title } = steps[index];
      const picture = bar({ [id === "end" ? "finished" : "under-way"]: count }, Math.max(...at));
      const words = [html("span", {}, title), picture, html("b", {}, String(count))];
      return html("li", {}, filter({ step: id }, null, ...words));
    }),
  );

  /** @type {Json[]} */
  const rows = balance;
  const most = Math.max(...rows.map((it) => Math.max(it.wanted, it.finished + it.under_way)));
  redraw(part("balance"), rows, () =>
    rows.map(({ sequence, levels, wanted, finished, under_way: going, idle, out }) => {
      const order = levels.map((/** @type {Json} */ it) => Object.values(it).join(", ")).join(" → ");
      const rest = [going && `${going} under way`, idle && `${idle} idle`, out && `${out} out`];
      const words = [
        html("span", { title: order }, `${sequence}. ${order}`),
        bar({ wanted, finished, "under-way": going }, most),
        html("b", {}, `${finished} of ${wanted}`),
        aside(rest.filter(Boolean).join(", ")),
      ];
      return html("li", {}, filter({ sequence: String(sequence) }, null, ...words));
    }),
  );

  const none = html("li", { class: "quiet" }, "None lately. Each finished trial starts one.");
  redraw(part("jobs"), jobs, () => (jobs.length ? jobs.map(describeJobs) : [none]));
}

/**
 * @param {Record<string, number>} parts
 * @param {number} whole
 */
function bar(parts, whole) {
  const pieces = Object.entries(parts).map(([kind, count]) => {
    const piece = html("i", { class: kind });
    piece.style.width = `${(100 * count) / (whole || 1)}%`;
    return piece;
  });
  return html("span", { class: "meter" }, ...pieces);
}

/** @param {Json} jobs */
function describeJobs({ title, queued, running, done, failed, progress, errors }) {
  const states = [running && `${running} running`, queued && `${queued} waiting`, done && `${done} done`];
  return html(
    "li",
    {},
    html("b", {}, title),
    failed > 0 && html("span", { class: "badge excluded" }, `${failed} failed`),
    running > 0 && html("progress", { value: progress, "aria-label": title }),
    aside(states.filter(Boolean).join(", ")),
    ...errors.map((/** @type {string} */ error) => html("small", { class: "failure" }, error)),
  );
}
