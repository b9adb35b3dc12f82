/** Where in a recording we are, and how that moves. */

import { clamp } from "/static/runtime/numbers.js";
import { Recording, countWhile } from "./recording.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

// A pause is cut to this, so that the eye can follow.
const LONGEST_PAUSE_MS = 1500;
// Live, events are drawn as they come, and between them only the clock moves.
const LIVE_CLOCK_MS = 200;

export class Player {
  recording = new Recording();
  /** @type {Json} The server's word on the trial's clock, flags and absences. */
  standing = { phases: [], hidden: [], offline: [], flags: {}, now: 0, closed: false };
  /** Milliseconds since the trial began, and the number of events that have been played. */
  time = 0;
  count = 0;
  speed = 1;
  skipsPauses = false;
  /** @type {"paused" | "playing" | "live"} */
  mode = "paused";
  /** Called whenever there is something new to draw. */
  onchange = () => {};
  #heardAt = 0;
  #frame = 0;
  #beat = 0;

  get state() {
    return this.recording.stateAfter(this.count);
  }

  get running() {
    return this.standing.phases.length > 0 && !this.standing.closed;
  }

  /** The time that the timeline covers: to the finish, or in a running trial to the deadline. */
  get span() {
    return this.standing.closed ? this.standing.now : (this.standing.phases.at(-1)?.ends ?? 0);
  }

  /** The latest time that can be shown. A simulated participant runs ahead of the clock. */
  get end() {
    if (!this.running) return this.span;
    const now = this.standing.now + performance.now() - this.#heardAt;
    return Math.min(Math.max(now, this.recording.events.at(-1)?.at ?? 0), this.span);
  }

  /** @param {{events?: any[], standing?: Json}} news */
  hear({ events = [], standing }) {
    const atEnd = events.length > 0 && this.standing.closed && this.time >= this.end;
    const played = this.recording.events[this.count - 1];
    if (standing) [this.standing, this.#heardAt] = [standing, performance.now()];
    this.recording.add(events);
    // What a replaced tab sends may go in before the event that we stand at.
    if (played) this.count = this.recording.events.indexOf(played, this.count - 1) + 1;
    if (this.mode === "live" && this.standing.closed) this.seek(Infinity);
    else if (this.mode === "live" || atEnd) this.#moveTo(Infinity);
    else this.onchange();
  }

  /** @param {number} time */
  seek(time) {
    if (this.mode === "live") this.mode = "paused";
    this.#moveTo(time);
  }

  /** @param {number} index Stop just after this event, though others have the same time. */
  stopAt(index) {
    this.mode = "paused";
    this.time = Math.min(this.recording.events[index]?.at ?? 0, this.end);
    this.count = index + 1;
    this.onchange();
  }

  /** @param {Player["mode"]} mode */
  setMode(mode) {
    this.mode = mode;
    if (mode === "playing" && !this.running && this.time >= this.end) this.#moveTo(0);
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#beat);
    this.#advance(performance.now());
  }

  /** @param {number} since */
  #advance(since) {
    const now = performance.now();
    if (this.mode === "playing") {
      // A hidden tab gets no frames, and should go on from where it was.
      const time = this.#pastPause(this.time + Math.min(now - since, 1000) * this.speed);
      if (time >= this.end) this.mode = this.running ? "live" : "paused";
      this.#moveTo(time);
      this.#frame = requestAnimationFrame(() => this.#advance(now));
    } else if (this.mode === "live") {
      this.#moveTo(Infinity);
      this.#beat = setTimeout(() => this.#advance(now), LIVE_CLOCK_MS);
    } else this.onchange();
  }

  /** @param {number} time */
  #pastPause(time) {
    if (!this.skipsPauses) return time;
    const { events } = this.recording;
    let next = this.count;
    while (events[next]?.type === "alive") next++;
    return Math.max(time, (events[next]?.at ?? this.end) - LONGEST_PAUSE_MS);
  }

  /** @param {number} time */
  #moveTo(time) {
    const [{ events }, end] = [this.recording, this.end];
    this.time = clamp(time, 0, end);
    // An event may be stamped after the finish and count all the same.
    this.count = time >= end ? events.length : countWhile(events, ({ at }) => at <= this.time);
    this.onchange();
  }
}
