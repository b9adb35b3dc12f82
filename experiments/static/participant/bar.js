/** The bar over a task: the question, the time left, the saved mark, and the way on. */

import { html } from "../runtime/dom.js";
import { setText } from "../runtime/redraw.js";
import { gettext } from "../runtime/words.js";
import { onTheClock } from "./durations.js";
import { primary } from "./sheet.js";
import { askAboutWithdrawal } from "./withdraw.js";

/** @import { Apparatus, Json } from "../runtime/apparatus.js" */

const LEAST_HEIGHT = 64;
const HURRY_MS = 30_000;

export class Bar {
  action = primary("");
  #label = html("p", { class: "phase", "aria-live": "polite" });
  #timer = html("span", { class: "timer", role: "timer", "aria-label": gettext("Time left") });
  #saved = html("span", { class: "saved" });
  #extra = html("span", { class: "badge extra", "aria-live": "polite" });

  /**
   * @param {Apparatus} apparatus
   * @param {Json} step
   */
  constructor({ heading }, step) {
    const practice = step.practice && html("span", { class: "badge" }, gettext("Practice"));
    const leave = html("button", { class: "plain" }, gettext("Withdraw"));
    leave.onclick = askAboutWithdrawal;
    this.title = html("h1", {}, practice, heading(step.config));
    this.node = html(
      "header",
      { class: "bar" },
      html("div", { class: "words" }, this.title, this.#label),
      leave,
      this.#saved,
      this.#extra,
      this.#timer,
      step.finish_early && this.action,
    );
    this.node.style.minHeight = `${LEAST_HEIGHT}px`;
  }

  /**
   * Make room for the whole question, and tell the scale at which a stage then fits underneath.
   * @param {Apparatus["canvas"]} canvas
   */
  fit({ width, height }) {
    const { node, title } = this;
    // A row of its own keeps its width whatever the controls say, so the stage stays still.
    if (title.scrollWidth > title.clientWidth) node.classList.add("long");
    if (title.scrollHeight > title.clientHeight + 1) title.tabIndex = 0;
    return Math.min(innerWidth / width, Math.max(innerHeight - node.offsetHeight, 1) / height);
  }

  /**
   * @param {Apparatus["phases"][string]} phase
   * @param {boolean} later It follows another, so the change must catch the eye.
   */
  showPhase({ label, action }, later) {
    if (later) this.#label.animate({ backgroundColor: ["#ffe9a8", "#ffe9a800"] }, 4000);
    this.#label.textContent = label;
    this.action.textContent = action;
  }

  /** @param {number} left Milliseconds. */
  showTime(left) {
    setText(this.#timer, onTheClock(left));
    this.#timer.classList.toggle("hurry", left < HURRY_MS);
  }

  /** @param {number} extra Milliseconds. */
  showExtra(extra) {
    if (extra) setText(this.#extra, gettext("Extra time: {time}", { time: onTheClock(extra) }));
  }

  /**
   * @param {boolean} online
   * @param {boolean} saved
   */
  showSaving(online, saved) {
    const mark = String(online && saved);
    if (this.#saved.dataset.saved !== mark) this.#saved.dataset.saved = mark;
    this.#saved.classList.toggle("offline", !online);
    setText(this.#saved, !online ? gettext("Offline. Carry on: it saves later") : saved ? gettext("Saved") : gettext("Saving"));
  }
}

/**
 * The scale that a task would have in this window. Only the browser knows how tall its bar will be.
 * @param {Apparatus} apparatus
 * @param {Json} step
 */
export function expectedScale(apparatus, step) {
  const [bar, [first]] = [new Bar(apparatus, step), step.phases];
  bar.showPhase(apparatus.phases[first.name], false);
  bar.showTime(first.seconds * 1000);
  bar.showSaving(true, true);
  Object.assign(bar.node.style, { position: "fixed", width: "100vw", visibility: "hidden" });
  document.body.append(bar.node);
  const scale = bar.fit(apparatus.canvas);
  bar.node.remove();
  return scale;
}
