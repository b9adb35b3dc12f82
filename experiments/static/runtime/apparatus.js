/** What the runtime needs from an apparatus's ES module, and what it offers in return. */

import { html } from "./dom.js";

/** @typedef {Record<string, any>} Json A JSON object: a config, a state, a patch. */

/**
 * A running trial, as its apparatus sees it.
 * @typedef {object} Trial
 * @property {Json} state The fold of all patches. It is replaced, never changed in place.
 * @property {(type: string, data?: Json, patch?: Json) => void} emit Log an event. A patch is
 *   folded at once and the view draws the new state. `data.by` is "system" where the participant
 *   did not make the change.
 * @property {(name: string, args: Json) => Promise<any>} call Ask the server. It waits through
 *   lost connections, and rejects only when the server refuses.
 * @property {() => number} now Milliseconds since the trial began, by the server's clock.
 * @property {() => string} phase The name of the phase that is running.
 * @property {(name: string) => number} phaseEnds When that phase ends or ended, like `now`.
 * @property {() => void} [finish] End this phase as its button does, but with no question asked.
 *   It is absent if the task cannot be finished early.
 * @property {boolean} [resumed] Whether the clock was running before this page loaded.
 */

/**
 * Draws states. It serves the live task and pictures of finished trials alike.
 * @typedef {object} View
 * @property {(state: Json) => void} draw
 */

/**
 * @typedef {object} Controls
 * @property {(name: string) => void} [enterPhase] Called when a later phase begins.
 * @property {() => string | null} [obstacle] Why the participant cannot end this phase yet.
 * @property {(reason: "finished" | "timeout" | "superseded") => void} stop Take no more input.
 *   Events emitted during this call still count, so this is where a draft is kept.
 */

/**
 * The exports of an apparatus's `main.js`. Its `style.css` is loaded with it.
 * @typedef {object} Apparatus
 * @property {{width: number, height: number}} canvas The logical size of the stage.
 * @property {(config: Json) => {width: number, height: number}} [canvasOf] Takes the place of
 *   `canvas` where the size follows from the settings.
 * @property {(config: Json) => string} heading The question, shown above the stage.
 * @property {(config: Json) => HTMLElement} brief How to do the task, shown before the clock starts.
 * @property {Record<string, {label: string, action: string}>} phases For each phase, what to do
 *   in it and the words on the button that ends it.
 * @property {(stage: HTMLElement, config: Json) => View} createView `stage` has the canvas's size
 *   in CSS pixels and is scaled by a transform. Several views may stand on one page.
 * @property {(stage: HTMLElement, config: Json, view: any, trial: Trial) => Controls} start Add
 *   the interaction to a view that has drawn `trial.state`, which is `{}` in a new trial.
 */

/** @type {Map<string, Promise<Apparatus>>} */
const loaded = new Map();

/**
 * @param {string} name
 * @param {Json} [config] That of the trial which it is to draw.
 * @returns {Promise<Apparatus>}
 */
export async function loadApparatus(name, config) {
  const module = await loadModule(name);
  return config && module.canvasOf ? { ...module, canvas: module.canvasOf(config) } : module;
}

/**
 * Load an apparatus's module and stylesheet, once.
 * @param {string} name
 * @returns {Promise<Apparatus>}
 */
function loadModule(name) {
  const known = loaded.get(name);
  if (known) return known;
  const folder = `/static/apparatus/${name}/`;
  const link = html("link", { rel: "stylesheet", href: `${folder}style.css` });
  const styled = new Promise((resolve, reject) => {
    link.onload = resolve;
    link.onerror = () => reject(new Error(`${link.href} did not load`));
  });
  document.head.append(link);
  const loading = Promise.all([import(`${folder}main.js`), styled]).then(([module]) => module);
  loaded.set(name, loading);
  return loading;
}

/**
 * Where to load a corpus's picture from. A report file, which has its own copies, replaces this.
 * @type {(src: string | undefined) => string | undefined}
 */
export const pictureAddress = (src) => src;
