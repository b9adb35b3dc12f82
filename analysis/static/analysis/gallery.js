/** Draws each trial's picture when it comes near the window, and enlarges it on request. */

import { html } from "/static/runtime/dom.js";
import { drawPicture } from "/static/runtime/picture.js";

import { embedded } from "./embedded.js";

const MISSING = `This picture did not load.${embedded ? "" : " Reload the page to try again."}`;
const dialog = document.querySelector("dialog");

/** @param {string} url In a report file, the trial's number. */
async function pictureAt(url) {
  if (embedded) return embedded.trials[url];
  const response = await fetch(url, { redirect: "error" });
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  return response.json();
}

/**
 * @param {HTMLElement} frame
 * @param {string} url
 */
async function load(frame, url) {
  try {
    await drawPicture(frame, await pictureAt(url));
    frame.dataset.drawn = "true";
  } catch (error) {
    console.error(error);
    frame.replaceChildren(html("p", { class: "missing" }, MISSING));
  }
}

const nearby = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting || !(target instanceof HTMLElement)) continue;
      nearby.unobserve(target);
      void load(target, target.dataset.picture ?? "");
    }
  },
  // A report file draws its whole gallery once that is opened, so that all of it prints.
  { rootMargin: embedded ? "100000px" : "400px" },
);

/**
 * @param {string} url
 * @param {string} title
 */
function enlarge(url, title) {
  if (!dialog) return;
  const frame = html("div", { class: "frame" });
  dialog.querySelector(".frame")?.remove();
  dialog.querySelector("h3")?.replaceChildren(title);
  dialog.append(frame);
  dialog.showModal();
  void load(frame, url);
}

export function watchGallery() {
  for (const frame of document.querySelectorAll("[data-picture]")) {
    if (!(frame instanceof HTMLElement)) continue;
    const { picture = "", title = "" } = frame.dataset;
    nearby.observe(frame);
    frame.nextElementSibling?.addEventListener("click", () => enlarge(picture, title));
  }

  dialog?.addEventListener("click", (event) => {
    if (event.target === dialog) dialog.close();
  });
}
