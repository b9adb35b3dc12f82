/** Whose doing an event is. Types are open-ended, so only the runtime's own are known by name. */

/** @import { Event } from "./recording.js" */

const BACKGROUND = new Set(["pointer", "press", "release", "viewport", "focus", "alive"]);
const RUNTIME = new Set(["visibility", "connection", "phase", "finish", "error", "lost", "trouble"]);

/** @type {(event: Event) => "background" | "runtime" | "system" | "participant"} */
export function kindOf({ type, data, patch }) {
  if (BACKGROUND.has(type.replace(/^frame_/, "")) && !patch) return "background";
  if (RUNTIME.has(type)) return "runtime";
  return data?.by === "system" ? "system" : "participant";
}
