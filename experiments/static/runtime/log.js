/** The one writer of a trial: its state, its clock and its events. */

import { Refusal } from "./api.js";
import { Clock } from "./clock.js";
import { mergePatch } from "./fold.js";
import { Link } from "./link.js";
import { Outbox } from "./outbox.js";

/** @import { Json } from "./apparatus.js" */

const HEARTBEAT_MS = 5000;
// Longer than any reply is waited for, so that a slow one is not taken for sleep.
const SLEEP_MS = 20_000;

export class Log {
  /** @type {Json} */
  state = {};
  clock = new Clock();
  seq = 0;
  /** What the server last said: another page writes this trial now; the trial is over. */
  superseded = false;
  closed = false;
  /** @type {unknown} Set when the server will take no more of this stream. */
  refusal = null;
  /** Called when a patch has been folded. */
  onstate = () => {};
  /** @type {Outbox | null} */
  outbox = null;
  #calls = 0;
  #heartbeat = 0;
  #sealed = false;

  /**
   * @param {string} token
   * @param {number} trial
   */
  constructor(token, trial) {
    this.link = new Link(token, trial, null);
    this.link.onopened = (reply, askedAt) => {
      this.#hear(reply, askedAt);
      if (this.outbox) return;
      this.state = reply.state;
      this.outbox = new Outbox(this.link, { token, trial, stream: reply.stream });
      this.outbox.onack = (ack) => (this.superseded ||= ack.superseded === true);
      this.outbox.onrefusal = (error) => (this.refusal = error);
      this.#beat();
    };
  }

  /**
   * @param {string} type
   * @param {Json} [data]
   * @param {Json} [patch]
   */
  emit(type, data = {}, patch = undefined) {
    if (this.#sealed || !this.outbox) return;
    // Through JSON, so that we fold exactly what the server will.
    const event = JSON.parse(JSON.stringify({ t: this.clock.now(), type, data, patch }));
    this.outbox.add({ seq: ++this.seq, ...event });
    if (!event.patch) return;
    this.state = mergePatch(this.state, event.patch);
    this.onstate();
  }

  /**
   * @param {string} name
   * @param {Json} args
   */
  async call(name, args) {
    const reply = await this.link.ask({ type: "call", id: ++this.#calls, name, args });
    if (reply.type !== "result") throw new Refusal(reply);
    return reply.value;
  }

  /** After sleep the clock may be behind, and only the server can say by how much. */
  async checkClock() {
    if (this.clock.inDoubt()) await this.#ping().catch((error) => (this.refusal = error));
  }

  /** Take no more events, and return when all are committed. */
  async seal() {
    this.#sealed = true;
    try {
      await this.outbox?.empty();
    } finally {
      clearTimeout(this.#heartbeat);
      this.link.close();
    }
  }

  /** It keeps proxies from closing the socket, shows up a dead one, and corrects the clock. */
  #beat() {
    this.#heartbeat = setTimeout(async () => {
      try {
        await this.#ping();
        this.#beat();
      } catch (error) {
        this.refusal = error;
      }
    }, HEARTBEAT_MS);
  }

  async #ping() {
    const askedAt = performance.now();
    const reply = await this.link.ask({ type: "ping" });
    if (reply.type !== "pong") throw new Refusal(reply);
    this.#hear(reply, askedAt);
  }

  /**
   * @param {Json} reply
   * @param {number} askedAt
   */
  #hear(reply, askedAt) {
    const before = this.clock.now();
    this.clock.set(reply, askedAt);
    // On some systems our clock stands still while the computer sleeps.
    if (this.outbox && !this.#sealed && this.clock.now() - before > SLEEP_MS) {
      const data = { hidden: true, slept: true };
      this.outbox.add({ seq: ++this.seq, t: before, type: "visibility", data });
      this.emit("visibility", { hidden: document.hidden });
    }
    this.superseded ||= reply.superseded;
    this.closed ||= reply.closed;
  }
}
