/** Keeps the logged layout up to date with the controls, and plays the timeline. */

import { asTexts } from "/static/runtime/reading.js";
import { Memo } from "./memo.js";
import { SIMILARITIES } from "./similarity.js";

/** @import { Editor } from "./editor.js" */

const TYPING_MS = 200;
const STEP_MS = 220;
const SLICE_MS = 8;
const URGENT_SLICE_MS = 60;

/**
 * @param {Editor} editor
 * @param {AbortSignal} signal
 */
export function keepArranged(editor, signal) {
  const { scene, trial, view } = editor;
  const memo = new Memo();
  const timers = { layout: 0, step: 0, ahead: 0 };
  let [query, cost] = [trial.state.query, 0];
  signal.addEventListener("abort", () => Object.values(timers).forEach(clearTimeout));

  const arrange = () => {
    // Matching thousands of sets takes seconds, in which the other controls must still answer.
    const waiting = scene.weights.data > 0 && !scene.similarities.match(URGENT_SLICE_MS);
    view.showWaiting(waiting);
    if (waiting) {
      timers.layout = setTimeout(arrange);
      return;
    }
    const began = performance.now();
    const layout = scene.layOut(asTexts(trial.state.pool));
    if (JSON.stringify(layout) !== JSON.stringify(trial.state.layout))
      trial.emit("layout", { by: "system" }, { layout });
    cost = performance.now() - began;
  };

  /** A large pool takes longer steps, further apart, so that the controls still answer. */
  const step = () => {
    timers.step = 0;
    if (!trial.state.playing) return;
    const bar = scene.moment + Math.ceil((3 * cost + 1) / STEP_MS);
    editor.put(
      "moment",
      { bar, by: "system" },
      bar < scene.bars ? { moment: bar } : { moment: null, playing: null },
    );
  };

  /** Works out the seven matrices in idle moments, before anyone gives them weight. */
  const workAhead = (/** @type {string[]} */ waiting) => {
    timers.ahead = setTimeout(
      () => {
        const { similarities } = scene;
        if (view.field.moving || !similarities.match(SLICE_MS)) return workAhead(waiting);
        similarities.of(waiting[0], scene.importance);
        if (waiting.length > 1) workAhead(waiting.slice(1));
      },
      view.field.moving ? 100 : 0,
    );
  };

  editor.onchange = () => {
    if (signal.aborted) return;
    memo.of("layout", scene.layoutNeeds, () => {
      clearTimeout(timers.layout);
      timers.layout = setTimeout(arrange, query === trial.state.query ? 0 : TYPING_MS);
      query = trial.state.query;
    });
    memo.of("ahead", [scene.collection], () => {
      clearTimeout(timers.ahead);
      workAhead(SIMILARITIES);
    });
    if (trial.state.playing) timers.step ||= setTimeout(step, Math.max(STEP_MS, 3 * cost));
  };
  editor.onchange();
}
