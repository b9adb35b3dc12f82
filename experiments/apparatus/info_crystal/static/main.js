/** The InfoCrystal (Spoerri 1993): what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";
import { translated } from "/static/search/vocabulary.js";

import { brief as briefOf } from "./brief.js";
import { CrystalView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { start } from "./task.js";

export const canvas = { width: 1440, height: 780 };

export const phases = {
  get search() {
    return {
      label: gettext("Add criteria, then select the icons that hold your answer"),
      action: gettext("Submit these results"),
    };
  },
};

/** @type {Apparatus["brief"]} */
export const brief = (config) => briefOf(translated(config));

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.prompt;

/** @type {(stage: HTMLElement, config: Json) => CrystalView} */
export const createView = (stage, config) => new CrystalView(stage, translated(config));
