/** Keeps the server's answers up with the query. Nothing waits for them. */

import { patchBetween } from "/static/runtime/changes.js";
import { sleep } from "/static/runtime/retry.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Scene } from "./scene.js" */

/** Between calls, so that dragging a slider does not fill the log with lists that nobody read. */
const PAUSE_MS = 120;
const RETRY_MS = 3000;

export class Asker {
  #busy = false;

  /**
   * @param {Trial} trial
   * @param {() => Scene} scene
   * @param {AbortSignal} signal
   */
  constructor(trial, scene, signal) {
    this.trial = trial;
    this.scene = scene;
    this.signal = signal;
  }

  /** One call is under way at most. When it is answered, the next asks for the latest query. */
  async catchUp() {
    if (this.#busy) return;
    this.#busy = true;
    while (!this.signal.aborted && !isCurrent(this.scene())) {
      const answered = await this.#ask(this.scene());
      await sleep(answered ? PAUSE_MS : RETRY_MS);
    }
    this.#busy = false;
  }

  /** @param {Scene} scene */
  async #ask({ query, crystal, page, dots }) {
    const nodes = Object.fromEntries([...query.crystals, ...query.criteria]);
    const asked = JSON.parse(JSON.stringify({ nodes, top: query.top, open: query.open, page }));
    const args = { ...asked, dots: crystal.continuous && !dots };
    const answer = await this.trial.call("evaluate", args).catch((error) => {
      if (!this.signal.aborted && !this.trial.state.found?.failed) {
        this.trial.emit("error", { message: String(error.message) }, { found: { failed: true } });
      }
    });
    if (!answer || this.signal.aborted) return false;
    const before = this.trial.state.found ?? {};
    const found = sharing(before, { dots, ...answer, asked });
    this.trial.emit("found", { by: "system" }, { found: patchBetween(before, found) ?? {} });
    return true;
  }
}

/** @type {(scene: Scene) => boolean} */
const isCurrent = (scene) =>
  scene.listed &&
  scene.answered(scene.query.top) &&
  (!scene.crystal.continuous || Boolean(scene.dots));

/** @type {(before: Json, after: Json) => Json} With the parts that are alike shared, a patch omits them. */
const sharing = (before, after) =>
  Object.fromEntries(
    Object.entries(after).map(([key, part]) => [
      key,
      JSON.stringify(part) === JSON.stringify(before[key]) ? before[key] : part,
    ]),
  );
