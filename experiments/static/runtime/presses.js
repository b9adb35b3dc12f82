/** What a press means: a drag, or one more for the selection. */

// In screen pixels, since they allow for the hand. A finger rolls as it lands and lifts.
const SLIP = { mouse: 4, other: 10 };

/** @type {(press: PointerEvent, event: PointerEvent) => boolean} */
export const hasTravelled = (press, event) =>
  Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >
  (press.pointerType === "mouse" ? SLIP.mouse : SLIP.other);

/** @type {(event: MouseEvent) => boolean} */
export const adds = (event) => event.shiftKey || event.ctrlKey || event.metaKey;
