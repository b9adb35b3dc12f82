/** PivotPaths (Dörk et al. 2012): what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";
import { translated } from "/static/search/vocabulary.js";

import { HEIGHT, WIDTH } from "./band.js";
import { brief as briefOf } from "./brief.js";
import { PivotView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { start } from "./task.js";

export const canvas = { width: WIDTH, height: HEIGHT };

export const phases = {
  explore: { label: gettext("Explore, and save what you find useful"), action: gettext("Finish") },
};

/** @type {Apparatus["brief"]} */
export const brief = (config) => briefOf(translated(config));

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.prompt;

/** @type {(stage: HTMLElement, config: Json) => PivotView} */
export const createView = (stage, config) => new PivotView(stage, translated(config));
