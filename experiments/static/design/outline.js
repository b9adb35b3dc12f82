/** The design as a picture: how long it takes, its steps, and who gets what in which order. */

import { html, part } from "../runtime/dom.js";
import { count } from "./working.js";

/** @import { Json } from "../runtime/apparatus.js" */

const COLOURS = 6;

/** @param {number} seconds */
function spoken(seconds) {
  if (seconds < 60) return `${Math.max(Math.round(seconds), 1)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * A link to a preview, for those who may open one.
 * @param {Record<string, string>} place
 * @param {string} className
 * @param {...(Node | string | false)} children
 */
function previewLink(place, className, ...children) {
  const url = part("draft").dataset.preview;
  const link = url && { href: `${url}?${new URLSearchParams(place)}`, target: "_blank" };
  return html(url ? "a" : "span", { class: className, ...link }, ...children);
}

/** @param {Json} step */
const nameOf = ({ kind, title }) => (title ? `${kind}: ${title}` : kind);

/** @param {Json} outline */
function figures({ seconds, sequence_count, participants_each: [fewest, most], participants }) {
  const [least, longest] = [spoken(seconds.least), spoken(seconds.most)];
  return [
    ["expected, if every task runs to its limit", least === longest ? longest : `${least} to ${longest}`],
    ["participants", participants],
    [sequence_count === 1 ? "sequence" : `sequences of ${fewest === most ? most : `${fewest} or ${most}`}`, sequence_count],
  ].map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, String(value))));
}

/** @param {Json} outline */
function procedure({ steps, seconds }) {
  /** @type {Json[]} */
  const all = [{ kind: "consent", seconds: seconds.consent }, ...steps];
  const longest = Math.max(...all.map((step) => step.seconds));
  return all.map((step) => {
    const bar = html("span", { class: `bar ${step.kind === "task" ? "timed" : ""}` });
    bar.style.width = `${(100 * step.seconds) / longest}%`;
    const title = [step.title, step.count > 1 && `${step.position} of ${step.count}`].filter(Boolean).join(", ");
    const kind = html("span", { class: "kind" }, step.kind);
    return html(
      "li",
      {},
      previewLink(step.id ? { step: step.id } : {}, "step", kind, " ", html("bdi", {}, title)),
      html("span", { class: "track" }, step.seconds > 0 && bar),
      html("span", { class: "time" }, step.seconds > 0 && spoken(step.seconds)),
    );
  });
}

/**
 * The factors that are under study share the colours, level after level. Material stays grey.
 * @param {Json[]} factors
 * @returns {(factor: string, level: string) => HTMLElement}
 */
function chips(factors) {
  const coloured = factors
    .filter(({ assign }) => assign !== "paired")
    .flatMap(({ name, levels }) => levels.map((/** @type {string} */ level) => `${name}=${level}`));
  return (factor, level) => {
    const index = coloured.indexOf(`${factor}=${level}`);
    return html("span", { class: `level ${index < 0 ? "" : `level-${(index % COLOURS) + 1}`}` }, level);
  };
}

/** @param {Json} outline */
function sequences({ steps, factors, sequences: rows, sequence_count }) {
  const chip = chips(factors);
  /** @type {Json[]} */
  const tasks = steps.filter((/** @type {Json} */ step) => step.kind === "task");
  if (!tasks.length || !factors.length) {
    return [html("p", { class: "quiet" }, "Everyone takes the same steps. Add factors, and a task that varies them, to see the sequences.")];
  }
  /**
   * @param {Json} trial
   * @param {number} number
   */
  const cell = ({ step, levels }, number) => {
    const named = Object.entries(levels).flatMap(([factor, level]) => [chip(factor, level), " "]);
    const content = named.length ? named : [html("span", { class: "level" }, "for all")];
    return html("td", {}, previewLink({ sequence: String(number), step }, "trial", ...content));
  };
  const heads = tasks.map(({ title, position, count }) => html("th", { scope: "col" }, count > 1 ? `${title} ${position}` : title));
  const body = rows.map((/** @type {Json[]} */ row, /** @type {number} */ index) =>
    html("tr", {}, html("th", { scope: "row" }, String(index + 1)), ...row.map((trial) => cell(trial, index + 1))),
  );
  const legend = factors.map((/** @type {Json} */ { name, assign, levels }) =>
    html("li", {}, html("b", {}, name), html("span", { class: "quiet" }, assign), ...levels.map((/** @type {string} */ level) => chip(name, level))),
  );
  const table = html("table", {}, html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Sequence"), ...heads)), html("tbody", {}, ...body));
  const more = sequence_count - rows.length;
  return [
    html("ul", { class: "legend" }, ...legend),
    html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "Sequence table" }, table),
    ...(more ? [html("p", { class: "small quiet" }, `${count(more, "more sequence")} follow the same pattern.`)] : []),
  ];
}

/**
 * Keeps the choice if it is still on offer.
 * @param {HTMLSelectElement | null} select
 * @param {[value: string, text: string][]} options
 */
function offer(select, options) {
  if (!select) return;
  const chosen = select.value;
  select.replaceChildren(...options.map(([value, text]) => html("option", { value, selected: value === chosen }, text)));
}

/** @param {Json} outline */
export function drawOutline(outline) {
  part("figures").replaceChildren(...figures(outline));
  part("procedure").replaceChildren(...procedure(outline));
  part("sequences").replaceChildren(...sequences(outline));
  const places = outline.conditions.map((/** @type {Json} */ each) => [
    String(new URLSearchParams({ sequence: each.sequence, step: each.step })),
    [nameOf(each), Object.values(each.levels).join(", ")].filter(Boolean).join(" · "),
  ]);
  offer(part("place"), [["", "From the consent page on"], ...places]);
  const levels = outline.factors.flatMap((/** @type {Json} */ { name, levels }) =>
    levels.map((/** @type {string} */ level) => [`${name}=${level}`, `${name}: ${level}`]),
  );
  offer(part("favoured"), [["", "No effect"], ...levels]);
}
