/** The trial's time, by the server. The computer's own date never sets it. */

/** @import { Json } from "./apparatus.js" */

const SLIP_MS = 1000;

const slip = () => Date.now() - performance.now();

export class Clock {
  #slip = slip();
  #offset = -Infinity;
  #latest = 0;
  #heard = -Infinity;
  /** @type {{name: string, ends: number, extra?: number}[]} */
  phases = [];
  deadline = Infinity;

  /**
   * The server read its clock between our asking and now. Keep the earliest estimate that fits, so
   * that we never run ahead of it; this also catches up after the computer has slept.
   * @param {Json} reply
   * @param {number} askedAt By `performance.now()`.
   */
  set({ now, deadline, phases }, askedAt) {
    this.#offset = Math.min(Math.max(this.#offset, now - performance.now()), now - askedAt);
    this.#slip = slip();
    // A slow reply must not undo a later one.
    if (now >= this.#heard) [this.#heard, this.deadline, this.phases] = [now, deadline, phases];
  }

  /** Milliseconds since the trial began. It never goes back, and stops at the deadline. */
  now() {
    const now = Math.floor((performance.now() + this.#offset) * 10) / 10;
    this.#latest = Math.max(this.#latest, now);
    return Math.min(this.#latest, this.deadline);
  }

  /** The milliseconds that a researcher has added. */
  extra() {
    return this.phases.reduce((sum, { extra = 0 }) => sum + extra, 0);
  }

  /** Whether the date has run ahead of this clock since the server was heard, as it does in sleep. */
  inDoubt() {
    return slip() - this.#slip > SLIP_MS;
  }

  phase() {
    const now = this.now();
    return this.phases.find(({ ends }) => now < ends) ?? this.phases[this.phases.length - 1];
  }
}
