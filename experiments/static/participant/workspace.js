/** A task's page: the stage, fitted under its bar, and the dialog that ends a phase. */

import { html } from "../runtime/dom.js";
import { scaleWithFrame, setSize } from "../runtime/stage.js";
import { gettext } from "../runtime/words.js";
import { Bar } from "./bar.js";
import { inWords } from "./durations.js";
import { actions, primary } from "./sheet.js";

/** @import { Apparatus, Json } from "../runtime/apparatus.js" */

export class Workspace {
  stage = html("div", { class: "stage" });
  /** @type {(phase: string) => Promise<void>} Called when the participant ends a phase. */
  onconfirm = async () => {};
  /** @type {() => string | null} Why the phase cannot be ended yet. */
  obstacle = () => null;
  #phases;
  #phase = "";
  #left = 0;
  #dialog = html("dialog", { class: "card confirm", "aria-labelledby": "confirm-title" });

  /**
   * @param {Apparatus} apparatus
   * @param {Json} step
   * @param {AbortSignal} signal Takes it all off the page.
   */
  constructor(apparatus, step, signal) {
    const { canvas, phases } = apparatus;
    this.#phases = phases;
    this.bar = new Bar(apparatus, step);
    const frame = html("div", { class: "frame" }, this.stage);
    const root = html("div", { class: "workspace" }, this.bar.node, frame, this.#dialog);
    document.getElementById("step")?.replaceChildren(root);
    signal.addEventListener("abort", () => queueMicrotask(() => root.remove()));

    setSize(this.stage, canvas);
    const fit = () => scaleWithFrame(frame, this.stage, canvas, this.bar.fit(canvas));
    fit();
    addEventListener("resize", fit, { signal });
    const squeezed = new ResizeObserver(() => requestAnimationFrame(fit));
    squeezed.observe(this.bar.title);
    signal.addEventListener("abort", () => squeezed.disconnect());
    this.bar.action.onclick = () => this.#ask();
    // The apparatus's shortcuts must not act behind the dialog.
    this.#dialog.onkeydown = (event) => event.stopPropagation();
  }

  /**
   * @param {string} phase
   * @param {number} left Milliseconds.
   */
  showTime(phase, left) {
    if (phase !== this.#phase) {
      this.bar.showPhase(this.#phases[phase], this.#phase !== "");
      this.#phase = phase;
      this.#dialog.close();
    }
    this.#left = left;
    this.bar.showTime(left);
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
      this.bar.action.disabled = true;
      await this.onconfirm(phase);
      this.bar.action.disabled = false;
    };
    this.#dialog.showModal();
  }
}
