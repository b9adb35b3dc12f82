/** The running task: what each control does. */

import { gettext } from "/static/runtime/words.js";
import { attachResources, openDetails } from "/static/search/actions.js";

import { Journey } from "./journey.js";
import { attachTyping } from "./typing.js";
import { asks, keyOf } from "./view.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { ListView } from "./view.js" */

/** @type {(stage: HTMLElement, config: Json, view: ListView, trial: Trial) => Controls} */
export function start(stage, config, view, trial) {
  const running = new AbortController();
  const { signal } = running;
  const journey = new Journey(trial, config, signal);
  journey.onwait = (waiting) => view.element.classList.toggle("waiting", waiting);

  /** @type {(key: string) => Json[]} */
  const without = (key) => journey.view.anchors.filter((/** @type {Json} */ it) => keyOf(it) !== key);
  /** @param {string} text */
  const searched = (text) => journey.view.anchors.some((/** @type {Json} */ it) => it.text === text);
  /** @param {Json} anchor */
  const add = (anchor) =>
    journey.go("pivot", { anchors: [...without(keyOf(anchor)), anchor].slice(-config.most_anchors) });
  /** @param {Json} anchor As a link does, it starts a new list. */
  const follow = (anchor) => journey.go("pivot", { anchors: [anchor], years: [] });
  /** @param {string} key */
  const lift = (key) => journey.go("filter", key === "years" ? { years: [] } : { anchors: without(key) });

  attachResources(stage, trial, signal, {
    find: (id) => trial.state.results?.rows.find((/** @type {Json} */ row) => row.id === id),
  });
  attachTyping(view.box, trial, signal, {
    search(text) {
      const query = { type: "query", text };
      if (!text && without(keyOf(query)).length < journey.view.anchors.length) void lift(keyOf(query));
      else if (!text) trial.emit("problem", { code: "empty" }, { problem: { code: "empty" } });
      else if (!searched(text)) void add(query);
    },
    choose: ({ type, id }) => void (type === "resource" ? openDetails(trial, id) : follow({ type, id })),
  });

  /** @type {Record<string, () => unknown>} */
  const acts = {
    back: () => journey.back(),
    previous: () => journey.go("page", { page: Math.max(0, journey.view.page - 1) }),
    next: () => journey.go("page", { page: journey.view.page + 1 }),
    linked: () => follow({ type: "resource", id: trial.state.details.id }),
    tips: () => trial.emit("tips", { open: !trial.state.tips }, { tips: trial.state.tips ? null : true }),
  };
  /** @param {MouseEvent} event */
  const clicked = ({ target }) => {
    const button = target instanceof Element ? target.closest("button") : null;
    const { act, lift: key, facet, id } = button?.dataset ?? {};
    const inTips = target instanceof Element && target.closest(".tips");
    if (trial.state.tips && act !== "tips" && !inTips) acts.tips();
    if (act && button?.getAttribute("aria-disabled") !== "true") acts[act]();
    else if (key) void lift(key);
    else if (facet) void follow({ type: facet, id: Number(id) });
  };
  /** @param {Event} event */
  const changed = ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "checkbox") {
      const anchor = { type: target.name, id: Number(target.value) };
      void (target.checked ? add(anchor) : lift(keyOf(anchor)));
    } else if (target instanceof HTMLSelectElement && target.name === "order") {
      void journey.go("order", { order: target.value });
    } else if (target instanceof HTMLSelectElement) {
      const ends = [...(target.parentElement?.querySelectorAll("select") ?? [])];
      void journey.go("filter", { years: ends.map((select) => Number(select.value)) });
    }
  };
  stage.addEventListener("click", clicked, { signal });
  stage.addEventListener("change", changed, { signal });
  stage.addEventListener("keydown", ({ key }) => key === "Escape" && trial.state.tips && acts.tips(), { signal });

  void journey.begin();
  view.box.input.focus({ preventScroll: true });
  return {
    obstacle() {
      if (config.tray) return null;
      if (journey.waiting) return gettext("Your latest search is still on its way. Wait for its results.");
      const typed = trial.state.typed?.trim();
      if (typed && !searched(typed)) return gettext("The words in the box are not part of the results yet. Search for them, or delete them.");
      return asks(journey.view) ? null : gettext("There are no results to submit yet. Search first.");
    },
    stop() {
      running.abort();
      stage.inert = true;
    },
  };
}
