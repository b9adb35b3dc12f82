/** Information composition (Webb and Kerne 2011): what the runtime needs from this apparatus. */

import { gettext } from "/static/runtime/words.js";

import { BoardView } from "./view.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

export { brief } from "./brief.js";
export { start } from "./task.js";

export const canvas = { width: 1440, height: 780 };

export const phases = {
  collect: { label: gettext("Collect and develop ideas"), action: gettext("Stop collecting") },
  compose: { label: gettext("Arrange, connect and explain"), action: gettext("Finish") },
};

/** @type {Apparatus["heading"]} */
export const heading = (config) => config.prompt;

/** @type {(stage: HTMLElement, config: Json) => BoardView} */
export const createView = (stage, config) => new BoardView(stage, config);
