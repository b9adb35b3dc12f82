/** What both of the monitor's pages have: the study, the server's time, and the mark of the link. */

import { html, part } from "/static/runtime/dom.js";
import { setText } from "/static/runtime/redraw.js";
import { stopwatch } from "/static/stopwatch.js";
import { watch } from "/static/watching.js";

/** @type {HTMLElement} */
export const root = part("watched");
export const study = `studies/${root.dataset.slug}`;

// The researcher's own date may be wrong.
let offset = Date.now() - performance.now();

/** @param {string} now */
export function setClock(now) {
  offset = Date.parse(now) - performance.now();
}

/** @param {number} milliseconds */
function roughly(milliseconds) {
  const seconds = Math.max(Math.round(milliseconds / 1000), 0);
  if (seconds < 100) return `${seconds} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

/** @param {HTMLTimeElement} time */
function tick(time) {
  const ahead = Date.parse(time.dateTime) - performance.now() - offset;
  const { counts } = time.dataset;
  if (counts !== "down") return setText(time, roughly(counts === "since" ? -ahead : ahead));
  setText(time, stopwatch(ahead + 999));
  time.classList.toggle("hurry", ahead < 60_000);
}

/**
 * A time that keeps itself up to date.
 * @param {"down" | "since" | "until"} counts
 * @param {string} moment
 */
export function ticking(counts, moment) {
  const time = html("time", { datetime: moment, "data-counts": counts });
  tick(time);
  return time;
}

/**
 * Draw only what has changed. The focus stays on the control with the same `data-key`.
 * @param {HTMLElement} element
 * @param {unknown} shown All that the content depends on.
 * @param {() => (Node | string | false | null | undefined)[]} content
 */
export function redraw(element, shown, content) {
  const key = JSON.stringify(shown);
  if (drawn.get(element) === key) return;
  drawn.set(element, key);
  const focused = element.contains(document.activeElement) && document.activeElement;
  element.replaceChildren(...content().flatMap((child) => (child ? [child] : [])));
  if (!focused) return;
  const controls = [...element.querySelectorAll("[data-key]")];
  const same = controls.find((it) => it.getAttribute("data-key") === focused.getAttribute("data-key"));
  /** @type {HTMLElement | undefined} */ (same ?? controls.at(-1))?.focus();
}

/** @type {WeakMap<HTMLElement, string>} */
const drawn = new WeakMap();

/**
 * Keep the page up to date. When it may no longer be seen, take it all away.
 * @param {Omit<Parameters<typeof watch>[0], "connected">} feed
 */
export async function keepUp(feed) {
  const link = part("link");
  setInterval(() => root.querySelectorAll("time").forEach((it) => it.dataset.counts && tick(it)), 250);
  // One's own change shows at once. Should this fail, the socket brings it.
  root.addEventListener("acted", () => feed.poll().catch(() => {}));
  const { reply } = await watch({
    ...feed,
    connected(connected) {
      link.className = connected ? "live" : "lost";
      setText(link, connected ? "Live" : "No connection: this is out of date. Trying again.");
    },
  });
  const notice = `This page has stopped: you are logged out, or may no longer see it. ${reply.message ?? ""}`;
  root.replaceChildren(html("p", { class: "notice bad", role: "alert" }, notice));
}
