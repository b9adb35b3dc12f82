/** An ordinary search interface: what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";
import { translated } from "/static/search/vocabulary.js";

import { brief as briefOf } from "./brief.js";
import { ListView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { start } from "./task.js";

export const canvas = { width: 1440, height: 780 };

export const phases = {
  get explore() {
    return { label: gettext("Look around, and save what you find worthwhile"), action: gettext("Finish") };
  },
  get search() {
    const action = gettext("Submit these results");
    return { label: gettext("Search until the results are your answer"), action };
  },
};

/** @type {Apparatus["brief"]} */
export const brief = (config) => briefOf(translated(config));

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.prompt;

/** @type {(stage: HTMLElement, config: Json) => ListView} */
export const createView = (stage, config) => new ListView(stage, translated(config));
