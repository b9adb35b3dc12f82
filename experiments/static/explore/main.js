/** Runs an apparatus with no log and no clock. Its state lasts as long as the tab. */

import { Failure, call } from "../requests.js";
import { loadApparatus } from "../runtime/apparatus.js";
import { mergePatch } from "../runtime/fold.js";
import { backOff } from "../runtime/retry.js";
import { scaleWithFrame, setSize } from "../runtime/stage.js";

/** @import { Json, Trial } from "../runtime/apparatus.js" */

/** @param {string} selector */
const part = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

const { apparatus: name, config, calls } = JSON.parse(part("#start").textContent ?? "");
const MEMORY = `exploring:${location.pathname}${location.search}`;
const trouble = part("#trouble");

/**
 * @param {string} called
 * @param {Json} args
 */
async function ask(called, args) {
  for (let failures = 0; ; failures++) {
    try {
      const reply = await call("POST", calls + called, { args });
      trouble.textContent = "";
      return reply;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // A call that broke the server would break it again.
      const final = error.refused || error.status === 500;
      trouble.textContent = final ? error.message : "The server does not answer. Trying again…";
      if (final) throw error;
    }
    await backOff(failures);
  }
}

/** @returns {{state: Json, elapsed: number}} Following a link starts afresh, from its address. */
function recall() {
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    const kept = arrival?.type !== "navigate" && sessionStorage.getItem(MEMORY);
    if (kept) return JSON.parse(kept);
  } catch {
    // Storage is blocked.
  }
  return { state: {}, elapsed: 0 };
}

/**
 * @param {HTMLElement} stage
 * @param {{width: number, height: number}} canvas
 */
function keepFitted(stage, canvas) {
  const [room, frame] = [part("main"), part(".frame")];
  setSize(stage, canvas);
  const fit = () => {
    const scale = Math.min(room.clientWidth / canvas.width, room.clientHeight / canvas.height);
    scaleWithFrame(frame, stage, canvas, scale);
  };
  fit();
  new ResizeObserver(fit).observe(room);
}

async function run() {
  const apparatus = await loadApparatus(name);
  const stage = part(".stage");
  keepFitted(stage, apparatus.canvas);
  const view = apparatus.createView(stage, config);
  const recalled = recall();
  let { state } = recalled;
  /** @type {Trial} */
  const trial = {
    get state() {
      return state;
    },
    emit(type, data, patch) {
      if (patch) view.draw((state = mergePatch(state, patch)));
    },
    call: ask,
    now: () => recalled.elapsed + performance.now(),
    phase: () => Object.keys(apparatus.phases)[0],
    phaseEnds: () => Infinity,
  };
  view.draw(state);
  apparatus.start(stage, config, view, trial);

  addEventListener("pagehide", () => {
    try {
      sessionStorage.setItem(MEMORY, JSON.stringify({ state, elapsed: trial.now() }));
    } catch {
      // Storage is blocked or full, so a reload starts from the address.
    }
  });
  const dialog = /** @type {HTMLDialogElement} */ (part("#brief"));
  dialog.append(apparatus.brief(config));
  // The apparatus's shortcuts must not act behind the dialog.
  dialog.onkeydown = (event) => event.stopPropagation();
  part("#help").onclick = () => dialog.showModal();
  part("#again").onclick = () => {
    state = {};
    history.replaceState(null, "", location.pathname + location.search);
    location.reload();
  };
}

await run().catch((error) => {
  trouble.textContent = "This page did not load. Reload it to try again.";
  throw error;
});
