/** One websocket, as questions and answers. When it fails, so do all its open questions. */

/** @import { Json } from "./apparatus.js" */

const CONNECT_MS = 4000;
const SILENCE_MS = 12_000;

/** @typedef {{id: unknown, resolve: (reply: Json) => void, reject: (error: Error) => void}} Asked */

export class Socket {
  #socket;
  /** @type {Asked[]} */
  #asked = [];
  #watchdog = 0;
  /** Called once, when the socket has failed or been closed. */
  onlost = () => {};

  /**
   * @param {string} token
   * @returns {Promise<Socket>}
   */
  static async connect(token) {
    const socket = new Socket(token);
    await socket.#expect(undefined, CONNECT_MS);
    return socket;
  }

  /** @param {string} token */
  constructor(token) {
    this.#socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/v1/run/${token}`);
    this.#socket.onopen = () => this.#hear({});
    this.#socket.onmessage = ({ data }) => this.#hear(JSON.parse(data));
    this.#socket.onclose = () => this.close();
  }

  /**
   * @param {Json} message
   * @returns {Promise<Json>}
   */
  async ask(message) {
    if (this.#socket.readyState !== WebSocket.OPEN) throw new Error("The socket is closed");
    this.#socket.send(JSON.stringify(message));
    return this.#expect(message.id, SILENCE_MS);
  }

  close() {
    clearTimeout(this.#watchdog);
    const socket = this.#socket;
    if (!socket.onclose) return;
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    for (const { reject } of this.#asked.splice(0)) reject(new Error("The socket is closed"));
    this.onlost();
  }

  /**
   * @param {unknown} id
   * @param {number} patience
   * @returns {Promise<Json>}
   */
  #expect(id, patience) {
    if (!this.#asked.length) this.#watch(patience);
    return new Promise((resolve, reject) => this.#asked.push({ id, resolve, reject }));
  }

  /**
   * A call's reply carries its id; the others come in order.
   * @param {Json} reply
   */
  #hear(reply) {
    const index = this.#asked.findIndex(({ id }) => id === reply.id);
    if (index < 0) return this.close();
    this.#asked.splice(index, 1)[0].resolve(reply);
    clearTimeout(this.#watchdog);
    if (this.#asked.length) this.#watch(SILENCE_MS);
  }

  /**
   * Bad Wi-Fi seldom closes a socket; it only goes quiet.
   * @param {number} patience
   */
  #watch(patience) {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.close(), patience);
  }
}
