/** A video, which a study may want watched to its end. */

import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";
import { gettext } from "../runtime/words.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, primary, prose, showSheet } from "./sheet.js";

/** @import { Visit } from "./sheet.js" */

const WATCHED_SHARE = 0.9;
const STALLED_MS = 20_000;

/** @param {Visit} visit */
export async function showVideo({ token, step, complete }) {
  const memory = `draft:${token}:${step.id}`;
  const captions = { kind: "captions", src: step.captions, label: gettext("Captions"), default: true };
  const video = html(
    "video",
    { src: step.video, controls: true, playsinline: true, preload: "auto", "aria-label": gettext("Instructions") },
    step.captions && html("track", captions),
  );
  const [next, status] = [primary(gettext("Continue")), html("span", { class: "quiet", role: "status" })];
  /** @type {Set<number>} The hundredths of the video that were played, before a reload too. */
  const played = new Set(recall(memory));
  const watched = () => played.size >= 100 * WATCHED_SHARE;
  let [broken, stall] = [false, 0];
  const draw = () => {
    next.disabled = step.watch && !watched() && !broken;
    const trouble = broken && (stall || video.error) && !watched() ? gettext("The video is not playing. Reload the page, or go on without it.") : "";
    const words = next.disabled ? gettext("Please watch the whole video to go on.") : trouble;
    setText(status, words);
  };
  const giveUp = () => {
    broken = true;
    draw();
  };
  const note = () => {
    for (let range = 0; range < video.played.length; range++) {
      const [from, to] = [video.played.start(range), video.played.end(range)].map((at) => (100 * at) / video.duration);
      for (let part = Math.round(from); part < Math.round(to); part++) played.add(part);
    }
    remember(memory, [...played]);
    draw();
  };
  video.addEventListener("timeupdate", note);
  video.addEventListener("ended", note);
  video.addEventListener("error", giveUp);
  // One whose first bytes never come is only ever `stalled`.
  for (const type of ["waiting", "stalled"]) {
    video.addEventListener(type, () => {
      if (video.readyState < video.HAVE_FUTURE_DATA) stall ||= setTimeout(giveUp, STALLED_MS);
    });
  }
  video.addEventListener("canplay", () => {
    clearTimeout(stall);
    stall = 0;
    draw();
  });
  draw();
  showSheet("video", prose(step.html, gettext("Please watch this video")), video, actions(next, status));
  await clicked(next);
  video.removeEventListener("timeupdate", note);
  clearTimeout(stall);
  video.pause();
  return complete({ answers: { watched: watched() } });
}
