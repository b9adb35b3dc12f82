/** Moving from place to place: asking the server, logging the move, and keeping the URL in step. */

import { Places } from "/static/runtime/places.js";
import { closeDetails, movePatch } from "/static/search/actions.js";

import { addressOf, placeAt, placeOf, titleOf } from "./address.js";
import { records } from "./scene.js";

/** @import { Json, Trial } from "/static/runtime/apparatus.js" */
/** @import { Anchor, Place } from "./address.js" */

// What belongs to the view that is being left.
const LEFT_BEHIND = { awaited: null, refused: null, hovered: null, about: null };
const SEARCH_DONE = { typed: null, suggestions: null };

export class Stroll {
  /** @type {Map<string, Json | null>} Scenes by address, so that Back needs no connection. */
  #known = new Map([["", null]]);
  /** Counts wishes. An answer to any but the latest is not shown. */
  #wish = 0;
  #trial;
  #config;
  #places;

  /**
   * @param {Trial} trial
   * @param {Json} config
   */
  constructor(trial, config) {
    this.#trial = trial;
    this.#config = config;
    this.#places = new Places(`stroll ${config.seed}`);
    const { linked } = this.#places;
    const { at = 0, path, scene, awaited } = trial.state;
    if (scene) this.#known.set(addressOf(this.place), scene);
    if (awaited) trial.emit("give_up", { by: "system" }, { awaited: null });
    this.#places.open(Array.from({ length: at + 1 }, (_, index) => path?.[index] ?? EMPTY));
    this.#places.ontravel = (index) => {
      const { address } = trial.state.path?.[index] ?? EMPTY;
      void this.#go(index < trial.state.at ? "back" : "forward", placeAt(address, config.order));
    };
    this.#places.onlink = (address) => void this.#go("start", placeAt(address, config.order));
    if (linked && !path) this.#places.onlink(linked);
  }

  get place() {
    return placeOf(this.#trial.state.scene, this.#config.order);
  }

  /** @param {Anchor} anchor It becomes the only one. */
  anchor(anchor) {
    void this.#go("pivot", { ...this.place, anchors: [anchor], pages: [] }, anchor);
  }

  /** @param {Anchor} anchor It joins on the right, and pushes out the left one of two. */
  compare(anchor) {
    const others = this.place.anchors.filter((it) => it.type !== "resource" && !alike(it, anchor));
    const anchors = [...others.slice(-1), anchor];
    void this.#go("pivot", { ...this.place, anchors, pages: [] }, anchor);
  }

  /** @param {Anchor} anchor */
  drop(anchor) {
    const anchors = this.place.anchors.filter((it) => !alike(it, anchor));
    void this.#go(anchors.length ? "pivot" : "start", { ...this.place, anchors, pages: [] });
  }

  /** @param {string} order */
  reorder(order) {
    void this.#go("order", { ...this.place, order, pages: [] });
  }

  /**
   * @param {number} group
   * @param {number} by
   */
  turn(group, by) {
    const { place } = this;
    void this.#go("page", { ...place, pages: place.pages.with(group, place.pages[group] + by) });
  }

  /** @param {number} steps */
  travel(steps) {
    this.#places.travel(steps);
  }

  /** Stop waiting for a place, and stay. */
  giveUp() {
    this.#wish++;
    if (this.#trial.state.awaited) this.#trial.emit("give_up", {}, { awaited: null });
    this.#realign();
  }

  close() {
    this.#wish++;
    this.#places.close();
  }

  #realign() {
    this.#places.returnTo(this.#trial.state.at ?? 0);
  }

  /**
   * @param {string} how
   * @param {Place} place
   * @param {Anchor} [clicked]
   */
  async #go(how, place, clicked) {
    const [trial, address] = [this.#trial, addressOf(place)];
    const { typed } = trial.state;
    const here = this.#places.index === (trial.state.at ?? 0);
    if (here && address === addressOf(this.place)) {
      if (typed) trial.emit("type", { text: "" }, SEARCH_DONE);
      return this.giveUp();
    }
    const wish = ++this.#wish;
    if (!this.#known.has(address)) {
      const awaited = { key: clicked ? `${clicked.type}:${clicked.id}` : "", order: place.order };
      trial.emit("ask", { how, address }, { awaited, refused: null });
      const asking = trial.call("scene", { ...place, seed: this.#config.seed });
      const answer = await asking.catch(() => undefined);
      if (answer) this.#known.set(address, answer);
      if (wish !== this.#wish) return;
      if (!answer) {
        trial.emit("refused", { by: "system", address }, { awaited: null, refused: true });
        return this.#realign();
      }
    }
    const scene = this.#known.get(address) ?? null;
    const entry = { address: addressOf(placeOf(scene, place.order)), title: titleOf(scene) };
    const onward = how === "start" || how === "pivot";
    if (onward) this.#places.visit(entry);
    else this.#places.amend(entry);
    const at = this.#places.index;
    const anchors = placeOf(scene, place.order).anchors;
    closeDetails(trial);
    trial.emit(how, { anchors, order: place.order }, {
      ...movePatch(trial, how, anchors, seenIn(scene)),
      ...LEFT_BEHIND,
      // What was typed while the answer was on its way is for the next move.
      ...(typed === trial.state.typed && SEARCH_DONE),
      ...(onward && { last: at }),
      scene,
      at,
      path: { [at]: entry },
    });
  }
}

const EMPTY = { address: "", title: "" };

/** @type {(a: Anchor, b: Anchor) => boolean} */
const alike = (a, b) => a.type === b.type && a.id === b.id;

/** @type {(scene: Json | null) => number[]} */
const seenIn = (scene) =>
  [
    ...records(scene?.anchors).filter(({ type }) => type === "resource"),
    ...records(scene?.groups).flatMap(({ resources }) => records(resources)),
  ].map(({ id }) => id);
