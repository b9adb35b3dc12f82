/**
 * The address bar, the title and the browser's Back, for an apparatus whose views are places.
 * A place is a string of the apparatus's choosing, kept after the `#`.
 */

/** @typedef {{address: string, title: string}} Place */

// Entries under the first place, which send Back forward again. Several, because a hurried
// participant can press Back again before the browser has turned round.
const CUSHIONS = 3;
// Browsers keep 50 entries, and refuse a page that makes more than 100 at once.
const MOST_REBUILT = 40;

/** Entries outlive their task. On a later page they must not show its addresses again. */
function wipe() {
  history.replaceState(null, "", location.pathname + location.search);
}

export class Places {
  /** @type {(index: number) => void} Called when Back or Forward has led to another place. */
  ontravel = () => {};
  /** @type {(address: string) => void} Called when an address is typed or pasted into the bar. */
  onlink = () => {};
  #typed = "";
  #scope;
  #index = 0;
  #first = 0;
  #title = document.title;
  #listening = new AbortController();

  /** @param {string} scope Tells this task's entries from others. It must survive a reload. */
  constructor(scope) {
    this.#scope = scope;
  }

  /** The address that the page was opened at, unless it is left over from another task. */
  get linked() {
    const leftOver = history.state?.scope !== undefined && !this.#ours(history.state);
    return leftOver ? "" : location.hash.slice(1);
  }

  /** The place that the browser is at, counted from 0. */
  get index() {
    return this.#index;
  }

  /**
   * Begin at the last of these places. In a new tab, Back is made to lead through the others.
   * @param {Place[]} path
   */
  open(path) {
    this.#index = path.length - 1;
    if (this.#ours(history.state) && history.state.index === this.#index) {
      this.#first = history.state.first;
    } else {
      this.#first = Math.max(0, path.length - MOST_REBUILT);
      for (let index = this.#first - CUSHIONS; index < path.length; index++) {
        this.#write("pushState", index, path[Math.max(index, this.#first)]);
      }
    }
    this.amend(path[this.#index]);
    removeEventListener("popstate", wipe);
    addEventListener("popstate", this.#arrive, { signal: this.#listening.signal });
  }

  /** @param {Place} place It follows the present one, and whatever lay ahead is dropped. */
  visit(place) {
    this.#write("pushState", ++this.#index, place);
  }

  /** @param {Place} place It takes the place of the present one. */
  amend(place) {
    this.#write("replaceState", this.#index, place);
  }

  /** @param {number} steps -1 is Back and 1 is Forward. */
  travel(steps) {
    if (this.#index + steps >= this.#first) history.go(steps);
  }

  /** @param {number} index Back moves the browser at once. If its place never came, it must return. */
  returnTo(index) {
    if (index !== this.#index) this.travel(index - this.#index);
  }

  close() {
    this.#listening.abort();
    document.title = this.#title;
    wipe();
    addEventListener("popstate", wipe);
  }

  /** @param {any} state */
  #ours(state) {
    return state?.scope === this.#scope;
  }

  /**
   * @param {"pushState" | "replaceState"} how
   * @param {number} index
   * @param {Place} place
   */
  #write(how, index, { address, title }) {
    const url = location.pathname + location.search + (address && `#${address}`);
    history[how]({ scope: this.#scope, index, first: this.#first }, "", url);
    document.title = title ? `${title} · ${this.#title}` : this.#title;
  }

  /** @param {PopStateEvent} event */
  #arrive = ({ state }) => {
    if (!this.#ours(state)) this.#turnRound();
    else if (state.index < this.#first) history.go(this.#first - state.index);
    else if (state.index !== this.#index) this.ontravel((this.#index = state.index));
    else if (this.#typed) {
      this.onlink(this.#typed);
      this.#typed = "";
    }
  };

  /** A strange entry is an earlier page's, which lies behind, or an address typed in, ahead. */
  #turnRound() {
    this.#typed = history.state === null ? location.hash.slice(1) : "";
    history.go(this.#typed ? -1 : 1);
  }
}
