/** A researcher's own page, in a sandboxed frame. */

import { prose } from "/static/participant/sheet.js";
import { gettext } from "/static/runtime/words.js";

export { start } from "./task.js";
export { createView } from "./view.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export const canvas = { width: 1280, height: 720 };

/** @param {Json} config */
export const canvasOf = (config) => config.canvas;

/** @param {Json} config */
export const heading = (config) => config.prompt;

/** @param {Json} config */
export const brief = (config) => prose(config.instructions);

export const phases = {
  task: { label: "", action: gettext("Skip this task") },
  work: { label: "", action: gettext("Finish this task") },
};
