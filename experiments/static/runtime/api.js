/** The participant protocol over HTTP. Every request is safe to repeat, and is, until answered. */

import { backOff } from "./retry.js";

/** @import { Json } from "./apparatus.js" */

const PATIENCE_MS = 20_000;

/** The server understood, and said no. */
export class Refusal extends Error {
  /** @param {Json} reply */
  constructor({ error, message }) {
    super(message);
    /** @type {string} */
    this.code = error;
  }
}

/**
 * Make one attempt. Anything but a refusal that it throws is worth another.
 * @param {string} path After `/api/v1/`.
 * @param {Json} [body] Makes it a POST.
 * @returns {Promise<Json>}
 */
export async function attempt(path, body) {
  const response = await fetch(`/api/v1/${path}`, {
    ...(body && { method: "POST", body: JSON.stringify(body) }),
    headers: { "Content-Type": "application/json" },
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const reply = await response.json();
  if (response.ok) return reply;
  if (response.status >= 500 || !reply.error) {
    throw new Error(`The server answered ${response.status}`);
  }
  throw new Refusal(reply);
}

/**
 * @param {string} path
 * @param {Json} [body]
 * @returns {Promise<Json>}
 */
export async function request(path, body) {
  try {
    for (let failures = 0; ; failures++) {
      try {
        return await attempt(path, body);
      } catch (error) {
        if (error instanceof Refusal) throw error;
      }
      sayOffline(true);
      await backOff(failures);
    }
  } finally {
    sayOffline(false);
  }
}

/** @param {boolean} offline */
export function sayOffline(offline) {
  document.getElementById("offline")?.toggleAttribute("hidden", !offline);
}
