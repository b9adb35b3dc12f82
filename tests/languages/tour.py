"""One study with every kind of step and every apparatus, and a participant who takes it."""

import csv
import re

from playwright.sync_api import expect

from tests.steps.support import write
from tests.support.requirements import CHECKOUT

EXAMPLES = CHECKOUT / "experiments" / "examples"
_LATIN, _CYRILLIC = "abcdefghijklmnopqrstuvwxyz", "абцдефгхийклмнопщрстувшжыз"
_LETTERS = str.maketrans(_LATIN + _LATIN.upper(), _CYRILLIC + _CYRILLIC.upper())


def pseudo(text):
    """In Cyrillic letters, placeholders apart, so that any Latin word on a page is a stray."""
    parts = re.split(r"(\{\w+\})", text)
    return "".join(part if n % 2 else part.translate(_LETTERS) for n, part in enumerate(parts))


def _copy(source, target, own, kept=(), header=False):
    with source.open(encoding="utf-8", newline="") as file:
        names, *rows = csv.reader(file)
    rows = [[c if n in kept else own(c) for n, c in zip(names, row, strict=True)] for row in rows]
    target.parent.mkdir(exist_ok=True)
    with target.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([list(map(own, names)) if header else names, *rows])


def _corpora(folder, own):
    _copy(EXAMPLES / "collection/papers.csv", folder / "papers.csv", own)
    _copy(EXAMPLES / "sorting/town.csv", folder / "town.csv", own)
    towns = EXAMPLES / "insights/towns"
    _copy(towns / "insights.csv", folder / "towns/insights.csv", own, kept=["type"])
    for name in ("economy", "health"):
        _copy(towns / f"{name}.csv", folder / f"towns/{own(name)}.csv", own, header=True)
    (folder / "pages").mkdir()
    index = ["file,url,title"]
    for number, thing in enumerate(["trees", "awnings", "arcades", "vines"]):
        text = f"The shade of {thing} keeps a street cool all through a long summer afternoon."
        (folder / f"pages/{number}.md").write_text(own(f"# Shade\n\n{text}\n"), encoding="utf-8")
        index.append(f"{number}.md,https://{number}.example/,{own('Shade')}")
    (folder / "pages/index.csv").write_text("\n".join(index), encoding="utf-8")
    return {
        "pages": {"path": "pages/index.csv"},
        "town": {"path": "town.csv", "text": "text"},
        "papers": {"path": "papers.csv"},
        "towns": {"path": "towns"},
    }


def write_tour(folder, slug, own=str, **keys):
    """`own` rewrites the study's own words and its material."""
    folder.mkdir(parents=True)
    corpora = _corpora(folder, own)
    (folder / "page").mkdir()
    (folder / "page/index.html").write_text("<!doctype html><p>1</p>")
    options = [own("Red"), own("Green"), own("Blue")]
    choice = {"type": "choice", "text": own("Which?"), "options": options}
    items = {
        "rating": own("How often?"),
        "several": choice | {"multiple": True, "max": 2},
        "ranking": choice | {"type": "ranking"},
        "pairs": choice | {"type": "pairs"},
        "amount": {"type": "number", "text": own("How many?"), "max": 2.5},
        "why": {"type": "text", "text": own("Why?")},
    }
    items = {
        name: {"required": False} | (item if isinstance(item, dict) else {"text": item})
        for name, item in items.items()
    }
    asked = {"prompt": own("Find the papers about heat."), "corpus": "papers"}
    stream = {"corpus": "pages", "prompt": own("How?"), "queries": [own("shade")], "pace": "0.1s"}
    tasks = {
        "composition": stream | {"image_share": 0, "interest": True},
        "document_map": {"corpus": "town", "documents": 3},
        "pivot_paths": asked,
        "result_list": asked,
        "info_crystal": asked | {"target": own("heat")},
        "insights": {"corpus": "towns", "review": "full"},
    }
    embedded = {"folder": "page", "prompt": own("Look.")}
    first = [
        {"window": {"width": 800, "height": 600}},
        {"video": "clip.webm"},
        {"check": "sure", "attempts": 2, "items": {"hue": choice | {"correct": options[1]}}},
        {"questionnaire": "about", "scale": {"min": 1, "max": 5}, "items": items},
        {"break": "1s"},
        *({"task": name, "name": name, "settings": it} for name, it in tasks.items()),
        {"task": "embed", "name": "embed", "for_each": ["look"], "settings": embedded},
        {"preference": "look", "questions": {"easy": own("Which was easier?")}},
        {"debrief": own("It was about *shade*.")},
    ]
    keys |= {
        "title": own("A tour"),
        "consent": own("We record what you do."),
        "completion_code": "1",
        "no_consent_code": "2",
        "corpora": corpora,
        "factors": {"look": {"assign": "within", "levels": ["a", "b"]}},
    }
    return write(folder, *first, slug=slug, **keys)


