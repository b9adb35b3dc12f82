/** An event stays here until the server says that it is committed. */

import { Refusal, sayOffline } from "./api.js";
import { Link } from "./link.js";
import { shelve, shelved, unshelve } from "./shelf.js";

/** @import { Json } from "./apparatus.js" */
/** @import { Owner } from "./shelf.js" */

const GATHER_MS = 200;
const MOST_EVENTS = 500;
// Small enough to cross a poor connection before it is given up, and to fit a beacon.
const MOST_CHARACTERS = 48_000;

export class Outbox {
  #link;
  #owner;
  #events;
  /** @type {Promise<void> | null} */
  #sending = null;
  #gathering = false;
  /** @type {(reply: Json) => void} */
  onack = () => {};
  /** @type {(error: unknown) => void} */
  onrefusal = () => {};

  /**
   * @param {Link} link
   * @param {Owner} owner
   * @param {Json[]} events Those that are on the shelf already.
   */
  constructor(link, owner, events = []) {
    this.#link = link;
    this.#owner = owner;
    this.#events = events;
  }

  /** Whether any of the participant's work is still unacknowledged. */
  get holdsWork() {
    return this.#events.some((event) => event.patch && event.data.by !== "system");
  }

  /** @param {Json} event */
  add(event) {
    this.#events.push(event);
    shelve(this.#owner, event);
    if (this.#gathering) return;
    this.#gathering = true;
    setTimeout(() => {
      this.#gathering = false;
      this.empty().catch(this.onrefusal);
    }, GATHER_MS);
  }

  /** @returns {Promise<void>} Settles when every event so far is committed. */
  async empty() {
    const last = this.#events.at(-1)?.seq;
    while (this.#events[0]?.seq <= last) {
      await (this.#sending ??= this.#send().finally(() => (this.#sending = null)));
    }
  }

  /** A closing page's last chance. The shelf still has it all, should this not arrive. */
  sendBeacon() {
    const { token, ...stream } = this.#owner;
    const body = JSON.stringify({ type: "events", ...stream, events: this.#batch() });
    if (this.#events.length) navigator.sendBeacon(`/api/v1/run/${token}/message`, body);
  }

  #batch() {
    let size = 0;
    const full = this.#events.findIndex((event, index) => {
      size += JSON.stringify(event).length;
      return index === MOST_EVENTS || (index > 0 && size > MOST_CHARACTERS);
    });
    return this.#events.slice(0, full < 0 ? undefined : full);
  }

  async #send() {
    const events = this.#batch();
    const reply = await this.#link.ask({ type: "events", events });
    if (reply.type === "ack") {
      this.#events = this.#events.filter((event) => event.seq > reply.seq);
      unshelve(this.#owner, reply.seq);
      this.onack(reply);
    } else if (reply.error === "bad_event" || reply.error === "too_large") {
      this.#standIn(reply.seq ?? events[0].seq, reply.message);
    } else if (reply.error === "gap") {
      const { seq: next, t } = events[0];
      const lost = Array.from({ length: next - reply.seq - 1 }, (_, index) => reply.seq + 1 + index);
      this.#events.unshift(...lost.map((seq) => note(seq, t, "The browser no longer had it.")));
    } else {
      throw new Refusal(reply);
    }
  }

  /**
   * @param {number} seq
   * @param {string} reason
   */
  #standIn(seq, reason) {
    this.#events = this.#events.map((old) => (old.seq === seq ? note(seq, old.t, reason) : old));
  }
}

/**
 * What is logged in place of an event that cannot be, so that it does not hold up those after it.
 * @param {number} seq
 * @param {number} t
 * @param {string} reason
 */
const note = (seq, t, reason) => ({ seq, t: t > 0 ? t : 0, type: "lost", data: { reason } });

/**
 * Deliver what earlier pages left. On a shared computer that includes other people's events, which
 * are not waited for.
 * @param {string} token
 */
export async function deliverLeftovers(token) {
  for (const { owner, events } of await shelved()) {
    const link = new Link(owner.token, owner.trial, owner.stream);
    if (owner.token === token) link.onchange = () => sayOffline(!link.online);
    const delivery = new Outbox(link, owner, events)
      .empty()
      .catch(() => unshelve(owner, Infinity))
      .finally(() => link.close());
    if (owner.token === token) await delivery;
  }
}
