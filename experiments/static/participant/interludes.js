/** Videos, breaks, the debriefing and the check of the window's size. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { recall, remember } from "./remember.js";
import { actions, clicked, onTheClock, primary, prose, showSheet } from "./sheet.js";

/** @import { Visit } from "./sheet.js" */

const WATCHED_SHARE = 0.9;
const STALLED_MS = 20_000;
const TICK_MS = 250;
const RECHECK_MS = 15_000;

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
    if (status.textContent !== words) status.textContent = words;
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

/** @param {Visit} visit */
export async function showBreak({ step, complete, refresh }) {
  const timer = html("p", { class: "countdown", role: "timer", "aria-label": gettext("Time left") });
  const [next, status] = [primary(gettext("Continue")), html("span", { class: "quiet", role: "status" })];
  next.disabled = true;
  status.textContent = gettext("You can go on when the time is up.");
  showSheet("break", prose(step.html, gettext("Take a break")), timer, actions(next, status));
  let ends = performance.now() + step.seconds_left * 1000;
  // Our clock may stand still while the computer sleeps; the server's does not.
  const recheck = setInterval(async () => {
    const now = (await refresh()).step;
    ends = Math.min(ends, performance.now() + (now.id === step.id ? now.seconds_left * 1000 : 0));
  }, RECHECK_MS);
  while (performance.now() < ends) {
    timer.textContent = onTheClock(ends - performance.now());
    await new Promise((wake) => setTimeout(wake, TICK_MS));
  }
  clearInterval(recheck);
  timer.textContent = onTheClock(0);
  status.textContent = gettext("Go on when you are ready.");
  next.disabled = false;
  await clicked(next);
  return complete();
}

/** @param {Visit} visit */
export async function showDebrief({ step, complete }) {
  const next = primary(gettext("Continue"));
  const choice = gettext("If you would now rather not have taken part, you can erase your data at the foot of this page.");
  showSheet("page", prose(step.html, gettext("About this study")), html("p", { class: "quiet" }, choice), actions(next));
  await clicked(next);
  return complete();
}

/** @param {Visit} visit */
export async function showWindow({ step, complete }) {
  const size = () => ({ width: innerWidth, height: innerHeight });
  const fits = () => innerWidth >= step.width && innerHeight >= step.height;
  const next = primary(gettext("Continue"));
  const unable = html("button", { class: "button" }, gettext("I cannot make it larger"));
  const [verdict, figures] = [html("p", { role: "status" }), html("p", { class: "quiet" })];
  const ours = html("div", { class: "ours" });
  const needed = html("div", { class: "needed" });
  const warning = html("p", { class: "notice bad", role: "alert" });
  const measure = () => {
    warning.hidden = fits();
    [next.disabled, unable.hidden] = [!fits(), fits()];
    verdict.className = fits() ? "notice fine" : "notice";
    const words = fits()
      ? gettext("Your window is large enough. Please keep it this size.")
      : gettext("Your window is too small. Maximise it, or zoom out with Ctrl or ⌘ and the minus key.");
    if (verdict.textContent !== words) verdict.textContent = words;
    figures.textContent = gettext("It is {width} by {height} pixels. The dashed line shows the {x} by {y} that the study needs.", {
      ...size(), x: step.width, y: step.height,
    });
    const scale = Math.min(240 / Math.max(innerWidth, step.width), 140 / Math.max(innerHeight, step.height));
    Object.assign(ours.style, { width: `${innerWidth * scale}px`, height: `${innerHeight * scale}px` });
    Object.assign(needed.style, { width: `${step.width * scale}px`, height: `${step.height * scale}px` });
  };
  measure();
  addEventListener("resize", measure);
  const picture = html("div", { class: "sizes", "aria-hidden": "true" }, ours, needed);
  showSheet("window", html("h1", {}, gettext("Your window")), verdict, picture, figures, warning, actions(next, unable));
  const sure = () => {
    if (!step.screen_out || warning.textContent) return true;
    warning.textContent = gettext("The study would end here for you. You can instead open this page's link on a larger screen.");
    unable.textContent = gettext("End the study");
    return false;
  };
  await Promise.race([clicked(next), clicked(unable, sure)]);
  removeEventListener("resize", measure);
  return complete({ answers: size() });
}
