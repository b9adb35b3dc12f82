/** A place is anchors, an ordering and pages. Its address reads `person=12&concept=5&order=cited`. */

import { records } from "./scene.js";

/** @import { Json } from "/static/runtime/apparatus.js" */

/** @typedef {{type: string, id: number}} Anchor */
/** @typedef {{anchors: Anchor[], order: string, pages: number[]}} Place */

const TYPES = ["person", "resource", "concept"];

/** @type {(scene: Json | null | undefined, order: string) => Place} */
export const placeOf = (scene, order) => ({
  anchors: records(scene?.anchors).map(({ type, id }) => ({ type, id })),
  order: scene?.order ?? order,
  pages: records(scene?.groups).map(({ page }) => page),
});

/** @type {(place: Place) => string} The empty canvas has the empty address. */
export function addressOf({ anchors, order, pages }) {
  if (!anchors.length) return "";
  const parts = [...anchors.map(({ type, id }) => `${type}=${id}`), `order=${order}`];
  if (pages.some(Boolean)) parts.push(`pages=${pages.join(".")}`);
  return parts.join("&");
}

/** @type {(address: string, order: string) => Place} The server refuses one that is no place. */
export function placeAt(address, order) {
  const parts = new URLSearchParams(address);
  return {
    anchors: [...parts].flatMap(([type, id]) => (TYPES.includes(type) ? { type, id: +id } : [])),
    order: parts.get("order") ?? order,
    pages: parts.get("pages")?.split(".").map(Number) ?? [],
  };
}

/** @type {(scene: Json | null | undefined) => string} */
export const titleOf = (scene) =>
  records(scene?.anchors)
    .map(({ name, title }) => name ?? title)
    .join(" / ");
