/** What each button and field of the page does. */

import { closeDetails } from "/static/search/actions.js";

import { combine, select, selectionOf, toggle } from "./algebra.js";
import { hasRoom } from "./inputs.js";

/** @import { Editor } from "./editor.js" */

/** @type {(editor: Editor, icon: number) => void} */
export function toggleIcon(editor, icon) {
  const crystal = toggle(editor.scene.crystal, icon);
  editor.change("select_icon", { icon, selected: crystal.selected.includes(icon) }, crystal);
}

/** @param {Editor} editor */
export function submitDraft(editor) {
  const { draft, query, crystal } = editor.scene;
  const { field = "any", match = "stemmed", editing } = draft;
  const text = String(draft.text ?? "").trim();
  if (!text) return editor.emit("empty_criterion", {}, { draft: { empty: true } });
  const criterion = { kind: /** @type {const} */ ("criterion"), text, field, match };
  if (!crystal.inputs.includes(editing)) {
    editor.commit("add_criterion", { text, field, match }, query.add(criterion));
  } else if (query.outputKey(editing) !== JSON.stringify([criterion])) {
    const change = { nodes: { [editing]: criterion } };
    editor.commit("change_criterion", { criterion: editing, text, field, match }, change);
  }
  editor.emit("type", { by: "system" }, { draft: null });
}

/** @type {(editor: Editor, what: {text: string, like?: number}) => void} */
function addFromDetails(editor, what) {
  const { scene, trial } = editor;
  if (!hasRoom(scene)) return;
  const text = [...what.text].slice(0, scene.config.longest_text).join("");
  const criterion = { field: "any", match: "stemmed", ...what, text };
  editor.commit("add_criterion", criterion, scene.query.add({ kind: "criterion", ...criterion }));
  closeDetails(trial);
}

/** @type {(editor: Editor, button: HTMLElement) => void} A person or concept in the details. */
export const addName = (editor, { dataset, textContent }) =>
  addFromDetails(editor, { text: `${dataset.facet}=${JSON.stringify(textContent)}` });

/**
 * By `data-act`. `place` is the input that a button belongs to.
 * @type {(editor: Editor, button: HTMLButtonElement) => Record<string, () => void>}
 */
export function buttons(editor, { value, dataset }) {
  const { query, crystal, menu } = editor.scene;
  const place = Number(dataset.place);
  const input = crystal.inputs[place];
  return {
    menu: () => editor.emit("menu", { input }, { view: { menu: menu === place ? null : place } }),
    combine() {
      editor.change(
        "select_criterion",
        { input, op: dataset.op },
        combine(crystal, place, String(dataset.op)),
      );
      editor.view.focus(`.corner[data-place="${place}"]`);
    },
    all: () =>
      editor.change(
        "select_all",
        {},
        select(crystal, () => true),
      ),
    none: () =>
      editor.change(
        "select_none",
        {},
        select(crystal, () => false),
      ),
    style: () => editor.emit("style", { style: value }, { view: { style: value } }),
    layout: () => editor.emit("layout", { layout: value }, { view: { layout: value, menu: null } }),
    mode: () =>
      editor.change(
        "mode",
        { continuous: value === "dots" },
        { ...crystal, continuous: value === "dots" },
      ),
    page: () => editor.emit("page", { page: Number(value) }, { view: { page: Number(value) } }),
    open: () => editor.open(value),
    remove: () => editor.commit("remove_input", { input }, query.remove(place)),
    nest: () => editor.commit("nest", { input: query.open }, query.nest(query.open)),
    split: () => editor.commit("nest", { input }, query.nest(input)),
    edit() {
      const { text, field, match } = query.criteria.get(input) ?? {};
      editor.emit(
        "edit_criterion",
        { criterion: input },
        { draft: { editing: input, text, field, match, empty: null } },
      );
      editor.view.focus('[name="text"]');
    },
    cancel: () => editor.emit("type", {}, { draft: null }),
    like() {
      const { id, title } = editor.trial.state.details;
      addFromDetails(editor, { text: title, like: id });
    },
  };
}

/**
 * By `name`.
 * @type {(editor: Editor, field: HTMLInputElement) => Record<string, () => void>}
 */
export function fields(editor, { name, value, checked, dataset }) {
  const { crystal } = editor.scene;
  const type = () => editor.emit("type", { name }, { draft: { [name]: value, empty: null } });
  return {
    text: type,
    field: type,
    match: type,
    weight() {
      const [place, weight] = [Number(dataset.place), Number(value)];
      const [input, weights] = [crystal.inputs[place], crystal.weights.with(place, weight)];
      editor.change("weight", { input, weight }, { ...crystal, weights }, `weight ${input}`);
    },
    threshold() {
      const threshold = Number(value);
      const by = crystal.continuous ? crystal.by : "threshold";
      editor.change("threshold", { threshold }, { ...crystal, threshold, by }, "threshold");
    },
    by() {
      const by = checked ? "threshold" : "icons";
      editor.change(
        "use_threshold",
        { on: checked },
        { ...crystal, by, selected: selectionOf(crystal) },
      );
    },
  };
}
