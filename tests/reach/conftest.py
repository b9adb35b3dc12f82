"""One site with a small study for each apparatus, and one with every other kind of step."""

import shutil

import pytest
from playwright.sync_api import expect

from tests import studies
from tests.insights import designs as insights
from tests.steps import support as steps
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site
from tests.support.touch import TABLET

expect.set_options(timeout=30_000)

EXAMPLES = CHECKOUT / "experiments" / "examples"
PAGES = {"pages": {"path": str(studies.PAGES)}}
TOWN = {"town": {"path": str(EXAMPLES / "sorting" / "town.csv"), "text": "text"}}
PAPERS = {"papers": {"path": str(EXAMPLES / "collection" / "papers.csv")}}


def task(apparatus, **settings):
    return {"task": apparatus, "name": apparatus, "settings": settings}


def search(apparatus, **settings):
    step = task(apparatus, corpus="papers", prompt="Find the papers about heat.", **settings)
    return studies.study(apparatus.replace("_", "-"), step, corpora=PAPERS, factors={})


SORT = task("document_map", corpus="town", prompt="What to change?", display="random", documents=4)
COMPOSE = studies.task()
COMPOSE["settings"]["pace"] = "0.15s"
POINT = task("embed", folder="prototype", prompt="Select the star.", values={"targets": 1})
POINT["settings"]["measures"] = ["movement_time", "misses", "keyboard_share"]
STEPS = [
    {"window": {"width": 1000, "height": 600}},
    {"video": "clip.webm", "captions": "clip.vtt"},
    steps.CHECK,
    steps.EVERY_TYPE,
    {"break": "1s"},
]
LATER = {"name": "later", "opens_after": "2d", "steps": [studies.PAGE]}
WHOLE = [studies.PAGE, COMPOSE, SORT, studies.PREFERENCE, {"debrief": "That was all."}]
STUDIES = [
    studies.study("whole", *WHOLE, corpora=PAGES | TOWN, completion_code="DONE"),
    studies.study("document-map", SORT, corpora=TOWN, factors={}),
    studies.study("embed", POINT, corpora={}, factors={}),
    search("pivot_paths"),
    search("result_list"),
    search("info_crystal", target="heat"),
    insights.study("insights", insights.task("explore"), insights.review("live")),
    insights.study("waits", insights.task("explore"), insights.review("frozen", pool_people=2)),
    studies.study("screens", steps.CHECK, studies.PAGE, corpora={}, factors={}),
]


@pytest.fixture(scope="package")
def served():
    with open_site() as site:
        folder = site.home / "studies"
        sessions = [{"name": "first", "steps": STEPS}, LATER]
        files = [steps.write(folder, slug="steps", sessions=sessions)]
        files += [studies.write(folder, each) for each in STUDIES]
        shutil.copytree(EXAMPLES / "pointing" / "prototype", folder / "prototype")
        site.run_all(*(("loadstudy", file) for file in files))
        site.serve()
        yield site


@pytest.fixture
def tablet(browser):
    """A tab on a tablet that has a keyboard. An uncaught error in it fails the test."""
    errors = []
    with browser.new_context(**TABLET, reduced_motion="reduce") as context:
        context.on("weberror", lambda event: errors.append(str(event.error)))
        yield context.new_page()
    assert errors == []