class Tourist:
    """`say` gives a string as the page has it. `look` is called at each thing worth seeing."""

    def __init__(self, page, say, look, own=str):
        self.page, self.say, self.look, self.own = page, say, look, own
        self.stage = page.locator(".workspace .stage")

    def press(self, english, within=None):
        found = (within or self.page).get_by_role("button", name=self.say(english), exact=True)
        found.first.click()

    def see(self, name, selector):
        expect(self.page.locator(selector).first).to_be_visible(timeout=60_000)
        self.look(name)

    def read(self, name, english):
        shown = self.page.get_by_text(self.say(english)).filter(visible=True)
        expect(shown.first).to_be_visible(timeout=60_000)
        self.look(name)

    def begin(self, name):
        self.read(f"{name}-brief", "Start")
        self.press("Start")
        self.see(name, ".workspace .stage > *")

    def end_phase(self):
        self.page.locator(".bar > .button").click()
        self.read("ending", "Yes, go on")
        self.press("Yes, go on")

    def steps(self):
        page = self.page
        self.read("consent", "I agree")
        self.press("I agree")
        self.read("window", "Your window is large enough. Please keep it this size.")
        self.press("What I agreed to")
        self.see("agreed", "#agreed")
        self.press("Close")
        self.press("Continue")
        self.see("video", "video")
        page.locator("video").evaluate("video => { video.muted = true; return video.play(); }")
        self.press("Continue")
        page.get_by_label(self.own("Green")).wait_for()
        self.press("Continue")
        self.read("check", "Please answer this question.")
        page.get_by_label(self.own("Green")).check()
        self.press("Continue")
        page.get_by_label(self.own("How many?")).fill("3")
        self.press("Continue")
        self.read("questionnaire", "Choose one in each row.")
        page.get_by_label(self.own("How many?")).fill("1,5")
        self.press("Continue")
        self.read("break", "Take a break")
        self.press("Continue")

    def composition(self):
        self.begin("composition")
        self.see("clippings", ".live [data-element]")
        for key in ("n", "Enter", "i"):
            self.page.keyboard.press(key)
        self.see("clipping-details", ".panel.details")
        self.press("Shortcuts")
        self.see("composition-keys", ".panel.help")
        self.end_phase()
        self.read("composing", "Arrange, connect and explain")
        self.end_phase()

    def document_map(self):
        self.begin("document_map")
        dots = self.stage.locator("[data-dot]")
        dots.nth(0).click()
        dots.nth(1).click(modifiers=["Shift"])
        self.look("comments")
        self.stage.locator(".make").first.click()
        self.page.keyboard.type(self.own("Parks"))
        dots.nth(2).click()
        self.page.locator(".bar > .button").click()
        self.look("unsorted")
        self.page.keyboard.press("Escape")
        dots.nth(2).click()
        self.stage.locator(".put").click()
        self.press("Keys")
        self.see("map-keys", "dialog.keys")
        self.press("Close")
        self.end_phase()

    def pivot_paths(self):
        self.begin("pivot_paths")
        self.stage.locator("input").first.fill(self.own("heat"))
        self.see("suggestions", ".suggestions .entry")
        self.stage.locator(".suggestions .entry .name").first.click()
        self.see("pivoted", ".pivot-field:not([data-stage]) .caption")
        self.stage.locator(".tile:not(.anchor) .name").first.click()
        self.see("cited", ".pivot-field:not([data-stage]) .caption ~ .caption")
        self.end_phase()

    def result_list(self):
        self.begin("result_list")
        box = self.stage.locator("input").first
        box.fill(self.own("heat"))
        box.press("Enter")
        self.stage.locator("[data-save]").first.click()
        self.stage.locator("[data-open]").first.click()
        self.see("results", ".reading")
        self.end_phase()

    def info_crystal(self):
        self.begin("info_crystal")
        for word in ("heat", "children", "cost"):
            box = self.page.get_by_label(self.say("Words to look for"))
            box.fill(self.own(word))
            box.press("Enter")
        self.stage.locator(".corner .mark").first.click()
        self.see("corner", '[data-act="combine"]')
        self.stage.locator('[data-act="combine"]').first.click()
        self.see("crystal", '.list ol[aria-busy="false"] li')
        self.stage.get_by_text(self.say("By relevance"), exact=True).click()
        self.look("weights")
        self.end_phase()

    def insights(self):
        self.begin("insights")
        self.stage.locator(".caption").first.click()
        self.see("selected", ".right [data-card]")
        for view in ("Cloud", "Table", "Regions", "Data"):
            self.press(view, self.stage.locator(".top"))
            self.look(view.lower())
        self.stage.locator('[data-scroll="items"] label').first.click()
        self.press("Outlier", self.stage.locator(".templates"))
        self.see("draft", ".draft")
        self.press("Save insight")
        self.end_phase()

    def ending(self):
        for _ in range(2):
            self.begin("embed")
            self.end_phase()
        self.read("preference", "Both the same")
        self.page.get_by_label(self.say("Both the same")).check()
        self.press("Continue")
        self.see("debrief", ".prose em")
        self.press("Continue")
        self.read("end", "You may close this page. Its link will show the code again.")

    def take(self):
        self.steps()
        self.composition()
        self.document_map()
        self.pivot_paths()
        self.result_list()
        self.info_crystal()
        self.insights()
        self.ending()
