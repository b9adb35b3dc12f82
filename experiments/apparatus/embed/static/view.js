/** A trial as its page draws it from the state; or, for a page that does not, the state itself. */

import { pictureAddress } from "/static/runtime/apparatus.js";
import { html } from "/static/runtime/dom.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext, LANGUAGE } from "/static/runtime/words.js";

import { Frame } from "./frame.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

const LONGEST_LISTING = 20_000;

/**
 * @param {HTMLElement} stage
 * @param {Json} config
 */
export function createView(stage, config) {
  stage.classList.add("embed");
  stage.classList.toggle("skippable", config.phase === "task");
  const card = html("div", { class: "embed-card" });
  stage.replaceChildren(card);
  /** @type {Frame | null} */
  let frame = null;
  /** @type {Json} */
  let shown = {};

  function open() {
    const opened = new Frame(config);
    const { values, seed } = config;
    opened.onhello = () => opened.send({ kind: "replay", values, seed, language: LANGUAGE, state: asObject(shown.page) });
    stage.append(opened.element);
    return opened;
  }

  return {
    /** @param {Json} state */
    draw(state) {
      // In a running trial the page has the stage to itself, and draws its own changes.
      if (!stage.inert) return;
      const changed = state.page !== shown.page;
      shown = state;
      // A page that hung is not run again, and a report file has no site to load one from.
      const drawn = state.draws === true && Boolean(pictureAddress(config.address));
      if (drawn) frame ??= open();
      if (frame) frame.element.hidden = !drawn;
      if (changed) frame?.send({ kind: "draw", state: asObject(state.page) });
      card.hidden = drawn;
      if (!drawn) card.replaceChildren(...describe(state, config, stage.classList.contains("replay")));
    },
  };
}

/**
 * Participants see pictures of their own trials too, so only a replay lists the state.
 * @param {Json} state
 * @param {Json} config
 * @param {boolean} replay
 */
function describe(state, config, replay) {
  if (replay) {
    const listing = JSON.stringify({ measures: state.measures, state: state.page }, null, 2);
    const why = state.simulated
      ? "A simulated participant does not run the page. This is what it reported."
      : "The page has not drawn this moment. This is what it had reported.";
    return [html("p", {}, why), html("pre", {}, listing.slice(0, LONGEST_LISTING))];
  }
  if (!state.simulated) return [html("h2", {}, config.prompt), html("p", {}, gettext("There is no picture of this task."))];
  const rows = Object.entries(asObject(state.measures)).flatMap(([name, value]) => [
    html("dt", {}, name),
    html("dd", {}, String(Number(Number(value).toPrecision(4)))),
  ]);
  return [html("p", {}, "Simulated"), html("dl", {}, ...rows)];
}
