/** The InfoCrystal (Spoerri 1993): what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";

import { CrystalView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { brief } from "./brief.js";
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

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.question;

/** @type {(stage: HTMLElement, config: Json) => CrystalView} */
export const createView = (stage, config) => new CrystalView(stage, config);
