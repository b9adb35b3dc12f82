/**
 * A text box with line numbers, colours and errors. The box is the browser's own, with its undo,
 * search and input methods; its letters are clear, and lie exactly over a coloured copy.
 */

import { html } from "../runtime/dom.js";

/** @typedef {{line: number, message: string}} Fault */

const TOKEN = /("(?:[^"\\]|\\.)*"(?!:))|((?<=^|\s)#.*)|((?:[\p{L}\d_-]+|"[^"]*")(?=:(?:\s|$)))|(\$[\p{L}_][\p{L}\d_.-]*)/gu;
const KINDS = ["", "comment", "key", "reference"];
export const CLASH = /^<<<<<<< yours\n([^]*?)^=======\n([^]*?)^>>>>>>> theirs$\n?/gm;
export const MARK = /^(<<<<<<< yours|>>>>>>> theirs)$/m;

/** @param {string} line */
function coloured(line) {
  /** @type {(Node | string)[]} */
  const parts = [];
  let from = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = KINDS[match.slice(1).findIndex(Boolean)];
    parts.push(line.slice(from, match.index), html("span", { class: kind }, match[0]));
    from = match.index + match[0].length;
  }
  return [...parts, line.slice(from)];
}

/**
 * Which lines are the text under a `|` or `>`, in which nothing is a key or a comment.
 * @param {string[]} lines
 */
function prose(lines) {
  let depth = Infinity;
  return lines.map((line) => {
    if (depth < Infinity && (!line.trim() || line.search(/\S/) > depth)) return true;
    depth = /:\s+[|>][+-]?\s*(#.*)?$/.test(line) ? line.search(/[^\s-]/) : Infinity;
    return false;
  });
}

/**
 * @param {HTMLTextAreaElement} box
 * @param {HTMLElement} copy
 */
export function createEditor(box, copy) {
  /** @type {string[]} What each row of the copy shows. */
  let drawn = [];

  function draw() {
    const lines = box.value.split("\n");
    const plain = prose(lines);
    const next = lines.map((line, index) => `${Number(plain[index])}${line}`);
    // Only the rows that differ are made again, so an error stays on its line as others move.
    const [start, tail] = common(drawn, next);
    const rows = [...copy.children];
    for (const row of rows.slice(start, drawn.length - tail)) row.remove();
    const made = lines.slice(start, next.length - tail).map((line, index) => {
      const clash = MARK.test(line) || line === "=======";
      return html("div", { class: clash && "clash" }, ...(plain[start + index] ? [line] : coloured(line)));
    });
    const fragment = document.createDocumentFragment();
    for (const row of made) fragment.append(row);
    copy.insertBefore(fragment, rows[drawn.length - tail] ?? null);
    drawn = next;
  }

  /** @param {string} text Typed in place of the selection, so that it can be undone. */
  function type(text) {
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
    box.dispatchEvent(new Event("input"));
  }

  const lineStart = () => box.value.slice(0, box.selectionStart).lastIndexOf("\n") + 1;

  /** @param {boolean} inwards */
  function indent(inwards) {
    const start = lineStart();
    const end = `${box.value}\n`.indexOf("\n", Math.max(box.selectionEnd - 1, box.selectionStart));
    const lines = box.value.slice(start, end);
    const moved = inwards ? lines.replace(/^/gm, "  ") : lines.replace(/^ {1,2}/gm, "");
    if (moved === lines) return;
    box.setSelectionRange(start, end);
    type(moved);
    box.setSelectionRange(start, start + moved.length);
  }

  box.addEventListener("input", draw);
  box.addEventListener("keydown", (event) => {
    const command = event.ctrlKey || event.metaKey;
    if (box.readOnly || event.isComposing || event.altKey) return;
    if (event.key === "Enter" && !command) {
      const before = box.value.slice(lineStart(), box.selectionStart);
      const depth = /^[\s-]*/.exec(before)?.[0].length ?? 0;
      const opens = /:(\s+[|>])?$/.test(before);
      type(`\n${" ".repeat(opens ? depth + 2 : before.search(/\S|$/))}`);
    } else if (command && "[]".includes(event.key)) indent(event.key === "]");
    else return;
    event.preventDefault();
  });
  draw();

  return {
    get text() {
      return box.value;
    },
    /** The caret keeps its place in what did not change. */
    set text(text) {
      const [start, tail] = common(box.value, text);
      box.setRangeText(text.slice(start, text.length - tail), start, box.value.length - tail, "preserve");
      draw();
    },
    /** @param {string} text Replaces everything as an edit of the user's own. */
    retype(text) {
      box.focus({ preventScroll: true });
      const [start, tail] = common(box.value, text);
      if (text === box.value) return;
      box.setSelectionRange(start, box.value.length - tail);
      type(text.slice(start, text.length - tail));
    },
    /** @param {Fault[]} faults */
    mark(faults) {
      for (const row of copy.querySelectorAll("[data-fault]")) row.removeAttribute("data-fault");
      for (const { line, message } of faults.toReversed()) {
        (copy.children[line - 1] ?? copy.lastElementChild).setAttribute("data-fault", message);
      }
      box.setAttribute("aria-invalid", String(faults.length > 0));
    },
    /** Keep the line that is being typed clear of what has appeared over it. */
    reveal() {
      const line = box.value.slice(0, box.selectionEnd).split("\n").length;
      if (document.activeElement === box) copy.children[line - 1]?.scrollIntoView({ block: "nearest" });
    },
    /** @param {number} line */
    goTo(line) {
      const end = box.value.split("\n").slice(0, line).join("\n").length;
      box.focus({ preventScroll: true });
      box.setSelectionRange(end, end);
      copy.children[line - 1]?.scrollIntoView({ block: "nearest" });
    },
  };
}

/**
 * How much two lists or texts share at their start, and of the rest at their end.
 * @param {ArrayLike<string>} a
 * @param {ArrayLike<string>} b
 */
function common(a, b) {
  const most = Math.min(a.length, b.length);
  let start = 0;
  let tail = 0;
  while (start < most && a[start] === b[start]) start++;
  while (tail < most - start && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [start, tail];
}
