"""A participant in PivotPaths, and what their screen shows."""

from itertools import combinations

from playwright.sync_api import expect

from tests.browser.driver import Driver

# Every element as it is drawn. `spills` tells that some of its text lies outside its box.
READ = """(root) => [...root.querySelectorAll(".pivot-field .element")].map((node) => {
  const { left, right, top, bottom } = node.getBoundingClientRect();
  const name = node.querySelector(".name"), range = document.createRange();
  const room = name.getBoundingClientRect();
  const spills = [...name.children].some((line) => {
    range.selectNodeContents(line);
    const ink = range.getBoundingClientRect();
    return ink.right > room.right + 0.5 || ink.left < room.left - 0.5 || ink.bottom > bottom + 1;
  });
  const level = getComputedStyle(node).transform === "none";
  const { key, type, state } = node.dataset;
  return { key, type, state, text: name.textContent, left, right, top, bottom, spills, level };
})"""


def overlaps(elements):
    return [
        (a["text"], b["text"])
        for a, b in combinations(elements, 2)
        if min(a["right"], b["right"]) - max(a["left"], b["left"]) > 0.1
        and min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) > 0.1
    ]


class Stroller(Driver):
    def __init__(self, page):
        super().__init__(page, page.locator(".pivot.running"))
        self.field = page.locator(".pivot-field")

    def element(self, text):
        name = self.page.get_by_text(text, exact=True)
        return self.field.locator(".element").filter(has=name)

    def search(self, text, choice, compare=False):
        self.page.get_by_role("searchbox").fill(text)
        found = self.page.locator(".suggestions .entry").filter(has_text=choice).first
        found.locator(".compare" if compare else ".name").click()

    def pivot(self, text):
        self.element(text).locator(".name").click()

    def compare(self, text):
        self.element(text).locator(".name").hover()
        self.element(text).locator(".compare").click()

    def arrive(self, *anchors):
        """Wait until these are the anchors and all has come to rest, and read the screen."""
        expect(self.field.locator(".anchor .name")).to_have_text(list(anchors))
        self.page.locator(".pivot-field:not([data-stage])").wait_for(state="attached")
        return self.shown()

    def shown(self):
        return self.page.locator(".pivot").evaluate(READ)

    def texts(self, type, *states):
        states = states or ("default", "brushed", "hovered")
        return {it["text"] for it in self.shown() if it["type"] == type and it["state"] in states}

    def groups(self):
        """The titles from left to right, split at each anchor."""
        band = [it for it in self.shown() if it["type"] == "resource" or it["state"] == "anchor"]
        groups = [[]]
        for element in sorted(band, key=lambda it: it["left"]):
            if element["state"] == "anchor":
                groups.append([])
            else:
                groups[-1].append(element["text"])
        return groups

    def every_page(self, role, group):
        """All titles of a group, by turning its pages."""
        caption = self.field.locator(f'.caption[data-role="{role}"]')
        onward = caption.locator('[data-turn$=" 1"][aria-disabled="false"]')
        titles = self.groups()[group]
        while onward.count():
            before = caption.text_content()
            onward.click()
            expect(caption).not_to_have_text(before)
            titles += self.groups()[group]
        return titles
