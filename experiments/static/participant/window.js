/** The check of the window's size. */

import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";
import { setSize } from "../runtime/stage.js";
import { gettext } from "../runtime/words.js";
import { actions, clicked, primary, showSheet } from "./sheet.js";

/** @import { Visit } from "./sheet.js" */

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
    setText(verdict, words);
    figures.textContent = gettext("It is {width} by {height} pixels. The dashed line shows the {x} by {y} that the study needs.", {
      ...size(), x: step.width, y: step.height,
    });
    const scale = Math.min(240 / Math.max(innerWidth, step.width), 140 / Math.max(innerHeight, step.height));
    setSize(ours, size(), scale);
    setSize(needed, { width: step.width, height: step.height }, scale);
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
