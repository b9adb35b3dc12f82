/** A trial's events in playing order, and the state after any number of them. */

import { isObject } from "/static/runtime/reading.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/**
 * `at` is when it is played. That is its `t`, unless an event before it in the log has a later one.
 * @typedef {{stream: number, seq: number, t: number, at: number, type: string, data: any,
 *   patch: Json | null, folded: boolean}} Event
 */

const KEYFRAME_EVENTS = 250;
// An embedded page reports the pointer itself, under names that say so.
const POINTING = ["pointer", "press", "release"].flatMap((type) => [type, `frame_${type}`]);

export class Recording {
  /** @type {Event[]} Those that were not folded stand where they happened, and change nothing. */
  events = [];
  /** @type {Event[]} */
  pointing = [];
  /** @type {Json[]} The state after every so many events. They share what did not change. */
  #keyframes = [{}];
  #latest = 0;
  #last = { count: 0, state: {} };

  /** @param {Event[]} events The folded ones come in the order of the log. */
  add(events) {
    let inOrder = true;
    for (const event of events) {
      event.at = event.folded ? (this.#latest = Math.max(this.#latest, event.t)) : event.t;
      inOrder &&= event.at >= (this.events.at(-1)?.at ?? 0);
      this.events.push(event);
      const placed = Number.isFinite(event.data?.x) && Number.isFinite(event.data.y);
      if (event.folded && placed && POINTING.includes(event.type)) this.pointing.push(event);
    }
    if (!inOrder) {
      this.events.sort((a, b) => a.at - b.at);
      [this.#keyframes, this.#last] = [[{}], { count: 0, state: {} }];
    }
    for (let n = this.#keyframes.length; n * KEYFRAME_EVENTS <= this.events.length; n++) {
      const since = this.events.slice((n - 1) * KEYFRAME_EVENTS, n * KEYFRAME_EVENTS);
      this.#keyframes.push(foldOnto(this.#keyframes[n - 1], since));
    }
  }

  /** @param {number} count */
  stateAfter(count) {
    const index = Math.floor(count / KEYFRAME_EVENTS);
    const keyframe = { count: index * KEYFRAME_EVENTS, state: this.#keyframes[index] };
    const gap = count - this.#last.count;
    const from = gap >= 0 && gap < KEYFRAME_EVENTS ? this.#last : keyframe;
    this.#last = { count, state: foldOnto(from.state, this.events.slice(from.count, count)) };
    return this.#last.state;
  }
}

/**
 * How many items come before the first that fails the test. Those that pass must all come first.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} passes
 */
export function countWhile(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * As `mergePatch` for each event in turn, but an object is copied once, not once for each patch.
 * @param {Json} state
 * @param {Event[]} events
 * @returns {Json}
 */
function foldOnto(state, events) {
  const copies = new Set();
  /** @type {(target: any, patch: any) => any} */
  const merge = (target, patch) => {
    if (!isObject(patch)) return patch;
    const merged = copies.has(target) ? target : { ...(isObject(target) && target) };
    copies.add(merged);
    for (const [key, change] of Object.entries(patch)) {
      const value = merge(Object.hasOwn(merged, key) ? merged[key] : undefined, change);
      if (value === null) delete merged[key];
      // Assigning to the key "__proto__" would not store it.
      else Object.defineProperty(merged, key, { value, ...PLAIN });
    }
    return merged;
  };
  return events.reduce((so, { folded, patch }) => (folded && patch ? merge(so, patch) : so), state);
}

const PLAIN = { configurable: true, enumerable: true, writable: true };
