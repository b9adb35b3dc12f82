/** A running trial: the apparatus on its stage, under the clock. */

import { Refusal, request } from "../runtime/api.js";
import { record } from "../runtime/recorder.js";
import { shelfWorks } from "../runtime/shelf.js";
import { Workspace } from "./workspace.js";

/** @import { Apparatus, Json, Trial } from "../runtime/apparatus.js" */
/** @import { Log } from "../runtime/log.js" */
/**
 * A trial is `extended` when extra time takes it back to a phase that this page has already left.
 * @typedef {"finished" | "timeout" | "superseded" | "extended"} Ending
 */

const TICK_MS = 100;

/**
 * @param {Apparatus} apparatus
 * @param {Log} log It is open.
 * @param {string} token
 * @param {Json} step
 * @param {AbortSignal} saved Tells that the last event is committed, and the page may close.
 * @returns {Promise<Ending>}
 */
export async function runTrial(apparatus, log, token, step, saved) {
  const { clock } = log;
  const running = new AbortController();
  const workspace = new Workspace(apparatus, step, running.signal);
  try {
    const view = apparatus.createView(workspace.stage, step.config);
    log.onstate = () => view.draw(log.state);
    log.onstate();
    log.link.onchange = () => {
      const { online, waitingSince } = log.link;
      const silent = online || !waitingSince ? undefined : performance.now() - waitingSince;
      log.emit("connection", { online, silent });
    };
    log.link.onchange();
    record(log, workspace.stage, running.signal);
    guardLeaving(log, saved);

    let [phase, extra] = [clock.phase().name, clock.extra()];
    log.emit("phase", { name: phase });
    // Later, so that it may be called from within `start`.
    const finish = () => queueMicrotask(() => workspace.onconfirm(phase));
    const trial = asTrial(log, step.started, step.finish_early ? finish : undefined);
    const controls = apparatus.start(workspace.stage, step.config, view, trial);

    return await new Promise((resolve, reject) => {
      /** @param {Ending} ending */
      const end = (ending) => {
        if (running.signal.aborted) return;
        running.abort();
        const reason = ending === "extended" ? "superseded" : ending;
        try {
          controls.stop(reason);
        } finally {
          if (reason !== "superseded") log.emit("finish", { timed_out: ending === "timeout" });
          resolve(ending);
        }
      };
      const tick = () => {
        if (log.refusal) return reject(log.refusal);
        if (log.superseded) return end("superseded");
        if (clock.now() >= clock.deadline || log.closed) return end("timeout");
        const { name, ends } = clock.phase();
        if (clock.extra() > extra) {
          log.emit("extra_time", { seconds: (clock.extra() - extra) / 1000, by: "system" });
          extra = clock.extra();
        }
        if (name !== phase) {
          if (clock.phases.some((left) => left.name === phase && left.ends > ends)) {
            return end("extended");
          }
          phase = name;
          log.emit("phase", { name });
          controls.enterPhase?.(name);
        }
        workspace.showTime(name, ends - clock.now());
        workspace.bar.showExtra(extra);
        workspace.bar.showSaving(log.link.online, !log.outbox?.holdsWork);
      };
      const timer = setInterval(tick, TICK_MS);
      running.signal.addEventListener("abort", () => clearInterval(timer));
      workspace.obstacle = () => controls.obstacle?.() ?? null;
      workspace.onconfirm = async (name) => {
        await log.checkClock();
        if (name !== clock.phases.at(-1)?.name) await endPhase(log, token, step, name);
        else end(clock.now() < clock.deadline ? "finished" : "timeout");
        if (!running.signal.aborted) tick();
      };
      tick();
    });
  } finally {
    running.abort();
  }
}

/**
 * @param {Log} log
 * @param {string} token
 * @param {Json} step
 * @param {string} phase
 */
async function endPhase(log, token, step, phase) {
  const askedAt = performance.now();
  try {
    log.clock.set(await request(`run/${token}/phase`, { step: step.id, phase }), askedAt);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    log.emit("error", { message: error.message });
  }
}

/**
 * @param {Log} log
 * @param {boolean} resumed
 * @param {Trial["finish"]} finish
 * @returns {Trial}
 */
function asTrial(log, resumed, finish) {
  const { clock } = log;
  return {
    resumed,
    finish,
    get state() {
      return log.state;
    },
    emit: (type, data, patch) => log.emit(type, data, patch),
    call: (name, args) => log.call(name, args),
    now: () => clock.now(),
    phase: () => clock.phase().name,
    phaseEnds: (name) => clock.phases.find((phase) => phase.name === name)?.ends ?? clock.deadline,
  };
}

/**
 * @param {Log} log
 * @param {AbortSignal} signal
 */
function guardLeaving(log, signal) {
  /** @param {BeforeUnloadEvent} event */
  const warn = (event) => {
    if (log.outbox?.holdsWork && !(log.link.online && shelfWorks())) event.preventDefault();
  };
  addEventListener("beforeunload", warn, { signal });
  addEventListener("pagehide", () => log.outbox?.sendBeacon(), { signal });
}
