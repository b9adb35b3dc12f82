/** The list of categories: making, naming, colouring, filling, reviewing and deleting them. */

import { html } from "/static/runtime/dom.js";
import { tool } from "/static/runtime/icons.js";
import { arrange, label, setText } from "/static/runtime/redraw.js";
import { gettext, ngettext } from "/static/runtime/words.js";

import { COLORS, tint } from "./marks.js";
import { titleOf } from "./words.js";

/** @import { Category } from "./scene.js" */
/** @import { Sorter } from "./sorter.js" */

const LONGEST_NAME = 60;
const ROOMY_UP_TO = 8;

export class CategoryList {
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #list = html("ul", { class: "rows" });
  #make = html("button", {
    type: "button",
    class: "button make",
    "data-drop": "",
    title: gettext("Key: {key}", { key: "N" }),
  });
  #empty = html(
    "p",
    { class: "empty" },
    gettext("No categories yet. Read a few comments, then make your first."),
  );
  node = html("div", { class: "categories" }, this.#make, this.#empty, this.#list);

  /**
   * @param {Sorter} sorter
   * @param {() => void} goBack Returns the focus to the comments.
   */
  constructor(sorter, goBack) {
    this.sorter = sorter;
    this.goBack = goBack;
    this.#make.onclick = () => sorter.make(sorter.loose);
    sorter.onmade = (id) => this.#rows.get(id)?.askName();
    sorter.view.watch(() => this.#draw());
  }

  #draw() {
    const { categories } = this.sorter.scene;
    const ids = categories.map(({ id }) => id);
    arrange(this.#list, this.#rows, ids, (id) => new Row(id, this.sorter, this.goBack));
    for (const category of categories) this.#rows.get(category.id)?.draw(category);
    const { length } = this.sorter.loose;
    const filled = ngettext("New category with {count} comment", "New category with {count} comments", length);
    setText(this.#make, `+ ${length ? filled : gettext("New category")}`);
    this.#empty.hidden = ids.length > 0;
    this.#list.classList.toggle("compact", ids.length > ROOMY_UP_TO);
  }
}

class Row {
  #mark = html("button", { type: "button", class: "mark", "aria-expanded": "false" });
  #name = html("input", {
    class: "name",
    dir: "auto",
    maxlength: LONGEST_NAME,
    placeholder: gettext("Type a name"),
    autocomplete: "off",
  });
  #put = html("button", { type: "button", class: "small put" });
  #review = html("button", { type: "button", class: "small review" });
  #twin = html("p", { class: "twin" });
  #palette = html("div", {
    class: "palette",
    role: "group",
    "aria-label": gettext("Colours"),
    hidden: true,
  });
  #delete;

  /**
   * @param {string} id
   * @param {Sorter} sorter
   * @param {() => void} goBack
   */
  constructor(id, sorter, goBack) {
    this.sorter = sorter;
    /** @type {(act: (category: Category) => void) => () => void} */
    const withIt = (act) => () => {
      const category = sorter.category(id);
      if (category) act(category);
    };
    this.#delete = tool(
      "delete",
      gettext("Delete"),
      withIt((it) => sorter.delete(it)),
    );
    const controls = [this.#mark, this.#palette, this.#name, this.#put, this.#review, this.#delete];
    this.node = html("li", { class: "row", "data-drop": id }, ...controls, this.#twin);
    this.node.onpointerenter = withIt(({ dots }) => sorter.view.map.flag("lit", dots));
    this.node.onpointerleave = () => sorter.view.map.flag("lit", []);

    this.#name.oninput = withIt((it) => sorter.rename(it, this.#name.value));
    this.#name.onblur = () => sorter.history.endRun();
    this.#name.onkeydown = ({ key, isComposing }) => {
      if (!isComposing && (key === "Enter" || key === "Escape")) goBack();
    };
    this.#put.onclick = ({ detail }) => {
      // After the first half of a double click, this button moves what was sorted before.
      if (detail < 2) withIt((it) => sorter.assign(sorter.batch, it))();
    };
    this.#review.onclick = withIt(({ dots }) => {
      sorter.select(dots, "category");
      sorter.say(ngettext("{count} comment in the reading pane.", "{count} comments in the reading pane.", dots.length));
    });

    this.#mark.onclick = () => this.#offerColors(this.#palette.hidden);
    for (const [color, label] of COLORS) {
      const swatch = html("button", {
        type: "button",
        title: label,
        "aria-label": label,
        value: color,
      });
      tint(swatch, color);
      swatch.onclick = withIt((it) => {
        sorter.recolor(it, color);
        this.#offerColors(false);
      });
      this.#palette.append(swatch);
    }
    this.#palette.onkeydown = (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.#offerColors(false);
    };
  }

  askName() {
    this.node.scrollIntoView({ block: "nearest" });
    this.#name.focus();
  }

  /** @param {boolean} open */
  #offerColors(open) {
    this.#palette.hidden = !open;
    this.#mark.ariaExpanded = String(open);
    this.#mark.focus();
    if (open) this.node.scrollIntoView({ block: "nearest" });
  }

  /** @param {Category} category */
  draw(category) {
    const { id, name, mark, color, dots } = category;
    const { scene, batch, loose } = this.sorter;
    const named = { category: titleOf(category), mark };
    tint(this.node, color);
    setText(this.#mark, mark);
    label(this.#mark, gettext("Change the colour of {category}", named));
    for (const swatch of this.#palette.querySelectorAll("button")) {
      swatch.ariaPressed = String(swatch.value === color);
    }
    // Setting it while the participant types would move the caret and break an input method.
    if (this.#name.value !== name) this.#name.value = name;
    this.#name.ariaLabel = gettext("Name of category {mark}", named);
    this.#name.title = name;
    this.#name.ariaInvalid = String(dots.length > 0 && !name.trim());

    const coming = batch.filter((dot) => scene.assigned.get(dot)?.id !== id).length;
    const action = putting(coming > 0 && !loose.length, scene.selected.size > 1 ? coming : 0);
    setText(this.#put, action);
    label(this.#put, gettext("{action}: {category} (key {mark})", { ...named, action }));
    // Not `disabled`, which would drop the focus as soon as the button has done its work.
    this.#put.ariaDisabled = String(coming === 0);
    setText(this.#review, gettext("Show {count}", { count: dots.length }));
    label(this.#review, ngettext("Show {count} comment in {category}", "Show {count} comments in {category}", dots.length, named));
    this.#review.disabled = dots.length === 0;
    label(this.#delete, gettext("Delete {category}", named));

    /** @type {(name: string) => string} */
    const plain = (name) => name.trim().toLowerCase();
    const twin = scene.categories.find((it) => it.id !== id && plain(it.name) === plain(name));
    setText(this.#twin, twin && plain(name) ? gettext("Category {mark} has the same name.", { mark: twin.mark }) : "");
  }
}

/** @type {(moving: boolean, count: number) => string} A count of 0 is left unsaid. */
function putting(moving, count) {
  if (moving) return count ? gettext("Move {count} here", { count }) : gettext("Move here");
  return count ? gettext("Put {count} here", { count }) : gettext("Put here");
}
