/** Going from view to view: asking the server, logging the answer, and the browser's Back. */

import { Places } from "/static/runtime/places.js";
import { editPatch, movePatch } from "/static/search/actions.js";

import { START, keyOf } from "./view.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */

const FILTERS = ["person", "concept", "venue", "resource"];

/** @param {Json} view */
function placeOf({ anchors, years, order, page }) {
  const address = new URLSearchParams();
  for (const { type, id, text } of anchors) address.append(type, text ?? id);
  if (years.length) address.set("years", years.join("-"));
  if (order !== START.order) address.set("order", order);
  if (page) address.set("page", page + 1);
  return { address: String(address), title: anchors.map((/** @type {Json} */ it) => it.name).join(", ") };
}

/** @param {string} address */
function viewAt(address) {
  const parts = new URLSearchParams(address);
  return {
    anchors: [...parts].flatMap(
      /** @returns {Json[]} */
      ([type, text]) => (type === "query" ? [{ type, text }] : FILTERS.includes(type) ? [{ type, id: Number(text) }] : []),
    ),
    years: parts.get("years")?.split("-").map(Number) ?? [],
    order: parts.get("order") ?? START.order,
    page: Number(parts.get("page") ?? 1) - 1,
  };
}

/** @param {Json} view What decides its results, whatever their order. */
const setOf = ({ anchors, years }) =>
  JSON.stringify([anchors.map((/** @type {Json} */ it) => keyOf(it) + (it.text ?? "")).sort(), years]);

export class Journey {
  /** @type {(waiting: boolean) => void} */
  onwait = () => {};
  #trial;
  #config;
  #signal;
  #places;
  /** @type {Json | null} The view that was last asked for, until it is shown. */
  #wanted = null;
  /** @type {Map<string, Json>} Answers by address, so that Back needs no connection. */
  #known = new Map();

  /**
   * @param {Trial} trial
   * @param {Json} config
   * @param {AbortSignal} signal
   */
  constructor(trial, config, signal) {
    this.#trial = trial;
    this.#config = config;
    this.#signal = signal;
    this.#places = new Places(config.scope);
    signal.addEventListener("abort", () => this.#places.close());
    this.#places.ontravel = (index) => {
      const { path = {}, at } = trial.state;
      if (path[index]) void this.#show(index < at ? "back" : "forward", path[index], index);
    };
  }

  async begin() {
    const { view, results, path, at, awaited } = this.#trial.state;
    // A participant's address could be someone else's answer.
    const linked = this.#config.exploring && this.#places.linked;
    if (view) {
      this.#known.set(placeOf(view).address, { view, results });
      this.#places.open(Array.from({ length: at + 1 }, (_, index) => placeOf(path[index] ?? START)));
    } else this.#places.open([placeOf(START)]);
    if (awaited) return this.#show(awaited.how, awaited.view);
    if (view) return;
    if (linked) await this.#show("start", viewAt(linked), 0);
    if (!this.#trial.state.view && !this.#wanted) await this.#show("start", START, 0);
  }

  /** Quick clicks build on each other, although the first is not shown yet. */
  get view() {
    return this.#wanted ?? this.#trial.state.view ?? START;
  }

  get waiting() {
    return this.#wanted !== null;
  }

  /**
   * @param {string} how
   * @param {Json} changes
   */
  go(how, changes) {
    return this.#show(how, { ...this.view, page: 0, ...changes });
  }

  back() {
    this.#places.travel(-1);
  }

  /**
   * @param {string} how
   * @param {Json} asked
   * @param {number} [index] Its place in the path, unless it is a new one.
   */
  async #show(how, asked, index) {
    const trial = this.#trial;
    const wanted = (this.#wanted = { ...asked });
    const typedThen = trial.state.typed;
    this.onwait(true);
    const found = this.#known.get(placeOf(wanted).address) ?? (await this.#ask(how, wanted));
    if (this.#wanted !== wanted || this.#signal.aborted) return;
    this.#wanted = null;
    this.onwait(false);
    if (found.problem) {
      trial.emit("problem", found.problem, { ...found, ...this.#unchanged() });
      return this.#realign();
    }

    const { view, results } = found;
    const before = trial.state.view ?? START;
    const place = placeOf(view);
    this.#known.set(place.address, found);
    if ((index === undefined || index === trial.state.at) && place.address === placeOf(before).address) {
      if (trial.state.awaited) trial.emit("give_up", {}, this.#unchanged());
      return this.#realign();
    }
    if (index === undefined) this.#places.visit(place);
    else this.#places.amend(place);
    const at = this.#places.index;
    const seen = results.rows.map((/** @type {Json} */ row) => row.id);
    const edited = setOf(view) !== setOf(before) && editPatch(trial);
    const query = view.anchors.find((/** @type {Json} */ it) => it.type === "query");
    trial.emit(how, { view, count: results.count }, {
      ...found,
      ...(this.#config.tray ? movePatch(trial, how, view.anchors, seen) : edited),
      // What was typed while the answer was on its way stays.
      ...(trial.state.typed === typedThen && how !== "start" ? { typed: query?.text ?? "" } : {}),
      ...(how === "start" && query ? { typed: query.text } : {}),
      at,
      path: { 0: trial.state.path?.[0] ?? START, [at]: view },
      problem: null,
      awaited: null,
    });
  }

  /**
   * The wish is logged first, so that neither a reload nor the deadline loses it.
   * @param {string} how
   * @param {Json} view
   */
  #ask(how, view) {
    // After a reload the browser is at the view that was shown, and can only go on from there.
    const awaited = { how: how === "back" || how === "forward" ? "filter" : how, view };
    if (how !== "start") this.#trial.emit("ask", { how }, { awaited });
    return this.#trial.call("search", view).catch(() => ({ problem: { code: "refused" } }));
  }

  /** Patching the results redraws the filters, which may show a tick that came to nothing. */
  #unchanged() {
    return { awaited: null, ...(this.#trial.state.results && { results: {} }) };
  }

  #realign() {
    this.#places.returnTo(this.#trial.state.at ?? 0);
  }
}
