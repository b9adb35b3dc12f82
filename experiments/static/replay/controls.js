/** The buttons, the scrubber and the keys. */

import { part } from "/static/runtime/dom.js";
import { clamp } from "/static/runtime/numbers.js";
import { setText } from "/static/runtime/redraw.js";
import { stopwatch } from "/static/stopwatch.js";

/** @import { EventList } from "./list.js" */
/** @import { Player } from "./player.js" */

const JUMP_MS = 5000;

/**
 * @param {Player} player
 * @param {EventList} list
 * @returns {() => void} Shows where the player is.
 */
export function attachControls(player, list) {
  const [scrubber, speed, play, live] = ["scrubber", "speed", "play", "live"].map(part);
  const toggle = () => player.setMode(player.mode === "paused" ? "playing" : "paused");
  const goLive = () => player.running && player.setMode("live");
  /** @param {number} by */
  const shift = (by) => {
    speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
    player.speed = Number(speed.value);
  };
  play.onclick = toggle;
  live.onclick = goLive;
  speed.onchange = () => shift(0);
  shift(0);
  part("previous").onclick = () => list.step(-1);
  part("next").onclick = () => list.step(1);
  part("skip").onchange = () => (player.skipsPauses = part("skip").checked);
  scrubber.oninput = () => {
    const time = scrubber.valueAsNumber;
    player.seek(time >= Number(scrubber.max) ? Infinity : time);
  };

  /** @type {Record<string, () => unknown>} */
  const keys = {
    " ": toggle,
    k: toggle,
    l: goLive,
    ArrowLeft: () => player.seek(player.time - JUMP_MS),
    ArrowRight: () => player.seek(player.time + JUMP_MS),
    ",": () => list.step(-1),
    ".": () => list.step(1),
    Home: () => player.seek(0),
    End: () => player.seek(Infinity),
    "-": () => shift(-1),
    "+": () => shift(1),
    "=": () => shift(1),
  };
  addEventListener("keydown", (event) => {
    const own = event.key === " " ? "select, button, summary, [type=checkbox]" : "select";
    const taken = event.target instanceof Element && event.target.closest(own);
    if (taken || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });

  return () => {
    const { time, span, mode } = player;
    const [now, all] = [stopwatch(time, true), stopwatch(span, true)];
    scrubber.max = Math.ceil(span);
    scrubber.value = Math.ceil(time);
    scrubber.ariaValueText = `${stopwatch(time)} of ${stopwatch(span)}`;
    setText(part("time"), `${now} / ${all}`);
    setText(play, mode === "paused" ? "Play" : "Pause");
    live.hidden = !player.running;
    live.ariaPressed = String(mode === "live");
  };
}
