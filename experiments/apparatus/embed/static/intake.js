/** Turns what a page says into events. It trusts none of it: `study.js` is only the polite way. */

import { patchBetween } from "/static/runtime/changes.js";
import { mergePatch } from "/static/runtime/fold.js";
import { asObject } from "/static/runtime/reading.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */

/** A message costs 1, and 1 more for each 1,000 characters. After `total` the rate is `trickle`. */
const LIMITS = { burst: 5000, rate: 300, total: 200_000, trickle: 10, largest: 2_000_000 };
// The server takes 32 levels, and a patch is wrapped in one more.
const DEEPEST = 30;
const MOST_MEASURES = 200;
const MOST_TROUBLES = 30;
const HELLO_COST = 50;
const SENSED = new Set(["pointer", "press", "release", "focus"]);
const OWN_TROUBLES = new Set(["error", "blocked", "flood", "refused"]);

/** @type {(value: unknown, levels: number) => boolean} */
const isDeeper = (value, levels) =>
  typeof value === "object" &&
  value !== null &&
  (levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1)));

export class Intake {
  /** The page went past its limits, which it can only do by going round `study.js`. */
  onflood = () => {};
  /** @type {(message: Json) => void} For what is no event: `ready`, `pong`, `draws`, `crashed`, `finish`. */
  onsignal = () => {};
  #trial;
  #credit = LIMITS.burst;
  #spent = 0;
  #countedAt = performance.now();
  // At least the state's size, which is measured only when this passes the limit.
  #size = Infinity;
  /** @type {Set<string>} */
  #told = new Set();

  /** @param {Trial} trial */
  constructor(trial) {
    this.#trial = trial;
  }

  /** What a page that has just loaded may still send. Loading again renews nothing. */
  allowance() {
    this.#spend(HELLO_COST);
    return { ...LIMITS, credit: this.#credit, spent: this.#spent };
  }

  /** For when the participant asks for the page again, which the page cannot do by itself. */
  forgive() {
    this.#credit = LIMITS.burst;
  }

  /**
   * Flag the trial. The reason is for the researcher.
   * @param {string} name
   * @param {string} reason
   * @param {Json} [patch]
   */
  trouble(name, reason, patch) {
    const fresh = !this.#told.has(reason) && this.#told.size < MOST_TROUBLES;
    if (!fresh && this.#told.has(name) && !patch) return;
    this.#told.add(name).add(reason);
    this.#trial.emit("trouble", { name, reason: reason.slice(0, 1000), by: "system" }, patch);
  }

  /** @param {unknown} text */
  hear(text) {
    if (!this.#spend(1 + (typeof text === "string" ? text.length / 1000 : 0))) return;
    if (typeof text !== "string") return;
    try {
      if (text.length > LIMITS.largest) throw new Error("it is too large");
      const message = asObject(JSON.parse(text));
      if (isDeeper(message, DEEPEST)) throw new Error("it is nested too deeply");
      this.#take(message, text.length);
    } catch (error) {
      this.trouble("refused", `A message from the page was left out: ${/** @type {Error} */ (error).message}.`);
    }
  }

  /**
   * @param {Json} message
   * @param {number} length
   */
  #take(message, length) {
    const { kind, type, name } = message;
    const [data, trial] = [asObject(message.data), this.#trial];
    if (kind === "log") {
      if (typeof type !== "string" || !/^[\w.:-]{1,48}$/.test(type)) throw new Error("its type is not a short name");
      // The prefix, and the state's key `page`, keep the page from all that is the runtime's.
      trial.emit(`page.${type}`, data, message.patch && this.#patch(asObject(message.patch), length));
    } else if (kind === "catch_up") {
      const patch = patchBetween(asObject(trial.state.page), asObject(message.state));
      trial.emit("catch_up", { dropped: Number(message.dropped) || 0, by: "system" }, patch && this.#patch(patch, length));
    } else if (kind === "measure") {
      this.#measure(data);
    } else if (kind === "sense" && SENSED.has(type)) {
      trial.emit(`frame_${type}`, data);
    } else if (kind === "trouble" && OWN_TROUBLES.has(name)) {
      this.trouble(name, String(message.reason));
    } else {
      this.onsignal(message);
    }
  }

  /**
   * @param {Json} patch
   * @param {number} length
   */
  #patch(patch, length) {
    this.#size += length;
    if (this.#size > LIMITS.largest) {
      this.#size = JSON.stringify(mergePatch(this.#trial.state.page, patch)).length;
      if (this.#size > LIMITS.largest) throw new Error("the state would be too large");
    }
    return { page: patch };
  }

  /** @param {Json} given What is no number is kept as text, for the server to flag. */
  #measure(given) {
    const entries = Object.entries(given).map(([name, value]) => [
      name.slice(0, 64),
      typeof value === "number" || value === null ? value : JSON.stringify(value).slice(0, 40),
    ]);
    const measures = Object.fromEntries(entries);
    if (Object.keys({ ...this.#trial.state.measures, ...measures }).length > MOST_MEASURES) {
      throw new Error(`there would be more than ${MOST_MEASURES} measures`);
    }
    this.#trial.emit("measure", measures, { measures });
  }

  /** @param {number} cost Messages arrive in bunches, so there is a second burst's leeway. */
  #spend(cost) {
    const now = performance.now();
    const rate = this.#spent > LIMITS.total ? LIMITS.trickle : LIMITS.rate;
    this.#credit = Math.min(this.#credit + (rate * (now - this.#countedAt)) / 1000, LIMITS.burst) - cost;
    this.#spent += cost;
    this.#countedAt = now;
    if (this.#credit < -LIMITS.burst) this.onflood();
    return this.#credit >= -LIMITS.burst;
  }
}
