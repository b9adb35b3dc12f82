"""The modules that draw, run in Chromium. Positions are read from the elements that they make."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise
from math import atan2, cos, dist, hypot, pi, sin
from urllib.parse import urlsplit

import pytest

from experiments.apparatus.info_crystal.tree import Crystal
from experiments.apparatus.registry import static_folders
from experiments.corpus.faceted.reading import read_faceted
from tests.info_crystal.support import Searcher, criterion, flat
from tests.support.requirements import CHECKOUT

DRAW = """async ({config, states}) => {
  const { createView } = await import("/static/apparatus/info_crystal/main.js");
  const stage = document.createElement("div");
  const view = createView(stage, config);
  const at = (node) => [...node.style.translate.split(" "), "0"].slice(0, 2).map(parseFloat);
  const corner = ({ style }) => [parseFloat(style.left), parseFloat(style.top)];
  return states.map((state) => {
    view.draw(state);
    const all = (selector) => [...stage.querySelectorAll(`.plot ${selector}`)];
    return {
      icons: all(".icon").map((node) => ({
        icon: Number(node.dataset.icon),
        at: at(node),
        size: Number(node.querySelector(".halo").getAttribute("r")) - 1,
        selected: node.classList.contains("selected"),
        sides: [...node.querySelectorAll(".side")].map((it) => Number(it.classList[1].at(-1))),
      })),
      dots: all(".dot").map((node) => ({ at: at(node), selected: node.matches(".selected") })),
      actions: [...stage.querySelectorAll("button, input")].map((it) => it.dataset.act ?? it.name),
      corners: all(".corner").map(corner),
      bar: Number(all(".limit")[0]?.getAttribute("r")),
    };
  });
}"""
FIGURE_3B = [-0.5, 0.7, 0.8, 1.0, 0.2]


@pytest.fixture(scope="module")
def draw(browser):
    def serve(route):
        path = urlsplit(route.request.url).path
        if path == "/":
            return route.fulfill(content_type="text/html", body="")
        if path.startswith("/static/apparatus/info_crystal/"):
            return route.fulfill(path=static_folders()["info_crystal"] / path.split("/")[-1])
        return route.fulfill(path=CHECKOUT / "experiments" / path[1:])

    page = browser.new_page()
    page.route("**", serve)
    page.goto("http://localhost/")
    config = Searcher(
        read_faceted(CHECKOUT / "experiments/examples/collection/papers.csv").content
    ).apparatus.config(1)
    return lambda *states, **keys: page.evaluate(DRAW, {"config": config | keys, "states": states})


def state(weights, layout="bulls_eye", **keys):
    nodes = flat([criterion("word")] * len(weights), weights=weights, **keys)
    return {"nodes": nodes, "view": {"layout": layout}}


def weightings():
    """Awkward ones, with many ties, and then random ones."""
    chance = random.Random(3)
    for n in range(2, 7):
        yield from ([1] * n, [0] * n, [-1] * n, [1] + [0] * (n - 1), [1] + [0.05] * (n - 1))
        yield from ([chance.randint(-20, 20) / 20 for _ in range(n)] for _ in range(12))
        yield from ([chance.choice([-1, 0, 0.5, 1]) for _ in range(n)] for _ in range(4))


def relevance(weights, icon):
    total = sum(Fraction(str(w)) * (1 if icon >> i & 1 else -1) for i, w in enumerate(weights))
    return total / len(weights)


def assert_apart(icons):
    for one, other in combinations(icons, 2):
        assert dist(one["at"], other["at"]) > 2 * one["size"] - 0.3, (one, other)


def directions(corners):
    middle = [sum(axis) / len(corners) for axis in zip(*corners, strict=True)]
    return [atan2(y - middle[1], x - middle[0]) for x, y in corners]


@pytest.mark.parametrize("n", range(2, 7))
def test_the_rank_layout_follows_the_papers_codings(draw, n):
    [drawn] = draw(state([1] * n, "rank"))
    icons, corners = drawn["icons"], directions(drawn["corners"])
    far = {1 << a | 1 << b for a, b in combinations(range(n), 2) if b - a not in (1, n - 1)}
    assert Counter(it["icon"] for it in icons) == {i: 1 + (i in far) for i in range(1, 2**n)}
    assert_apart(icons)
    for one, other in combinations(icons, 2):
        inward = other["icon"].bit_count() - one["icon"].bit_count()
        nearer = hypot(*one["at"]) - hypot(*other["at"])
        assert nearer * inward > 0 if inward else abs(nearer) < 0.2
    for it in icons:
        assert it["sides"] == [i for i in range(n) if it["icon"] >> i & 1]
        if len(it["sides"]) <= min(2, n - 1):
            angle = atan2(it["at"][1], it["at"][0])
            assert max(range(n), key=lambda i: cos(angle - corners[i])) in it["sides"]


def test_in_the_bulls_eye_no_icons_meet_and_the_radius_falls_as_relevance_rises(draw):
    chance = random.Random(4)
    states = [
        state(w, by="threshold", threshold=chance.randint(-10, 10) / 20) for w in weightings()
    ]
    for given, drawn in zip(states, draw(*states), strict=True):
        crystal, icons = given["nodes"]["c1"], drawn["icons"]
        assert [it["icon"] for it in icons] == list(range(1, 2 ** len(crystal["inputs"])))
        assert_apart(icons)
        assert icons[0]["size"] > 7, crystal
        scored = sorted(
            (relevance(crystal["weights"], it["icon"]), hypot(*it["at"])) for it in icons
        )
        for (low, outer), (high, inner) in pairwise(scored):
            assert inner < outer if high > low else abs(inner - outer) < 0.2, crystal
        threshold = Fraction(str(crystal["threshold"]))
        above = {
            it["icon"] for it in icons if relevance(crystal["weights"], it["icon"]) > threshold
        }
        assert {it["icon"] for it in icons if it["selected"]} == above
        assert Crystal(**crystal).selection() == above
        for it in icons:
            inside = drawn["bar"] - hypot(*it["at"])
            assert inside > -0.2 if it["selected"] else inside < 0.2, crystal


def test_figure_3b_selects_all_31_icons_each_towards_its_centre_of_mass(draw):
    [drawn] = draw(state(FIGURE_3B, by="threshold", threshold=-0.7))
    assert [it["selected"] for it in drawn["icons"]] == [True] * 31
    corners = directions(drawn["corners"])
    for it in drawn["icons"][:-1]:
        masses = [1 if it["icon"] >> i & 1 else -1 for i in range(5)]
        x, y = (sum(m * f(a) for m, a in zip(masses, corners, strict=True)) for f in (cos, sin))
        if hypot(*it["at"]):
            assert cos(atan2(y, x) - atan2(it["at"][1], it["at"][0])) > cos(pi / 3), it


def test_figure_4b_puts_the_lowest_scores_by_the_unwanted_criterion(draw):
    given = state([1, 1, -1], continuous=True, threshold=0.5)
    dots = [[0, 100, 100, -100], [1, 50, 20, -100], [2, 100, -100, -100], [3, -100, -100, 100]]
    asked = {"nodes": given["nodes"], "top": "c1", "open": "c1"}
    [drawn] = draw(given | {"found": {"asked": asked, "counts": {"c1": [0] * 8}, "dots": dots}})
    radii = [hypot(*dot["at"]) for dot in drawn["dots"]]
    # Their scores are 1, 17/30, 1/3 and -1.
    assert [r / radii[-1] for r in radii] == pytest.approx([0, 13 / 60, 1 / 3, 1], abs=0.001)
    assert [dot["selected"] for dot in drawn["dots"]] == [True, True, False, False]
    x, y = drawn["dots"][-1]["at"]
    assert cos(atan2(y, x) - directions(drawn["corners"])[2]) == pytest.approx(1)


def test_a_study_can_withhold_each_tool(draw):
    [full] = draw(state([1, 1]))
    tools = {
        "styles": {"style"},
        "layouts": {"layout"},
        "weights": {"weight", "threshold", "by"},
        "nesting": {"nest", "split"},
        "continuous": {"mode"},
    }
    for tool, actions in tools.items():
        [drawn] = draw(state([1, 1]), tools=[other for other in tools if other != tool])
        assert set(full["actions"]) - set(drawn["actions"]) == actions


def test_any_state_can_be_drawn(draw):
    loop = {"c1": {"kind": "crystal", "inputs": ["c1", "c2", 7], "weights": "x", "selected": [99]}}
    loop["c2"] = {"kind": "crystal", "inputs": ["c2", "c1"]}
    junk = {"nodes": loop, "place": 3, "view": {"hover": 500, "menu": 9}, "found": {"rows": 1}}
    drawn = draw(state([1] * 6, "rank"), junk, {}, state([1]), state([0]))
    assert [len(it["icons"]) for it in drawn] == [72, 3, 0, 1, 1]
