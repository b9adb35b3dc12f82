/** The sandboxed frame, and the line to `study.js` inside it. */

import { html } from "/static/runtime/dom.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

export class Frame {
  element;
  /** Called for each document that the frame loads, as its script starts. */
  onhello = () => {};
  /** @type {(message: unknown) => void} Whatever the page sends, which may be anything. */
  onmessage = () => {};
  /** @type {MessagePort | null} */
  #port = null;
  #closing = new AbortController();

  /** @param {Json} config */
  constructor({ address, prompt }) {
    // The server sends the same sandbox as a header. Our own address holds the participant's token.
    this.element = html("iframe", {
      sandbox: "allow-scripts allow-forms allow-pointer-lock",
      referrerpolicy: "no-referrer",
      allow: "autoplay *; fullscreen *",
      title: prompt,
      src: address,
    });
    addEventListener("message", (event) => this.#greet(event), { signal: this.#closing.signal });
  }

  /** @param {MessageEvent} event */
  #greet({ source, data, ports }) {
    if (!source || source !== this.element.contentWindow) return;
    if (data !== "study:hello" || !ports[0]) return this.onmessage(null);
    this.#port?.close();
    this.#port = ports[0];
    this.#port.onmessage = (event) => this.#closing.signal.aborted || this.onmessage(event.data);
    this.onhello();
  }

  /** @param {Json} message */
  send(message) {
    this.#port?.postMessage(message);
  }

  close() {
    this.#closing.abort();
    this.#port?.close();
    this.element.remove();
  }
}
