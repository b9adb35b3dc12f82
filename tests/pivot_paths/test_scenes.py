"""What anchors select, on collections small enough to work by hand."""

import json

import pytest

from experiments.apparatus.base import CallError
from experiments.apparatus.pivot_paths.scenes import share
from experiments.corpus.faceted.records import SourceRecord
from tests.pivot_paths.support import build, scene

A, B, MAPS = ("person", "A"), ("person", "B"), ("concept", "maps")
PAPERS = [
    SourceRecord(
        "Old", "p0", year=2000, cited=40, people=["A"], concepts=["maps"], references=["p2"]
    ),
    SourceRecord("Joint", "p1", year=2015, cited=20, people=["A", "B"], references=["p0"]),
    SourceRecord(
        "Mutual", "p2", year=2001, cited=1, people=["B"], concepts=["maps"], references=["p0"]
    ),
    SourceRecord("New", "p3", year=2019, cited=3, people=["A", "C"], concepts=["maps", "trees"]),
    SourceRecord("Undated", "p4", cited=30, people=["A", "C"], references=["p1"]),
    SourceRecord("Alone", "p5"),
]


def titles(answer):
    return {group["role"]: [it["title"] for it in group["resources"]] for group in answer["groups"]}


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("recent", ["New", "Joint", "Old", "Undated"]),
        ("cited", ["Old", "Undated", "Joint", "New"]),
        # 20 / 5, 3 / 1, 40 / 20, and 30 / 20 for one that counts as old as the oldest.
        ("cited_per_year", ["Joint", "New", "Old", "Undated"]),
    ],
)
def test_orderings(order, expected):
    assert titles(scene(build(PAPERS), A, order=order)) == {"all": expected}


def test_facets_are_those_of_the_resources_shown_without_the_anchor():
    answer = scene(build(PAPERS), A)
    found = {it["name"]: (sorted(it["links"]), it["total"]) for it in answer["facets"]}
    assert found == {"B": ([1], 2), "C": ([3, 4], 2), "maps": ([0, 3], 3), "trees": ([3], 1)}
    assert {it["id"]: it["cites"] for it in answer["groups"][0]["resources"]} == {
        0: [],
        1: [0],
        3: [],
        4: [1],
    }
    assert "null" not in json.dumps(answer), "a merge patch would delete it"


def test_a_resource_stands_between_its_references_and_citations():
    pivot = build(PAPERS)
    assert titles(scene(pivot, 1)) == {"references": ["Old"], "citations": ["Undated"]}
    assert titles(scene(pivot, 0)) == {"references": ["Mutual"], "citations": ["Joint"]}
    alone = scene(pivot, 5)
    assert (titles(alone), alone["facets"]) == ({"references": [], "citations": []}, [])


def test_a_comparison_partitions_two_anchors_of_either_facet():
    pivot = build(PAPERS)
    expected = {"left": ["New", "Old", "Undated"], "both": ["Joint"], "right": ["Mutual"]}
    assert titles(scene(pivot, A, B)) == expected
    expected = {"left": ["New", "Old"], "both": ["Mutual"], "right": ["Joint"]}
    assert titles(scene(pivot, MAPS, B)) == expected


def test_a_group_takes_up_the_room_that_another_cannot_use():
    assert share(11, [50, 50, 50]) == [4, 4, 3]
    assert share(11, [50, 1, 2]) == [8, 1, 2]
    assert share(12, [0, 3]) == [0, 3]


@pytest.mark.parametrize("order", ["recent", "cited", "cited_per_year", "random"])
def test_pages_hold_each_resource_once_even_when_all_tie(order):
    pivot = build([SourceRecord(f"T{number}", f"p{number}", people=["A"]) for number in range(40)])
    pages = [titles(scene(pivot, A, order=order, pages=[page]))["all"] for page in range(3)]
    assert [len(page) for page in pages] == [14, 14, 12]
    assert len({title for page in pages for title in page}) == 40
    assert titles(scene(pivot, A, order=order, pages=[99]))["all"] == pages[2]


def test_the_random_order_follows_its_seed_and_favours_no_resource():
    pivot = build([SourceRecord(f"T{n}", f"p{n}", people=["A"]) for n in range(12)], page_size=6)
    draws = [titles(scene(pivot, A, order="random", seed=seed))["all"] for seed in range(200)]
    assert draws[7] == titles(scene(pivot, A, order="random", seed=7))["all"]
    # Each is Binomial(200, 0.5), whose standard deviation is 7.
    assert all(70 < sum(f"T{n}" in draw for draw in draws) < 130 for n in range(12))


def test_a_crowd_of_authors_is_counted_and_not_sent():
    crowd = [f"Member {number}" for number in range(3000)]
    answer = scene(build([SourceRecord("Big science", "p", people=crowd)]), 0)
    assert (len(answer["facets"]), answer["omitted"]["person"]) == (200, 2800)


def test_details_of_a_person():
    pivot = build(PAPERS)
    about = pivot.calls()["about"]({"type": "person", "id": pivot.index.people.find("A")})
    assert (about["total"], about["years"], about["cited"]) == (4, [2000, 2019], 93)
    companions = [(it["name"], it["count"]) for it in about["companions"]]
    assert companions == [("C", 2), ("B", 1), ("maps", 2), ("trees", 1)]


@pytest.mark.parametrize(
    ("anchors", "message"),
    [
        ([], "at least 1"),
        ([("person", 3)], "no person 3"),
        ([("resource", 6)], "no resource 6"),
        ([("person", -1)], "greater than or equal to 0"),
        ([("person", None)], "valid integer"),
        ([("venue", 0)], "anchors.0.type"),
        ([("person", 0), ("person", 0)], "two different"),
        ([("person", 0), ("resource", 0)], "two different"),
        ([("person", 0), ("person", 1), ("person", 2)], "at most 2"),
    ],
)
def test_a_place_that_is_none_is_refused_with_the_reason(anchors, message):
    place = {"anchors": [{"type": type, "id": id} for type, id in anchors], "order": "recent"}
    with pytest.raises(CallError, match=message):
        build(PAPERS).calls()["scene"](place)


def test_the_researcher_is_warned_of_a_collection_without_facets():
    assert build(PAPERS).warnings() == []
    bare = build([SourceRecord("Alone")])
    assert [warning.split(",")[0] for warning in bare.warnings()] == [
        "'c' has no authors",
        "'c' has no keywords",
        "'c' has no references among its papers",
    ]
    assert bare.config(1)["starting_points"] == []
