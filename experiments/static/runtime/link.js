/** One stream's line to the server: a socket where it can be had, else HTTP, for ever renewed. */

import { Refusal, attempt } from "./api.js";
import { backOff } from "./retry.js";
import { Socket } from "./socket.js";

/** @import { Json } from "./apparatus.js" */
/** @typedef {{ask: (message: Json) => Promise<Json>, close: () => void}} Carrier */

const RETRY_SOCKET_MS = 30_000;
const PASSING_ERRORS = ["unavailable", "failed", "too_fast"];

export class Link {
  /** @type {Promise<Carrier> | null} */
  #connecting = null;
  /** @type {Carrier | null} */
  #carrier = null;
  #closed = false;
  #upgrade = 0;
  #page = crypto.getRandomValues(new Uint32Array(3)).join("-");
  /** @type {number | null} Since when a message has waited for a reply, by `performance.now()`. */
  waitingSince = null;
  /** Called before a new stream is opened, each time that is tried. */
  beforeTakeover = async () => {};
  online = true;
  /** Called when `online` changes. */
  onchange = () => {};
  /** @type {(reply: Json, askedAt: number) => void} Called with each `opened`. */
  onopened = () => {};

  /**
   * @param {string} token
   * @param {number} trial
   * @param {number | null} stream Null opens a new one, which takes over.
   */
  constructor(token, trial, stream) {
    this.token = token;
    this.trial = trial;
    this.stream = stream;
    addEventListener("offline", this.#doubt);
  }

  /**
   * Ask until there is an answer, which may be an error that asking again would not mend.
   * @param {Json} message
   * @returns {Promise<Json>}
   */
  async ask(message) {
    for (let failures = 0; ; failures++) {
      const carrier = await this.connect();
      this.waitingSince ??= performance.now();
      const reply = await carrier.ask(message).catch(() => null);
      if (reply) this.waitingSince = null;
      const hopeless = reply?.error === "failed" && message.type === "call";
      if (reply && (hopeless || !PASSING_ERRORS.includes(reply.error))) return reply;
      const slowDown = reply?.error === "too_fast";
      if (!slowDown) this.#drop(carrier);
      if (failures || slowDown) await backOff(failures);
    }
  }

  /** @returns {Promise<Carrier>} Never settles once the link is closed. */
  connect() {
    return (this.#connecting ??= this.#keepTrying());
  }

  close() {
    this.#closed = true;
    removeEventListener("offline", this.#doubt);
    if (this.#carrier) this.#drop(this.#carrier);
  }

  #doubt = () => this.#carrier && this.#drop(this.#carrier);

  async #keepTrying() {
    for (let failures = 0; !this.#closed; failures++) {
      for (const make of [() => Socket.connect(this.token), async () => this.#http()]) {
        const carrier = await this.#open(make);
        if (carrier) return this.#adopt(carrier);
      }
      this.#setOnline(false);
      await backOff(failures);
    }
    return /** @type {Promise<Carrier>} */ (new Promise(() => {}));
  }

  /**
   * @param {() => Promise<Carrier>} make
   * @returns {Promise<Carrier | null>}
   */
  async #open(make) {
    /** @type {Carrier | undefined} */
    let carrier;
    try {
      carrier = await make();
      if (this.stream === null) await this.beforeTakeover();
      const askedAt = performance.now();
      const { trial, stream } = this;
      const reply = await carrier.ask({ type: "open", trial, stream, page: this.#page });
      if (reply.type === "opened" && !this.#closed) {
        this.stream = reply.stream;
        this.waitingSince = null;
        this.onopened(reply, askedAt);
        return carrier;
      }
      if (reply.error && !PASSING_ERRORS.includes(reply.error)) throw new Refusal(reply);
    } catch (error) {
      if (error instanceof Refusal) {
        carrier?.close();
        throw error;
      }
    }
    carrier?.close();
    return null;
  }

  /** @param {Carrier} carrier */
  #adopt(carrier) {
    this.#carrier = carrier;
    if (carrier instanceof Socket) carrier.onlost = () => this.#drop(carrier);
    else this.#awaitSocket(carrier);
    this.#setOnline(true);
    return carrier;
  }

  /** @param {Carrier} http */
  #awaitSocket(http) {
    this.#upgrade = setTimeout(async () => {
      const socket = await this.#open(() => Socket.connect(this.token)).catch(() => null);
      if (this.#carrier !== http) socket?.close();
      else if (socket) this.#connecting = Promise.resolve(this.#adopt(socket));
      else this.#awaitSocket(http);
    }, RETRY_SOCKET_MS);
  }

  /** @returns {Carrier} */
  #http() {
    const { token, trial } = this;
    return {
      ask: (message) => attempt(`run/${token}/message`, { trial, stream: this.stream, ...message }),
      close() {},
    };
  }

  /** @param {Carrier} carrier */
  #drop(carrier) {
    if (carrier !== this.#carrier) return;
    this.#carrier = this.#connecting = null;
    clearTimeout(this.#upgrade);
    carrier.close();
    if (this.#closed) return;
    this.#setOnline(false);
    // A refusal reaches whoever asks next.
    this.connect().catch(() => {});
  }

  /** @param {boolean} online */
  #setOnline(online) {
    if (online === this.online) return;
    this.online = online;
    this.onchange();
  }
}
