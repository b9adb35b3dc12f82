/** The particles of the dynamic clustering display, on a canvas, gliding to their places. */

import { html } from "/static/runtime/dom.js";

import { motionIsReduced } from "/static/runtime/stage.js";
import { COLORS, INK, SELECTED, colorsOf, pointer, shade, shapeOf } from "./marks.js";
import { FIELD } from "./packing.js";

/** @import { Particle, Scene } from "./scene.js" */

const GLIDE_MS = 650;
const TURN = 2 * Math.PI;
const WASHES = ["#e3eefa", "#e2f3ec", "#faebe0", "#efe8f8", "#f8f2d8", "#f9e7ef", "#dff2f6", "#ebeedf"];
const TRACKED = "#0b5fa5";

/** @type {Map<string, Path2D>} */
const paths = new Map();
/** @param {string} d */
const path = (d) => paths.get(d) ?? /** @type {Path2D} */ (paths.set(d, new Path2D(d)).get(d));

/**
 * @typedef {object} Sprite
 * @property {Particle} to
 * @property {{x: number, y: number, size: number}} from
 * @property {{x: number, y: number, size: number}} now
 */

export class Field {
  canvas = html("canvas", { "aria-hidden": "true" });
  /** Only a running task animates. A replay shows each state as it is. */
  live = false;
  /** @type {Map<string, Sprite>} */
  #sprites = new Map();
  /** @type {Scene["field"] | undefined} */
  #field;
  #began = -Infinity;
  #frame = 0;
  #scene;

  /** @param {Scene} scene */
  constructor(scene) {
    this.#scene = scene;
  }

  get moving() {
    return this.#frame !== 0;
  }

  draw() {
    const { field } = this.#scene;
    if (field !== this.#field) {
      const glides = this.live && this.#field && !motionIsReduced();
      this.#sprites = new Map(
        field.particles.map((to) => {
          const from = { ...(this.#sprites.get(to.id)?.now ?? { x: to.x, y: to.y, size: 0 }) };
          return [to.id, { to, from, now: { ...from } }];
        }),
      );
      [this.#field, this.#began] = [field, glides ? performance.now() : -Infinity];
    }
    if (!this.moving) this.#paint();
  }

  /** @type {(x: number, y: number) => string | undefined} */
  at(x, y) {
    let [nearest, least] = [
      /** @type {string | undefined} */ (undefined),
      Math.max((this.#field?.pitch ?? 0) * 0.62, 7),
    ];
    for (const [id, { now }] of this.#sprites) {
      const away = Math.hypot(now.x - x, now.y - y);
      if (away < least) [nearest, least] = [id, away];
    }
    return nearest;
  }

  #paint() {
    const progress = Math.min((performance.now() - this.#began) / GLIDE_MS, 1);
    this.#frame = progress < 1 ? requestAnimationFrame(() => this.#paint()) : 0;
    const eased = 1 - (1 - progress) ** 3;
    for (const { from, to, now } of this.#sprites.values()) {
      now.x = from.x + (to.x - from.x) * eased;
      now.y = from.y + (to.y - from.y) * eased;
      now.size = from.size + (1 - from.size) * eased;
    }
    const ratio = Math.min(2, Math.max(1, (devicePixelRatio * innerWidth) / 1440));
    const [width, height] = [Math.round(FIELD.width * ratio), Math.round(FIELD.height * ratio)];
    if (this.canvas.width !== width) Object.assign(this.canvas, { width, height });
    const pen = this.canvas.getContext("2d", { alpha: false });
    if (!pen) return;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, FIELD.width + 1, FIELD.height + 1);
    this.#paintDiscs(pen);
    this.#paintParticles(pen, ratio);
  }

  /** @param {CanvasRenderingContext2D} pen */
  #paintDiscs(pen) {
    for (const [number, { x, y, radius, ids }] of this.#scene.field.clusters.entries()) {
      let behind = 0;
      for (const id of ids) {
        const sprite = this.#sprites.get(id);
        if (sprite) behind += Math.hypot(sprite.now.x - sprite.to.x, sprite.now.y - sprite.to.y);
      }
      // A disc shows as its members arrive.
      pen.globalAlpha = Math.max(0, 1 - behind / (ids.length || 1) / 120);
      pen.fillStyle = WASHES[number % WASHES.length];
      pen.beginPath();
      pen.arc(x, y, radius, 0, TURN);
      pen.fill();
    }
    pen.globalAlpha = 1;
  }

  /** @type {(pen: CanvasRenderingContext2D, ratio: number) => void} */
  #paintParticles(pen, ratio) {
    const scene = this.#scene;
    const { selected, groups, state } = scene;
    const tracked = scene.memo.of(
      "tracked",
      [groups],
      () => new Set(groups.flatMap((it) => (it.tracked ? it.ids : []))),
    );
    const radius = scene.field.pitch * 0.35;
    /** @type {(radius: number, color: string, width: number, dashes?: number[]) => void} */
    const ring = (size, color, width, dashes = []) => {
      Object.assign(pen, { strokeStyle: color, lineWidth: width });
      pen.setLineDash(dashes);
      pen.beginPath();
      pen.arc(0, 0, size, 0, TURN);
      pen.stroke();
      pen.setLineDash([]);
    };
    for (const [id, { to, now }] of this.#sprites) {
      const scale = radius * now.size * ratio;
      if (scale <= 0) continue;
      pen.setTransform(scale, 0, 0, scale, now.x * ratio, now.y * ratio);
      if (selected.has(id)) ring(1.3, SELECTED, radius < 4 ? 0.7 : 0.36);
      if (tracked.has(id)) ring(selected.has(id) ? 1.66 : 1.34, TRACKED, 0.28, [0.6, 0.44]);
      if (state.hover?.id === id) ring(Math.max(1.7, 7 / radius), INK, 2 / radius);
      if (!to.insight) {
        ring(0.8, "#8a93a3", 0.2);
        continue;
      }
      const [shape, colors] = [path(shapeOf(scene, to.insight.type)), colorsOf(scene, to.insight)];
      pen.fillStyle = colors.length ? COLORS[colors[0]] : shade(to.insight.age);
      pen.fill(shape);
      if (colors.length) paintColors(pen, shape, colors);
    }
  }
}

/** @type {(pen: CanvasRenderingContext2D, shape: Path2D, colors: number[]) => void} */
function paintColors(pen, shape, colors) {
  for (let i = 1; i < colors.length; i++) {
    pen.save();
    pen.clip(shape);
    pen.fillStyle = COLORS[colors[i]];
    pen.fillRect(-1 + (2 * i) / colors.length, -1.3, 2.6, 2.6);
    pen.restore();
  }
  Object.assign(pen, { strokeStyle: INK, lineWidth: 0.14 });
  pen.stroke(shape);
  for (const color of colors) pen.stroke(path(pointer(color)));
}
