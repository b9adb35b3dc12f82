/** A running trial: loading the page, and the ways on when it fails. */

import { html } from "/static/runtime/dom.js";
import { asObject } from "/static/runtime/reading.js";
import { gettext, LANGUAGE } from "/static/runtime/words.js";

import { Frame } from "./frame.js";
import { Intake } from "./intake.js";
import { Watchdog } from "./watchdog.js";

/** @import { Controls, Json, Trial } from "/static/runtime/apparatus.js" */

const SYSTEM = { by: "system" };
// Pictures and replays then leave the page alone, which might freeze them too.
const STUCK = { stuck: true, draws: null };

/**
 * @param {HTMLElement} stage
 * @param {Json} config
 * @param {unknown} _view
 * @param {Trial} trial
 * @returns {Controls}
 */
export function start(stage, config, _view, trial) {
  const running = new AbortController();
  const intake = new Intake(trial);
  const watchdog = new Watchdog(String(config.seed), running.signal);
  const notice = html("div", { class: "embed-notice", role: "alert" });
  const card = html("div", { class: "embed-card", role: "status" });
  stage.replaceChildren(card, notice);
  /** @type {Frame | null} */
  let frame = null;
  let [ready, draws] = [false, false];
  const left = () => trial.phaseEnds(trial.phase()) - trial.now();

  /** @type {(label: string, action: () => void) => HTMLElement} */
  const button = (label, action) => Object.assign(html("button", { class: "button" }, label), { onclick: action });

  /** @type {(text: string, ...buttons: (HTMLElement | undefined)[]) => void} */
  function tell(text, ...buttons) {
    const wait = !trial.finish && html("p", {}, gettext("The study goes on when the time is up."));
    notice.replaceChildren(html("div", {}, html("p", {}, text), wait), ...buttons.filter((it) => it !== undefined));
  }

  /** @param {string} text */
  function offerWaysOn(text) {
    const again = button(gettext("Try again"), () => {
      trial.emit("restart");
      intake.forgive();
      load();
    });
    const skip = () => {
      trial.emit("skip", {}, { stuck: true });
      trial.finish?.();
    };
    tell(text, again, trial.finish && button(gettext("Skip it"), skip));
    // A frame that hangs would keep the keys.
    if (trial.state.stuck) again.focus();
  }

  /** @param {string} text What stands in the page's place. */
  function close(text = "") {
    frame?.close();
    [frame, ready] = [null, false];
    watchdog.rest();
    notice.replaceChildren();
    card.replaceChildren(html("p", {}, text));
  }

  function load() {
    close(gettext("Loading…"));
    const opened = (frame = new Frame(config));
    opened.onmessage = (message) => intake.hear(message);
    opened.onhello = () => {
      const limits = intake.allowance();
      if (frame !== opened) return;
      opened.send({ kind: "start", values: config.values, seed: config.seed, language: LANGUAGE, state: asObject(trial.state.page), limits, left: left() });
      watchdog.heard();
    };
    opened.element.onload = () => watchdog.loaded();
    watchdog.expectLoad();
    card.after(opened.element);
  }

  /** @param {string} event */
  function handOver(event) {
    trial.emit(event, SYSTEM, trial.state.stuck && { stuck: null, draws: draws || null });
    card.replaceChildren();
    notice.replaceChildren();
    // Where the frame shares our process, focusing it again takes the focus from its own control.
    const focused = document.activeElement === frame?.element;
    if (!focused && !document.querySelector("dialog[open]")) frame?.element.focus();
  }

  function finish() {
    close(trial.finish ? "" : gettext("The study goes on when the time is up."));
    trial.finish?.();
  }

  intake.onsignal = ({ kind }) => {
    if (kind === "ready") {
      ready = true;
      watchdog.ready();
      handOver("ready");
    } else if (kind === "pong") {
      watchdog.heard();
      if (ready && trial.state.stuck) handOver("recovered");
    } else if (kind === "draws") {
      draws = true;
      if (!trial.state.draws) trial.emit("draws", SYSTEM, { draws });
    } else if (kind === "crashed" && !notice.hasChildNodes()) {
      offerWaysOn(gettext("Something went wrong in this task. It is not your fault."));
      notice.append(button(gettext("Carry on"), () => (notice.replaceChildren(), frame?.element.focus())));
    } else if (kind === "finish") {
      trial.emit("done", {}, { finished: true });
      finish();
    }
  };
  intake.onflood = () => {
    close();
    intake.trouble("flood", "The page sent far more than the log takes, and was stopped.", STUCK);
    offerWaysOn(gettext("Something went wrong in this task. It is not your fault."));
  };
  watchdog.ontick = () => frame?.send({ kind: "ping", left: left() });
  watchdog.onstall = (seconds) => intake.trouble("hung", `The whole tab stood still for ${seconds} s: the page was busy, or the computer slept.`);
  watchdog.onsilence = (name, reason) => {
    intake.trouble(name, reason, STUCK);
    offerWaysOn(name === "hung" ? gettext("This task has stopped responding.") : gettext("This task has not loaded yet."));
  };

  // Loading at once a page that froze the tab would freeze it again, with no way out.
  const froze = trial.resumed ? watchdog.froze() : false;
  if (trial.state.finished) finish();
  else if (froze === false) load();
  else if (froze === null) tell(gettext("Your work so far is saved."), button(gettext("Carry on"), load));
  else {
    intake.trouble("hung", "The page had stopped answering when the tab was reloaded or closed.", STUCK);
    offerWaysOn(gettext("This task has stopped responding."));
  }

  return {
    stop() {
      running.abort();
      close();
    },
  };
}
