/** A logged-in researcher's requests. A participant's are in `runtime/api.js`. */

/** @import { Json } from "./runtime/apparatus.js" */

const PATIENCE_MS = 60_000;

/** From the cookie, since logging in again changes it. */
export const csrfToken = () => /(?:^|; )csrftoken=([^;]*)/.exec(document.cookie)?.[1] ?? "";

/** A request that came to nothing. `status` is 0 where no answer arrived. */
export class Failure extends Error {
  /**
   * @param {number} status
   * @param {Json} [reply]
   */
  constructor(status, reply = {}) {
    const usual = status ? `The server answered ${status}. Try again.` : "There is no connection to the server.";
    super(status === 401 ? "You are logged out. Log in again in another tab; this one keeps your work." : (reply.message ?? usual));
    this.status = status;
    this.reply = reply;
  }

  /** The server said no, so asking again will not help: the login, the role or the data is gone. */
  get refused() {
    return this.status > 0 && this.status < 500;
  }
}

/** @type {(error: unknown) => error is Failure} */
export const isRefusal = (error) => error instanceof Failure && error.refused;

/**
 * @param {string} method
 * @param {string} url
 * @param {Json} [body]
 * @param {number} [patience] In milliseconds.
 * @returns {Promise<Json>}
 */
export async function call(method, url, body, patience = PATIENCE_MS) {
  const response = await fetch(url, {
    method,
    body: body && JSON.stringify(body),
    headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
    signal: AbortSignal.timeout(patience),
  }).catch(() => null);
  const reply = await response?.json().catch(() => undefined);
  if (response?.ok && reply !== undefined) return reply;
  throw new Failure(response && !response.ok ? response.status : 0, reply ?? {});
}
