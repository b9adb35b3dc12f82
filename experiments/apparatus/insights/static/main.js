/** ManyInsights (Chen et al.): what the runtime needs from this apparatus. */

import { html } from "/static/runtime/dom.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { InsightsView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { start } from "./task.js";
export { canvas } from "./view.js";

export const phases = {
  get explore() {
    return {
      label: gettext("Explore the data, and save each insight that you find"),
      action: gettext("Finish"),
    };
  },
  get review() {
    return {
      label: gettext("Review the insights, and save what they show as hypotheses"),
      action: gettext("Finish"),
    };
  },
};

/** @type {Apparatus["heading"]} */
export const heading = (config) => gettext(config.prompt);

/** @type {(stage: HTMLElement, config: Json) => InsightsView} */
export const createView = (stage, config) => new InsightsView(stage, config);

/** @type {Apparatus["brief"]} */
export function brief({ views, pool }) {
  const keys = gettext(
    "The keyboard works too: Tab reaches every control, arrow keys move within a chart, and Enter selects.",
  );
  const [opening, steps] =
    views.length === 1 ? exploring() : reviewing(views.includes("clusters"), pool.length);
  const listed = html("ol", {}, ...steps.map((it) => html("li", {}, it)));
  return html("div", {}, html("p", {}, opening), listed, html("p", { class: "quiet" }, keys));
}

/** @returns {[string, string[]]} */
const exploring = () => [
  gettext(
    "You will see data in two charts. Look for anything worth telling others, and save each thing as an insight.",
  ),
  [
    gettext(
      "Choose what the charts show. Select items by clicking, by dragging a box, or by dragging along an axis.",
    ),
    gettext(
      "Say what you found: a cluster, an outlier, a rank, a correlation or a difference. The figures are filled in for you.",
    ),
    gettext("Add tags, and save it. Others in this study may read your insights, under a made-up name."),
  ],
];

/** @type {(full: boolean, count: number) => [string, string[]]} */
const reviewing = (full, count) => [
  count
    ? ngettext(
        "You will see {count} insight that was found in some data. Work out what it shows.",
        "You will see {count} insights that people found in some data. Work out what they add up to.",
        count,
      )
    : gettext("There are no insights to review yet. You can make the first."),
  [
    ...(full
      ? [
          gettext(
            "Get an overview in “Clusters” and “Cloud”. Choose what to group by, search, or play the timeline.",
          ),
          gettext(
            "Select insights in any view to read them. Make groups of them, and compare two in “Regions”.",
          ),
        ]
      : [
          gettext("Read the list, and search it by any word."),
          gettext("Tick the insights that belong together."),
        ]),
    gettext("Check an insight with “Show in the data”. You can add your own there."),
    gettext(
      "When selected insights point to something, save it as a hypothesis. Others in this study may read it, under a made-up name.",
    ),
  ],
];
