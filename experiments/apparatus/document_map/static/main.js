/** Sorting on a map (McQuaid et al. 1999): what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";

import { SortingView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { brief } from "./brief.js";
export { start } from "./task.js";

export const canvas = { width: 1440, height: 780 };

export const phases = {
  sort: { label: gettext("Put every comment in a category, and name your categories"), action: gettext("Finish") },
};

/** @type {Apparatus["heading"]} */
export const heading = (config) => gettext(config.prompt);

/** @type {(stage: HTMLElement, config: Json) => SortingView} */
export const createView = (stage, config) => new SortingView(stage, config);
