/** A still picture of a trial, drawn by its own apparatus. */

import { loadApparatus } from "./apparatus.js";
import { inertStage } from "./stage.js";

/** @import { Json } from "./apparatus.js" */

/**
 * Fill an element with the picture. It keeps the width that its page gives it.
 * @param {HTMLElement} frame
 * @param {{apparatus: string, config: Json, state: Json}} picture
 */
export async function drawPicture(frame, { apparatus, config, state }) {
  const { canvas, createView } = await loadApparatus(apparatus, config);
  frame.classList.add("frame");
  frame.style.aspectRatio = `${canvas.width} / ${canvas.height}`;
  createView(inertStage(frame, canvas), config).draw(state);
}
