/** The participant's screen: the apparatus's own view, with their pointer over it. */

import { html, svg } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { inertStage } from "/static/runtime/stage.js";

import { countWhile } from "./recording.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */
/** @import { Player } from "./player.js" */
/** @import { Event } from "./recording.js" */

const TRAIL_MS = 900;
// Samples that are further apart than this were not one movement.
const GLIDE_MS = 250;

export class Screen {
  #view;
  /** @type {Json | null} */
  #drawn = null;
  #trail = svg("polyline", { class: "trail" });
  #click = svg("circle", { class: "click", r: 18 });
  #arrow = svg("path", { class: "arrow", d: "M0 0v24l6.5-6 4.5 10 4.5-2-4.5-9.5H20z" });
  #away = html("p", { class: "away" });
  pointer;

  /**
   * @param {HTMLElement} frame
   * @param {Apparatus} apparatus
   * @param {Json} config
   */
  constructor(frame, { canvas: { width, height }, createView }, config) {
    const stage = inertStage(frame, { width, height });
    stage.classList.add("replay");
    const overlay = { class: "pointer", viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" };
    this.pointer = svg("svg", overlay, this.#trail, this.#click, this.#arrow);
    frame.style.setProperty("--aspect", String(width / height));
    frame.append(this.pointer, this.#away);
    this.#view = createView(stage, config);
  }

  /** @param {Player} player */
  draw({ state, time, recording, standing }) {
    this.#drawPointer(recording.pointing, time);
    /** @type {(stretches: number[][]) => boolean} */
    const during = (stretches) => stretches.some(([from, to]) => from <= time && time < to);
    const away = [during(standing.hidden) && "Page hidden", during(standing.offline) && "Offline"];
    setText(this.#away, away.filter(Boolean).join(" · "));
    if (state === this.#drawn) return;
    this.#drawn = state;
    this.#view.draw(state);
  }

  /**
   * @param {Event[]} samples
   * @param {number} time
   */
  #drawPointer(samples, time) {
    const count = countWhile(samples, ({ at }) => at <= time);
    const [last, next] = [samples[count - 1], samples[count]];
    this.pointer.classList.toggle("absent", !last);
    if (!last) return;
    const glides = next && next.at - last.at <= GLIDE_MS;
    const share = glides ? (time - last.at) / (next.at - last.at) : 0;
    const [x, y] = ["x", "y"].map((axis) =>
      share ? last.data[axis] + share * (next.data[axis] - last.data[axis]) : last.data[axis],
    );
    this.#arrow.setAttribute("transform", `translate(${x} ${y})`);
    this.#arrow.classList.toggle("down", last.type.endsWith("press") || last.data.buttons > 0);
    const recent = samples.slice(countWhile(samples, ({ at }) => at < time - TRAIL_MS), count);
    const points = [...recent.map(({ data }) => `${data.x},${data.y}`), `${x},${y}`];
    this.#trail.setAttribute("points", points.join(" "));
    const press = recent.findLast(({ type }) => type.endsWith("press"));
    this.#click.style.opacity = String(press ? 1 - (time - press.at) / TRAIL_MS : 0);
    if (press) this.#click.setAttribute("transform", `translate(${press.data.x} ${press.data.y})`);
  }
}
