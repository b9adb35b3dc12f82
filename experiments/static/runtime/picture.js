/** A still picture of a trial, drawn by its own apparatus. */

import { loadApparatus } from "./apparatus.js";
import { html } from "./dom.js";
import { LANGUAGE } from "./words.js";

/** @import { Json } from "./apparatus.js" */

/**
 * Fill an element with the picture. It keeps the width that its page gives it.
 * @param {HTMLElement} frame
 * @param {{apparatus: string, config: Json, state: Json}} picture
 */
export async function drawPicture(frame, { apparatus, config, state }) {
  const { canvas, createView } = await loadApparatus(apparatus, config);
  const stage = html("div", { class: "stage", lang: LANGUAGE, inert: true });
  stage.style.width = `${canvas.width}px`;
  stage.style.height = `${canvas.height}px`;
  frame.classList.add("frame");
  frame.style.aspectRatio = `${canvas.width} / ${canvas.height}`;
  frame.replaceChildren(stage);
  new ResizeObserver(() => {
    stage.style.transform = `scale(${frame.clientWidth / canvas.width})`;
  }).observe(frame);
  createView(stage, config).draw(state);
}
