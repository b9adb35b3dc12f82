/**
 * `study`, for a page that runs as a task. docs/embed.md describes it.
 *
 * The server adds this script to every page of the folder. It is no module and imports nothing, so
 * that it runs before all others, and so that a copy works in a page that is opened on its own.
 */
(() => {
  "use strict";
  if ("study" in window) return;

  /** @typedef {Record<string, any>} Json */

  const SAMPLE_MS = 100;
  const MOST_TROUBLES = 20;
  const CLOSING_MS = 1000;
  const HURRIED_MS = 50;
  const { port1: port, port2 } = new MessageChannel();
  const alone = parent === window;
  /** @type {"waiting" | "start" | "replay" | "finished"} */
  let mode = "waiting";
  /** @type {(() => void)[]} What was asked for before the state came. */
  const early = [];
  /** @type {((state: Json) => void)[]} */
  const drawers = [];
  /** @type {Json} */
  let limits = { credit: Infinity, burst: Infinity, largest: Infinity, rate: 1, spent: 0 };
  let countedAt = performance.now();
  /** @type {{dropped: number, measures: Json} | null} What is held back while over the limits. */
  let held = null;
  let endsAt = Infinity;
  let drawn = 0;
  const parsing = new Promise((resolve) => {
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", resolve);
    else resolve(null);
  });

  const study = {
    /** @type {Json} */
    values: {},
    language: "en",
    seed: 0,
    /** @type {Json} */
    state: {},
    replaying: false,

    /** @param {(page: typeof study) => void} begin */
    onStart: (begin) => live(() => begin(study)),

    /** @param {(state: Json) => void} draw */
    onDraw: (draw) =>
      whenKnown(() => {
        drawers.push(draw);
        if (mode === "start") post({ kind: "draws" });
        draw(study.state);
      }),

    /** @type {(type: string, data?: Json, patch?: Json) => void} */
    log(type, data = {}, patch = undefined) {
      if (typeof type !== "string" || !/^[\w.:-]{1,48}$/.test(type)) {
        throw new TypeError("study.log: a type has 1 to 48 letters, digits, _ . : or -");
      }
      if (patch !== undefined && !isObject(patch)) throw new TypeError("study: a patch is an object");
      // Through JSON now, so that later changes to the arguments reach neither log nor state.
      const message = JSON.parse(JSON.stringify({ kind: "log", type, data: isObject(data) ? data : { value: data }, patch }));
      live(() => {
        if (message.patch) study.state = merged(study.state, message.patch);
        offer(message);
        if (message.patch) redraw();
      });
    },

    /** @param {Json} patch */
    patch: (patch) => study.log("patch", {}, patch),

    /** @param {Json} measures */
    measure(measures) {
      if (!isObject(measures)) throw new TypeError("study.measure: give an object, like {errors: 2}");
      // JSON would turn NaN into null, which means "no value" and would hide the mistake.
      const entries = Object.entries(measures).map(([name, it]) => [name, it === null || Number.isFinite(it) ? it : String(it)]);
      live(() => offer({ kind: "measure", data: Object.fromEntries(entries) }));
    },

    /** @param {Json} [measures] */
    finish(measures) {
      // As a listener it is handed an event.
      if (measures !== undefined && !(measures instanceof Event)) study.measure(measures);
      live(() => {
        catchUp();
        post({ kind: "finish" });
        mode = "finished";
      });
    },

    /** From 0 up to 1, the same series at each load of one trial. It hashes a counter. */
    random() {
      if (mode === "waiting") throw new Error("study.random: the seed is not known before onStart");
      let bits = study.seed + Math.imul(++drawn, 0x9e3779b9);
      bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
      bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
      return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
    },
  };

  /** @type {(value: any) => value is Json} */
  const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

  /** @type {(old: any, patch: any) => any} RFC 7386, as in runtime/fold.js. */
  const merged = (old, patch) =>
    isObject(patch)
      ? Object.fromEntries(
          Object.entries({ ...(isObject(old) ? old : {}), ...patch })
            .filter(([, value]) => value !== null)
            .map(([key, value]) => [key, Object.hasOwn(patch, key) ? merged(old?.[key], value) : value]),
        )
      : patch;

  /** @param {() => void} action One that throws does not keep the next from running. */
  function attempt(action) {
    try {
      action();
    } catch (error) {
      reportError(error);
    }
  }

  /** @type {(action: () => void) => void} */
  const whenKnown = (action) => void (mode === "waiting" ? early.push(action) : action());
  /** @type {(action: () => void) => void} */
  const live = (action) => whenKnown(() => mode === "start" && action());
  const redraw = () => drawers.forEach((draw) => attempt(() => draw(study.state)));
  const rate = () => (limits.spent > limits.total ? limits.trickle : limits.rate);
  /** @type {(text: string) => number} */
  const costOf = (text) => 1 + text.length / 1000;

  function credit() {
    const now = performance.now();
    limits.credit = Math.min(limits.credit + (rate() * (now - countedAt)) / 1000, limits.burst);
    countedAt = now;
    return limits.credit;
  }

  /** @param {Json} message */
  function post(message, text = JSON.stringify(message)) {
    if (alone) return void (message.kind === "sense" || console.info("study:", text));
    if (text.length > limits.largest) return trouble("refused", "An event or a state of over 2 MB was left out.");
    limits.credit = credit() - costOf(text);
    limits.spent += costOf(text);
    port.postMessage(text);
  }

  /** @param {Json} message Over the limits, events are dropped. State and measures are only late. */
  function offer(message) {
    const text = held ? "" : JSON.stringify(message);
    if (!held && (costOf(text) <= credit() || text.length > limits.largest)) return post(message, text);
    if (!held) {
      held = { dropped: 0, measures: {} };
      trouble("flood", `The page logged more than ${rate()} events a second, so some were dropped. Its state and measures followed with a delay.`);
      setTimeout(catchUp, holdingTime());
    }
    if (message.kind === "measure") Object.assign(held.measures, message.data);
    else if (message.kind === "log") held.dropped += 1;
  }

  /** What is held at the deadline is lost, so the last second may run into debt, by 1 a millisecond. */
  function holdingTime() {
    const [cost, left] = [costOf(JSON.stringify(study.state)), endsAt - performance.now()];
    const affordable = 1000 * Math.max(1, (cost - limits.credit) / rate());
    return left > 0 ? Math.min(affordable, Math.max(left - CLOSING_MS, HURRIED_MS, cost)) : affordable;
  }

  function catchUp() {
    if (!held) return;
    const { dropped, measures } = held;
    held = null;
    post({ kind: "catch_up", dropped, state: study.state });
    if (Object.keys(measures).length) post({ kind: "measure", data: measures });
  }

  const told = new Set();
  /** @type {(name: string, reason: string, crashed?: boolean) => void} */
  function trouble(name, reason, crashed = false) {
    if (told.has(reason) || (told.size >= MOST_TROUBLES && told.has(name))) return;
    told.add(reason).add(name);
    live(() => {
      post({ kind: "trouble", name, reason: reason.replace(/\w+:\/\/[^/]+\/embed\/\w+\//g, "").slice(0, 1000) });
      if (crashed) post({ kind: "crashed" });
    });
  }

  function watchErrors() {
    /** @param {any} event */
    const onerror = ({ target, message, filename, lineno }) => {
      const address = target.currentSrc || target.src || target.href;
      if (target !== window) return address && trouble("error", `The page could not load ${address}.`, target.localName === "script");
      // Browsers report this harmless delay as an error.
      if (!/^ResizeObserver loop/.test(message)) trouble("error", `${message} (${filename}, line ${lineno})`, true);
    };
    addEventListener("error", onerror, true);
    addEventListener("unhandledrejection", ({ reason }) => trouble("error", `Uncaught in a promise: ${reason?.stack?.includes(reason.message) ? reason.stack : reason}`, true));
    addEventListener("securitypolicyviolation", ({ blockedURI }) => trouble("blocked", `The page may load only its own files, not ${blockedURI}.`));
  }

  /** The study's page cannot see into the frame, so the pointer is reported from here. */
  function watchPointer() {
    /** @type {(type: string, data: Json) => void} */
    const sense = (type, data) => void (mode === "start" && offer({ kind: "sense", type, data }));
    /** @param {PointerEvent} event */
    const place = ({ clientX, clientY }) => ({ x: Math.round(clientX * 10) / 10, y: Math.round(clientY * 10) / 10 });
    /** @type {PointerEvent | null} */
    let moved = null;
    const options = { capture: true, passive: true };
    addEventListener("pointermove", (event) => (moved = event), options);
    setInterval(() => {
      if (moved) sense("pointer", { ...place(moved), buttons: moved.buttons });
      moved = null;
    }, SAMPLE_MS);
    /** @type {(type: string) => (event: PointerEvent) => void} */
    const button = (type) => (event) => sense(type, { ...place(event), button: event.button, device: event.pointerType });
    addEventListener("pointerdown", button("press"), options);
    addEventListener("pointerup", button("release"), options);
    addEventListener("focus", () => sense("focus", { focused: true }));
    addEventListener("blur", () => sense("focus", { focused: false }));
  }

  /** In a sandbox, even reading these throws, and many libraries read them as they start. */
  function standInForStorage() {
    for (const name of ["localStorage", "sessionStorage"]) {
      const items = new Map();
      /** @type {Storage} */
      const value = {
        get length() {
          return items.size;
        },
        key: (index) => [...items.keys()][index] ?? null,
        getItem: (key) => items.get(String(key)) ?? null,
        setItem: (key, text) => void items.set(String(key), String(text)),
        removeItem: (key) => void items.delete(String(key)),
        clear: () => items.clear(),
      };
      Object.defineProperty(window, name, { value });
    }
    Object.defineProperty(document, "cookie", { get: () => "", set: () => {} });
  }

  /** @param {Json} message */
  function hear({ kind, left = Infinity, ...given }) {
    endsAt = performance.now() + left;
    if (kind === "ping") return post({ kind: "pong" });
    study.state = given.state;
    if (kind === "draw") return redraw();
    limits = given.limits ?? limits;
    Object.assign(study, { values: given.values, seed: given.seed, language: given.language ?? "en", replaying: kind === "replay" });
    // Callbacks can count on the whole document and its scripts, wherever their own one stands.
    void parsing.then(() => {
      mode = kind;
      if (mode === "start") post({ kind: "ready" });
      early.splice(0).forEach(attempt);
    });
  }

  /** @param {string} text */
  function parsed(text) {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  }

  Object.assign(window, { study });
  if (origin === "null" && location.protocol !== "file:") {
    standInForStorage();
    // No policy covers WebRTC, which could reach another host.
    for (const name of ["RTCPeerConnection", "webkitRTCPeerConnection"]) Reflect.deleteProperty(window, name);
  }
  if (alone) {
    const { seed = 1, ...values } = Object.fromEntries([...new URLSearchParams(location.search)].map(([key, text]) => [key, parsed(text)]));
    hear({ kind: "start", values, seed, state: {} });
  } else {
    watchErrors();
    watchPointer();
    port.onmessage = ({ data }) => hear(data);
    parent.postMessage("study:hello", "*", [port2]);
  }
})();
