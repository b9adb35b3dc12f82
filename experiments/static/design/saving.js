/**
 * Saving as one types. An edit stays in the browser's storage until the server has it, and the
 * server merges it with whatever others saved meanwhile.
 */

import { Failure, call } from "../requests.js";
import { recall, remember } from "../participant/remember.js";
import { MARK } from "./editor.js";
import { draftUrl } from "./server.js";

/** @import { Json } from "../runtime/apparatus.js" */
/** @typedef {"saved" | "saving" | "refused" | "clash"} State */

const RETRY_MS = 3000;
/** No revision has this number, so the server goes by the text that was edited. */
const UNKNOWN = 0;

/**
 * @param {{text: string}} editor
 * @param {Json} draft As the page was made.
 * @param {string} owner Whose unsaved edits these are.
 * @param {{onstate(state: State, message?: string): void, onreplace(why: string): void}} listener
 */
export function createSaver(editor, draft, owner, { onstate, onreplace }) {
  const prefix = `draft:${owner}:`;
  const key = prefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
  const leftBehind = keysLike(prefix);
  let { source: base, revision } = draft;
  /** @type {string | null} Sent, and perhaps saved. It goes again before anything newer does. */
  let sent = null;
  /** @type {Promise<boolean> | null} */
  let running = null;
  let retry = 0;

  const unsaved = () => sent !== null || editor.text !== base;
  const keep = () => remember(key, unsaved() ? { base, sent, text: editor.text } : null);

  /**
   * @param {Json} stored
   * @param {string} text
   * @param {string} why
   */
  function adopt(stored, text, why) {
    ({ source: base, revision } = stored);
    if (editor.text === text) return;
    editor.text = text;
    onreplace(why);
  }

  /** Take up what a tab that was closed could not send. */
  function recover() {
    const name = leftBehind.pop();
    const found = name && recall(name);
    if (!name) return false;
    if (found && found.text !== base) {
      [base, sent, revision, editor.text] = [found.base, found.sent, UNKNOWN, found.text];
      keep();
      onreplace("Edits that this browser had not yet saved are back.");
    }
    remember(name, null);
    return true;
  }

  async function sendOnce() {
    const source = (sent ??= editor.text);
    keep();
    try {
      const stored = await call("PUT", draftUrl(), { source, revision, base });
      if (editor.text === source) adopt(stored, stored.source, "Someone else’s edits were merged with yours.");
      else [base, revision] = [source, stored.source === source ? stored.revision : UNKNOWN];
    } catch (error) {
      if (!(error instanceof Failure) || error.status !== 409) throw error;
      if (editor.text === source) adopt(error.reply.draft, error.reply.both, "");
    }
    sent = null;
  }

  async function sendAll() {
    try {
      while (unsaved() || recover()) {
        if (sent === null && MARK.test(editor.text)) {
          onstate("clash");
          return false;
        }
        onstate("saving");
        if (unsaved()) await sendOnce();
      }
      onstate("saved");
      return true;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const hopeless = error.status === 422 || error.status === 413;
      if (hopeless) sent = null;
      else retry = setTimeout(save, RETRY_MS);
      onstate("refused", `${error.message} ${keep() ? "Your text is kept in this browser." : "Keep this tab open."}`);
      return false;
    } finally {
      keep();
    }
  }

  /** @returns {Promise<boolean>} Whether the server now has all that is in the editor. */
  function save() {
    clearTimeout(retry);
    return (running ??= sendAll().finally(() => (running = null)));
  }

  return {
    save,
    keep,
    unsaved,
    /** Show what others have saved, unless there is something of our own to merge it with. */
    async refresh() {
      const known = revision;
      const stored = unsaved() ? null : await call("GET", draftUrl()).catch(() => null);
      if (!stored || unsaved() || revision !== known || stored.revision === known) return false;
      adopt(stored, stored.source, `Updated with an edit by ${stored.saved_by ?? "the command line"}.`);
      return true;
    },
  };
}

/** @param {string} prefix */
function keysLike(prefix) {
  try {
    const names = Object.keys(localStorage).map((name) => name.replace("studyplatform:", ""));
    return names.filter((name) => name.startsWith(prefix));
  } catch {
    return [];
  }
}
