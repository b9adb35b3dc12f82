/** An ordinary search interface: what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";

import { ListView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { brief } from "./brief.js";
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

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.question;

/** @type {(stage: HTMLElement, config: Json) => ListView} */
export const createView = (stage, config) => new ListView(stage, config);
