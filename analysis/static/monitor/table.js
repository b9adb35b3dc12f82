/** The table of participants, with its filters. Those are kept in the address. */

import { html, part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";

import { actions, aside, connection, reasons, spelt, timeLeft, underWay, where } from "./cells.js";
import { redraw, study } from "./page.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const PAGE = 50;

/** @type {Record<string, [label: string, holds: (participant: Json) => unknown]>} */
export const GROUPS = {
  "": ["Everyone", () => true],
  task: ["In a task", ({ trial }) => trial?.deadline],
  away: ["Hidden or not heard", ({ trial }) => trial?.connection && trial.connection !== "connected"],
  under_way: ["Under way", (participant) => underWay(participant) && !participant.idle && !participant.exclusion],
  idle: ["Idle", ({ idle }) => idle],
  finished: ["Finished", ({ status, exclusion }) => status === "finished" && !exclusion],
  flagged: ["Flagged", ({ flags }) => flags.length],
  excluded: ["Excluded", ({ exclusion }) => exclusion],
  screened_out: ["Screened out", ({ status }) => status === "screened_out"],
  withdrawn: ["Withdrew", ({ status }) => status === "withdrawn"],
};

/** @type {Record<string, (participant: Json) => number>} */
const ORDERS = {
  "": ({ number }) => -number,
  oldest: ({ number }) => number,
  deadline: ({ trial }) => Date.parse(trial?.deadline) || Number.MAX_SAFE_INTEGER,
  flags: ({ flags }) => -flags.length,
};

/** @type {(participant: Json) => string} */
const searchable = ({ label, recruiter_id, exclusion, flags }) =>
  [label, recruiter_id, exclusion, ...flags.map((/** @type {Json} */ it) => `${it.name} ${it.reason}`)]
    .join("\n");

export class Table {
  /** @type {Map<number, HTMLTableRowElement>} */
  #rows = new Map();
  /** @type {HTMLFormElement} */
  #form = part("filters");
  #shown = PAGE;
  /** @type {Map<number, Json>} */
  #participants;
  /** @type {Json[]} */
  #steps;

  /**
   * @param {Map<number, Json>} participants
   * @param {Json[]} steps
   * @param {number} sequences
   */
  constructor(participants, steps, sequences) {
    [this.#participants, this.#steps] = [participants, steps];
    const form = this.#form;
    form.show.append(...Object.entries(GROUPS).map(([key, [label]]) => new Option(label, key)));
    form.step.append(...steps.map(({ id, title }) => new Option(title, id)));
    for (let number = 1; number <= sequences; number++) form.sequence.append(new Option(`${number}`));
    const asked = new URLSearchParams(location.search);
    for (const name of new FormData(form).keys()) {
      form[name].value = asked.get(name) ?? "";
      if (form[name].selectedIndex < 0) form[name].value = "";
    }
    form.onsubmit = (event) => event.preventDefault();
    form.oninput = () => this.#refilter();
    part("more").onclick = () => {
      this.#shown *= 2;
      this.draw();
    };
  }

  /** @param {Record<string, string>} filters These, and no others. */
  showOnly(filters) {
    for (const name of ["search", "show", "step", "sequence"]) {
      this.#form[name].value = filters[name] ?? "";
    }
    this.#refilter();
    this.#form.scrollIntoView({ block: "nearest" });
  }

  #refilter() {
    const query = new URLSearchParams(location.search);
    // A search may hold a recruiter id, which should stay out of the history and of shared links.
    for (const name of ["show", "step", "sequence", "order"]) {
      if (this.#form[name].value) query.set(name, this.#form[name].value);
      else query.delete(name);
    }
    history.replaceState(null, "", `?${query}`);
    this.#shown = PAGE;
    this.draw();
  }

  draw() {
    const { search, show, step, sequence, order } = this.#form;
    const [words, rank] = [spelt(search.value.trim().toLowerCase()), ORDERS[order.value]];
    const found = [...this.#participants.values()]
      .filter(GROUPS[show.value][1])
      .filter((it) => !step.value || (it.step === step.value && isAt(it)))
      .filter((it) => !sequence.value || it.sequence === Number(sequence.value))
      .filter((it) => !words || spelt(searchable(it).toLowerCase()).includes(words))
      .sort((a, b) => rank(a) - rank(b));
    const rows = found.slice(0, this.#shown).map((participant) => this.#row(participant));
    const [body, kept] = [part("participants"), new Set(rows)];
    // Rows that stay are not moved, since that would take the focus from them.
    for (const row of [...body.rows]) if (!kept.has(row)) row.remove();
    rows.forEach((row, index) => body.rows[index] === row || body.insertBefore(row, body.rows[index] ?? null));
    const all = this.#participants.size;
    setText(part("matching"), found.length < all ? `${found.length} of ${all}` : `${all}`);
    part("more").hidden = found.length <= this.#shown;
    part("no-match").hidden = found.length > 0;
  }

  /** @param {Json} participant */
  #row(participant) {
    const { id, label, recruiter_id: recruiter, exclusion, flags, trial, status } = participant;
    let row = this.#rows.get(id);
    if (!row) {
      const cells = Array.from({ length: 6 }, () => html("td"));
      this.#rows.set(id, (row = html("tr", {}, html("th", { scope: "row" }), ...cells)));
    }
    const [name, sequence, place, left, link, flagged, acts] = row.cells;
    redraw(name, recruiter, () => [
      html("a", { href: `/${study}/participants/${id}/`, "data-key": "name" }, label),
      recruiter && aside(html("bdi", {}, recruiter)),
    ]);
    setText(sequence, String(participant.sequence));
    redraw(place, participant, () => where(participant, this.#steps));
    redraw(left, trial, () => timeLeft(participant));
    redraw(link, trial, () => connection(participant));
    redraw(flagged, [exclusion, flags], () => [(exclusion || flags.length > 0) && disclosure(participant)]);
    redraw(acts, [trial?.id, trial?.deadline, exclusion, status], () => actions(participant));
    return row;
  }
}

/** @type {(participant: Json) => boolean} Those who have left a study are at none of its steps. */
export const isAt = (participant) => underWay(participant) || participant.status === "finished";

/** @param {Json} participant */
function disclosure(participant) {
  const names = new Set(participant.flags.map((/** @type {Json} */ { name }) => spelt(name)));
  const badges = [...names].map((name) => html("span", { class: "badge warn" }, name));
  const excluded = participant.exclusion && html("span", { class: "badge excluded" }, "excluded");
  const summary = html("summary", { "data-key": "flags" }, excluded, ...badges);
  return html("details", {}, summary, html("ul", { class: "reasons" }, ...reasons(participant)));
}
