/** The stream: plans asked for ahead of time, shown one clipping a beat. */

import { mergePatch } from "/static/runtime/fold.js";

import { asObject } from "/static/runtime/reading.js";
import { emptiestPlace, overlap } from "./geometry.js";
import { coolOf, isOwn, isPicture, itemsOf, shownOf } from "./scene.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @typedef {{id: string, element: any, remove: string[]}} Placement */

// It is topped up below the lower mark, so more than 30 s is always in hand.
const LOW_MS = 35_000;
const FULL_MS = 45_000;
const MOST_A_CALL = 60;
const SETTLE_MS = 300;
const RETRY_MS = 3000;
const CATCH_UP = 3;

export class Stream {
  /** @type {Placement[]} */
  #plan = [];
  /** @type {Map<string, HTMLImageElement>} Holding an image keeps it usable offline. */
  #images = new Map();
  #stale = false;
  #asking = false;
  #stopped = false;
  #latency = 200;
  #lastShown = -Infinity;
  #timers = { show: 0, ask: 0 };

  /**
   * @param {Json} config
   * @param {Trial} trial
   * @param {(id: string) => boolean} isHeld Whether the participant is busy with an element.
   * @param {(id: string) => void} onShown
   */
  constructor(config, trial, isHeld, onShown) {
    this.config = config;
    this.trial = trial;
    this.isHeld = isHeld;
    this.onShown = onShown;
    /** @type {number} */
    this.length = config.stream_length;
    this.#ask();
  }

  /** The layout or the interest has changed. The old plan serves until a new one arrives. */
  replan() {
    this.#stale = true;
    // Only the next clipping's place depends on it, so a burst of changes costs one call.
    this.#later("ask", Math.max(SETTLE_MS, this.#wait() - CATCH_UP * this.#latency - SETTLE_MS));
  }

  stop() {
    this.#stopped = true;
    Object.values(this.#timers).forEach((timer) => clearTimeout(timer));
  }

  get #shown() {
    return shownOf(this.trial.state);
  }

  get #over() {
    return this.#stopped || this.trial.phase() !== "collect";
  }

  /**
   * @param {"show" | "ask"} job
   * @param {number} delay
   */
  #later(job, delay) {
    clearTimeout(this.#timers[job]);
    if (this.#stopped) return;
    this.#timers[job] = setTimeout(() => (job === "show" ? this.#tick() : this.#ask()), delay);
  }

  /** Clipping n is due at n beats. A stream that is behind, as after a reload, hurries. */
  #wait() {
    const { pace } = this.config;
    return Math.max(this.#shown * pace, this.#lastShown + pace / CATCH_UP) - this.trial.now();
  }

  #tick() {
    if (this.#over) return;
    const next = this.#wait() <= 0 && this.#plan.shift();
    if (next) this.#show(next);
    if (this.#plan.length) this.#later("show", this.#wait());
    if (next) this.#ask();
  }

  async #ask() {
    if (this.#asking || this.#over) return;
    const { pace } = this.config;
    // What will be shown before the answer is back has to stay as planned.
    const soon = Math.max(0, Math.ceil((CATCH_UP * this.#latency - this.#wait()) / pace));
    const kept = this.#plan.slice(0, this.#stale ? soon : undefined);
    const from = this.#shown + kept.length;
    const wanted = Math.max(1, Math.ceil(FULL_MS / pace) - kept.length);
    const count = Math.min(wanted, MOST_A_CALL, this.length - from);
    if (count <= 0 || (!this.#stale && (kept.length - 1) * pace >= LOW_MS)) return;

    const [began, wasStale] = [performance.now(), this.#stale];
    [this.#asking, this.#stale] = [true, false];
    try {
      const { placements } = await this.trial.call("place", { ...this.#after(kept), count });
      this.#latency = Math.min(performance.now() - began, RETRY_MS);
      if (placements.length < count) this.length = from + placements.length;
      this.#adopt(from, placements);
      this.#later("ask", this.#stale ? SETTLE_MS : 0);
    } catch (error) {
      this.#stale ||= wasStale;
      if (!this.#over) this.trial.emit("refused", { by: "system", reason: String(error) });
      this.#later("ask", RETRY_MS);
    } finally {
      this.#asking = false;
    }
  }

  /**
   * @param {number} from The number in the stream of the first placement.
   * @param {Placement[]} placements
   */
  #adopt(from, placements) {
    if (from < this.#shown) {
      // The old plan ran on past this one's start, so it fits a layout that never was.
      this.#stale = true;
      return;
    }
    this.#plan = [...this.#plan.slice(0, from - this.#shown), ...placements];
    this.#fetchImages();
    this.#later("show", this.#wait());
  }

  #fetchImages() {
    const sources = this.#plan.map(({ element }) => element.src).filter(isPicture);
    /** @type {(src: string) => HTMLImageElement} */
    const image = (src) => {
      const known = this.#images.get(src);
      const broken = known?.complete && !known.naturalWidth;
      return known && !broken ? known : Object.assign(new Image(), { src });
    };
    this.#images = new Map(sources.map((src) => [src, image(src)]));
  }

  /**
   * The arguments of `place`, for the layout that these placements will leave.
   * @param {Placement[]} placements
   */
  #after(placements) {
    let { state } = this.trial;
    for (const placement of placements) state = mergePatch(state, this.#patch(state, placement));
    const elements = [...itemsOf(state)].map(([id, item]) => ({
      id,
      clipping: item.clipping ?? null,
      text: item.kind === "annotation" ? item.text : null,
      x: item.x,
      y: item.y,
      width: item.width,
      height: item.height,
      born: item.born ?? 0,
      touched: isOwn(item) || this.isHeld(id),
      collected: item.collected === true,
    }));
    const { clippings, terms } = asObject(state.interest);
    return {
      shown: shownOf(state),
      cool: coolOf(state, this.config),
      elements,
      seen: Object.values(asObject(state.seen)),
      interest: { clippings: asObject(clippings), terms: asObject(terms) },
    };
  }

  /**
   * A plan may be older than the participant's last change, so it is checked as it is used.
   * @param {Json} state
   * @param {Placement} placement
   * @returns {Json}
   */
  #patch(state, { id, element, remove }) {
    const [items, cool] = [itemsOf(state), coolOf(state, this.config)];
    /** @type {Json} */
    const elements = {};
    for (const old of remove) {
      const item = items.get(old);
      if (!item || isOwn(item) || this.isHeld(old)) continue;
      elements[old] = null;
      items.delete(old);
    }
    const place = overlap(element, cool)
      ? emptiestPlace(element, this.config.hot, [...items.values()], cool)
      : element;
    const shown = shownOf(state);
    if (place) elements[id] = { ...element, ...place, z: shown };
    return { elements, shown: shown + 1, seen: { [shown]: element.clipping } };
  }

  /** @param {Placement} placement */
  #show(placement) {
    const { id, element, remove } = placement;
    const patch = this.#patch(this.trial.state, placement);
    const removed = remove.filter((old) => patch.elements[old] === null);
    this.#lastShown = this.trial.now();
    const late = Math.round(this.#lastShown - this.#shown * this.config.pace);
    const data = { by: "system", element: id, clipping: element.clipping, removed, late };
    this.trial.emit("place", data, patch);
    this.onShown(id);
    if (removed.length < remove.length || overlap(element, coolOf(this.trial.state, this.config))) {
      this.#stale = true;
    }
  }
}
