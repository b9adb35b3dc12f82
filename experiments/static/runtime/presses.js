/** What a press means: a click, a drag, or one more for the selection. */

/**
 * A drag that is under way.
 * @typedef {object} Drag
 * @property {(event: PointerEvent) => void} move
 * @property {(event: PointerEvent) => void} drop
 * @property {() => void} [clear] Takes away what it showed, before it is dropped or cancelled.
 * @property {() => void} [cancel]
 */

// In screen pixels, since they allow for the hand. A finger rolls as it lands and lifts.
const SLIP = { mouse: 4, other: 10 };

/** @type {(press: PointerEvent, event: PointerEvent) => boolean} */
export const hasTravelled = (press, event) =>
  Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >
  (press.pointerType === "mouse" ? SLIP.mouse : SLIP.other);

/** @type {(event: MouseEvent) => boolean} */
export const adds = (event) => event.shiftKey || event.ctrlKey || event.metaKey;

/** Follows one press at a time, until it ends as a click or as a drag. */
export class Presses {
  /** @type {(() => void) | null} */
  #cancel = null;

  get active() {
    return this.#cancel !== null;
  }

  cancel() {
    this.#cancel?.();
  }

  /**
   * @param {PointerEvent} press
   * @param {() => Drag} begin Called once the pointer has travelled.
   * @param {() => void} [click]
   */
  follow(press, begin, click) {
    this.cancel();
    const listening = new AbortController();
    /** @type {Drag | undefined} */
    let drag;
    const end = () => {
      listening.abort();
      this.#cancel = null;
      drag?.clear?.();
    };
    this.#cancel = () => {
      end();
      drag?.cancel?.();
    };
    /** @param {PointerEvent} event */
    const step = (event) => {
      if (event.pointerId !== press.pointerId) return;
      if (event.type === "pointercancel") return this.cancel();
      // The release can get lost, as when a menu opens over the page.
      if (event.type === "pointermove" && event.buttons) {
        if (hasTravelled(press, event)) drag ??= begin();
        return drag?.move(event);
      }
      end();
      if (drag) drag.drop(event);
      else click?.();
    };
    for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel"])) {
      addEventListener(type, step, { signal: listening.signal });
    }
  }
}
