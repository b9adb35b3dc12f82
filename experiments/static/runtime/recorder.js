/** What is logged in every apparatus: the pointer, focus, visibility, viewport and errors. */

import { pointOn } from "./stage.js";

/** @import { Log } from "./log.js" */

const SAMPLE_MS = 100;
const IDLE_MS = 5000;

/**
 * Positions are in the stage's logical pixels, whatever the window's size or zoom.
 * @param {Log} log
 * @param {HTMLElement} stage
 * @param {AbortSignal} signal Stops the recording.
 */
export function record(log, stage, signal) {
  const options = { signal, capture: true, passive: true };

  /** @param {PointerEvent} event */
  const position = (event) => {
    const { x, y } = pointOn(event, stage, stage.offsetWidth);
    return { x: tenths(x), y: tenths(y) };
  };
  const sampleMove = sampler(signal, (/** @type {PointerEvent} */ event) =>
    log.emit("pointer", { ...position(event), buttons: event.buttons }),
  );
  addEventListener("pointermove", sampleMove, options);
  /** @param {PointerEvent} event */
  const press = (event) => {
    const { type, button, pointerType: device } = event;
    log.emit(type === "pointerdown" ? "press" : "release", { ...position(event), button, device });
  };
  addEventListener("pointerdown", press, options);
  addEventListener("pointerup", press, options);

  const viewport = () =>
    log.emit("viewport", {
      width: innerWidth,
      height: innerHeight,
      pixel_ratio: devicePixelRatio,
      scale: Math.round((1000 * stage.getBoundingClientRect().width) / stage.offsetWidth) / 1000,
    });
  const sampleResize = sampler(signal, viewport);
  addEventListener("resize", () => requestAnimationFrame(sampleResize), { signal });

  const focus = () => log.emit("focus", { focused: document.hasFocus() });
  addEventListener("focus", focus, { signal });
  addEventListener("blur", focus, { signal });

  const visibility = () => log.emit("visibility", { hidden: document.hidden });
  document.addEventListener("visibilitychange", visibility, { signal });
  addEventListener("pagehide", () => log.emit("visibility", { hidden: true }), { signal });

  addEventListener("error", ({ message }) => log.emit("error", { message }), { signal });
  addEventListener(
    "unhandledrejection",
    ({ reason }) => log.emit("error", { message: String(reason) }),
    { signal },
  );

  // Heartbeats store nothing, so without this the monitor could not tell reading from leaving.
  let seen = log.seq;
  const idle = setInterval(() => {
    const busy = log.seq !== seen;
    seen = log.seq;
    if (!busy || document.hidden) log.emit("alive", { hidden: document.hidden });
  }, IDLE_MS);
  signal.addEventListener("abort", () => clearInterval(idle));

  viewport();
  visibility();
  focus();
}

/** @param {number} value */
const tenths = (value) => Math.round(value * 10) / 10;

/**
 * Pass on the first value at once, and then the latest one at each interval.
 * @template T
 * @param {AbortSignal} signal
 * @param {(value: T) => void} take
 * @returns {(value: T) => void}
 */
function sampler(signal, take) {
  let resting = false;
  /** @type {T[]} */
  let held = [];
  /** @param {T} value */
  const offer = (value) => {
    held = resting ? [value] : [];
    if (resting || signal.aborted) return;
    resting = true;
    take(value);
    setTimeout(() => {
      resting = false;
      held.forEach(offer);
    }, SAMPLE_MS);
  };
  return offer;
}
