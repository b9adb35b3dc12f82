/** A stage keeps an apparatus's logical size, and is scaled to whatever room a page has for it. */

import { html } from "./dom.js";
import { LANGUAGE } from "./words.js";

/** @typedef {{width: number, height: number}} Size */

/** @type {(element: HTMLElement, size: Size, scale?: number) => void} */
export function setSize(element, { width, height }, scale = 1) {
  element.style.width = `${width * scale}px`;
  element.style.height = `${height * scale}px`;
}

/** @type {(frame: HTMLElement, stage: HTMLElement, canvas: Size, scale: number) => void} */
export function scaleWithFrame(frame, stage, canvas, scale) {
  stage.style.transform = `scale(${scale})`;
  setSize(frame, canvas, scale);
}

/**
 * Fill a frame with a stage that takes no input, and is always as wide as the frame.
 * @param {HTMLElement} frame
 * @param {Size} canvas
 */
export function inertStage(frame, canvas) {
  const stage = html("div", { class: "stage", lang: LANGUAGE, inert: true });
  setSize(stage, canvas);
  frame.replaceChildren(stage);
  new ResizeObserver(() => {
    stage.style.transform = `scale(${frame.clientWidth / canvas.width})`;
  }).observe(frame);
  return stage;
}

/**
 * Where a pointer is on an element, whatever the stage's scale.
 * @param {{clientX: number, clientY: number}} pointer
 * @param {Element} element
 * @param {number} width The element's, in the units that are wanted.
 */
export function pointOn({ clientX, clientY }, element, width) {
  const box = element.getBoundingClientRect();
  const scale = box.width / width;
  return { x: (clientX - box.x) / scale, y: (clientY - box.y) / scale };
}

export const motionIsReduced = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
