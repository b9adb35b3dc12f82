/** What stands around an apparatus: the question, the time left, the saved mark, the way on. */

import { html } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { inWords, onTheClock } from "./durations.js";
import { actions, primary } from "./sheet.js";
import { askAboutWithdrawal } from "./withdraw.js";

/** @import { Apparatus, Json } from "../runtime/apparatus.js" */

const BAR_HEIGHT = 64;
const HURRY_MS = 30_000;

/** @type {(canvas: {width: number, height: number}, barHeight?: number) => number} */
export const fittingScale = ({ width, height }, barHeight = BAR_HEIGHT) =>
  Math.min(innerWidth / width, Math.max(innerHeight - barHeight, 1) / height);

/**
 * @param {Element} element
 * @param {string} text
 */
function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export class Workspace {
  stage = html("div", { class: "stage" });
  /** @type {(phase: string) => Promise<void>} Called when the participant ends a phase. */
  onconfirm = async () => {};
  /** @type {() => string | null} Why the phase cannot be ended yet. */
  obstacle = () => null;
  #phases;
  #phase = "";
  #left = 0;
  #label = html("p", { class: "phase", "aria-live": "polite" });
  #timer = html("span", { class: "timer", role: "timer", "aria-label": gettext("Time left") });
  #saved = html("span", { class: "saved" });
  #extra = html("span", { class: "badge extra", "aria-live": "polite" });
  #action = primary("");
  #dialog = html("dialog", { class: "card confirm", "aria-labelledby": "confirm-title" });

  /**
   * @param {Apparatus} apparatus
   * @param {Json} step
   * @param {AbortSignal} signal Takes it all off the page.
   */
  constructor({ canvas, heading, phases }, step, signal) {
    this.#phases = phases;
    const question = heading(step.config);
    const frame = html("div", { class: "frame" }, this.stage);
    const practice = step.practice && html("span", { class: "badge" }, gettext("Practice"));
    const leave = html("button", { class: "plain" }, gettext("Withdraw"));
    leave.onclick = askAboutWithdrawal;
    const title = html("h1", {}, practice, question);
    const bar = html(
      "header",
      { class: "bar" },
      html("div", { class: "words" }, title, this.#label),
      leave,
      this.#saved,
      this.#extra,
      this.#timer,
      step.finish_early && this.#action,
    );
    bar.style.minHeight = `${BAR_HEIGHT}px`;
    const root = html("div", { class: "workspace" }, bar, frame, this.#dialog);
    document.getElementById("step")?.replaceChildren(root);
    signal.addEventListener("abort", () => queueMicrotask(() => root.remove()));

    Object.assign(this.stage.style, { width: `${canvas.width}px`, height: `${canvas.height}px` });
    const fit = () => {
      // A row of its own keeps its width whatever the controls say, so the stage stays still.
      if (title.scrollWidth > title.clientWidth) bar.classList.add("long");
      if (title.scrollHeight > title.clientHeight + 1) title.tabIndex = 0;
      const scale = fittingScale(canvas, bar.offsetHeight);
      this.stage.style.transform = `scale(${scale})`;
      frame.style.width = `${canvas.width * scale}px`;
      frame.style.height = `${canvas.height * scale}px`;
    };
    fit();
    addEventListener("resize", fit, { signal });
    const squeezed = new ResizeObserver(() => requestAnimationFrame(fit));
    squeezed.observe(title);
    signal.addEventListener("abort", () => squeezed.disconnect());
    this.#action.onclick = () => this.#ask();
    // The apparatus's shortcuts must not act behind the dialog.
    this.#dialog.onkeydown = (event) => event.stopPropagation();
  }

  /**
   * @param {string} phase
   * @param {number} left Milliseconds.
   */
  showTime(phase, left) {
    if (phase !== this.#phase) {
      const { label, action } = this.#phases[phase];
      if (this.#phase) this.#label.animate({ backgroundColor: ["#ffe9a8", "#ffe9a800"] }, 4000);
      this.#phase = phase;
      this.#label.textContent = label;
      this.#action.textContent = action;
      this.#dialog.close();
    }
    this.#left = left;
    say(this.#timer, onTheClock(left));
    this.#timer.classList.toggle("hurry", left < HURRY_MS);
  }

  /** @param {number} extra Milliseconds. */
  showExtra(extra) {
    if (extra) say(this.#extra, gettext("Extra time: {time}", { time: onTheClock(extra) }));
  }

  /**
   * @param {boolean} online
   * @param {boolean} saved
   */
  showSaving(online, saved) {
    const mark = String(online && saved);
    if (this.#saved.dataset.saved !== mark) this.#saved.dataset.saved = mark;
    this.#saved.classList.toggle("offline", !online);
    say(this.#saved, !online ? gettext("Offline. Carry on: it saves later") : saved ? gettext("Saved") : gettext("Saving"));
  }

  #ask() {
    const phase = this.#phase;
    const obstacle = this.obstacle();
    const stay = html("button", { class: "button", autofocus: true }, gettext("Keep working"));
    const go = primary(gettext("Yes, go on"));
    const warning = gettext("You have {time} left, and cannot come back to this part.", { time: inWords(this.#left / 1000) });
    this.#dialog.replaceChildren(
      html("h2", { id: "confirm-title" }, obstacle ? gettext("Not yet") : gettext("{action}?", { action: this.#phases[phase].action })),
      html("p", {}, obstacle ?? warning),
      actions(!obstacle && go, stay),
    );
    stay.onclick = () => this.#dialog.close();
    go.onclick = async () => {
      this.#dialog.close();
      this.#action.disabled = true;
      await this.onconfirm(phase);
      this.#action.disabled = false;
    };
    this.#dialog.showModal();
  }
}
