/** Notices a page that does not load or stops answering, even one that freezes this page with it. */

import { recall, remember } from "/static/participant/remember.js";

const TICK_MS = 1000;
// In ticks, not by the clock: on a slow or sleeping computer the page gets as long as we do.
const LOAD_TICKS = 20;
const HANG_TICKS = 5;
const STALL_MS = HANG_TICKS * TICK_MS;
const STALE_MS = 3000;
// To leave a frozen tab, Firefox breaks off the script, and the page then answers for a moment.
const PROBATION_MS = 10_000;

export class Watchdog {
  ontick = () => {};
  /** @type {(name: "unloaded" | "hung", reason: string) => void} */
  onsilence = () => {};
  /** @type {(seconds: number) => void} This page stood still too, and is running again. */
  onstall = () => {};
  #key;
  /** The ticks that the page has left. */
  #toLoad = Infinity;
  #toAnswer = Infinity;
  #heardAt = 0;
  #tickedAt = Infinity;
  #stalledAt = -Infinity;

  /**
   * @param {string} name Of the trial.
   * @param {AbortSignal} signal
   */
  constructor(name, signal) {
    this.#key = `embed:${name}`;
    const timer = setInterval(() => this.#tick(), TICK_MS);
    const leave = () => {
      if (!this.#stalled() && Date.now() - this.#heardAt < STALE_MS) remember(this.#key, null);
      this.#tickedAt = Infinity;
    };
    document.addEventListener("visibilitychange", leave, { signal });
    addEventListener("pagehide", leave, { signal });
    signal.addEventListener("abort", () => {
      clearInterval(timer);
      this.rest();
    });
  }

  /**
   * Whether the page had stopped answering when this tab was reloaded or closed. A frozen tab can
   * write nothing, so what tells is a sign of life that was left behind.
   * @returns {boolean | null} Null where storage is blocked.
   */
  froze() {
    const last = recall(this.#key);
    if (!remember(`${this.#key}:probe`, true)) return null;
    remember(`${this.#key}:probe`, null);
    return typeof last === "number" && Date.now() - last > STALE_MS;
  }

  expectLoad() {
    [this.#tickedAt, this.#stalledAt] = [document.hidden ? Infinity : performance.now(), -Infinity];
    this.heard();
    [this.#toLoad, this.#toAnswer] = [LOAD_TICKS, Infinity];
  }

  /** The frame has a whole document. If that is the page, it has said so, or soon will. */
  loaded() {
    if (this.#toLoad !== Infinity) this.#toLoad = Math.min(this.#toLoad, HANG_TICKS);
  }

  ready() {
    this.#toLoad = Infinity;
  }

  heard() {
    [this.#toAnswer, this.#heardAt] = [HANG_TICKS, Date.now()];
    if (!this.#stalled()) remember(this.#key, document.hidden ? null : this.#heardAt);
  }

  rest() {
    [this.#toLoad, this.#toAnswer, this.#heardAt] = [Infinity, Infinity, 0];
    remember(this.#key, null);
  }

  /** Whether this page itself stood still, just now or a little while ago. */
  #stalled() {
    const now = performance.now();
    if (now - this.#tickedAt > STALL_MS) this.#stalledAt = now;
    return now - this.#stalledAt < PROBATION_MS;
  }

  #tick() {
    const gap = performance.now() - this.#tickedAt;
    if (gap > STALL_MS) this.#stalledAt = performance.now();
    this.#tickedAt = document.hidden ? Infinity : performance.now();
    if (document.hidden || !this.#heardAt) return;
    if (gap > STALL_MS) this.onstall(Math.round(gap / 1000));
    this.ontick();
    if (this.#toLoad-- === 0) this.onsilence("unloaded", "The page did not load: its address failed, or a file of it took too long.");
    if (this.#toAnswer-- === 0) this.onsilence("hung", `The page did not answer for ${HANG_TICKS} s: it is busy, or went to an address that is blocked.`);
  }
}
