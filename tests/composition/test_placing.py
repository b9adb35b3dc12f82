"""The calls, as the browser makes them."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.apparatus.base import CallError
from experiments.apparatus.composition.spaces import LARGEST_CLIPPING
from tests.composition.support import JUNK, build, inside, place, touches

APPARATUS = {space: build(space=space) for space in ("integrated", "separated")}
BOX = {"x": 0, "y": 0, "width": 100, "height": 100}


def layout(placements):
    board = {}
    for placement in placements:
        for id in placement["remove"]:
            del board[id]
        board[placement["id"]] = placement["element"] | {"id": placement["id"]}
    return list(board.values())


@pytest.mark.parametrize("space", APPARATUS)
@pytest.mark.parametrize("seed", range(24))
def test_no_placement_touches_the_cool_space_or_leaves_the_canvas(space, seed):
    chance = random.Random(seed)
    apparatus = build(space=space, seed=seed, organizer={"grid": (60, 80, 100, 120)[seed % 4]})
    config = apparatus.config(0)
    width, height = (
        chance.choice([most, chance.uniform(1, most)]) for most in config["largest_cool"].values()
    )
    x = chance.choice([(1440 - width) / 2, chance.uniform(0, 1440 - width)])
    cool = {"x": x, "y": chance.uniform(0, 732 - height), "width": width, "height": height}
    own = [
        BOX | {"id": f"a{n}", "x": chance.uniform(-150, 1500), "y": chance.uniform(-150, 800)}
        for n in range(chance.choice([0, 10, 200]))
    ]
    placements = place(apparatus, cool=cool, elements=own, shown=chance.randrange(80), count=30)
    assert len(placements) == 30
    for placement in placements:
        element = placement["element"]
        assert inside(element, config["hot"])
        assert inside(element, {"x": 0, "y": 0} | config["board"])
        assert inside(element, {"x": element["x"], "y": element["y"]} | LARGEST_CLIPPING._asdict())
        assert not touches(element, cool if space == "integrated" else config["cool"])


@pytest.mark.parametrize("space", APPARATUS)
def test_removal_spares_new_and_touched_clippings_and_keeps_the_ceiling(space):
    elements = layout(place(APPARATUS[space]))
    touched = {element["id"] for element in elements[:4]}
    elements = [element | {"touched": element["id"] in touched} for element in elements]
    placements = place(APPARATUS[space], shown=60, elements=elements)
    ages = [p["element"]["born"] - int(id[1:]) for p in placements for id in p["remove"]]
    assert len(ages) > 40
    assert min(ages) > 6
    assert not touched & {id for placement in placements for id in placement["remove"]}
    left = layout([{"id": e["id"], "element": e, "remove": []} for e in elements] + placements)
    assert 0.3 < sum(e["width"] * e["height"] for e in left) / 627_000 <= 0.6


@pytest.mark.parametrize("space", APPARATUS)
def test_a_plan_is_the_same_however_it_is_cut_up_and_follows_the_seed(space):
    whole, pieces = place(APPARATUS[space]), []
    for count in (1, 9, 20, 1, 29):
        pieces += place(build(space=space), shown=len(pieces), count=count, elements=layout(pieces))
    assert pieces == whole
    assert place(build(space=space, seed=2)) != whole


def test_the_plan_ends_with_the_stream():
    apparatus = APPARATUS["integrated"]
    assert [placement["id"] for placement in place(apparatus, shown=118)] == ["c118", "c119"]
    assert place(apparatus, shown=5000) == []


def test_an_annotation_attracts_clippings_on_its_subject():
    apparatus = APPARATUS["integrated"]
    assert "solar" in place(apparatus, count=1)[0]["element"]["text"]
    for x in (300, 1040):
        note = BOX | {"id": "a", "x": x, "y": 320, "text": "Solar roofs"}
        assert abs(place(apparatus, count=1, elements=[note])[0]["element"]["x"] - x) < 300


def test_the_conditions_have_equal_areas():
    def areas(config):
        hot, cool = (config[name]["width"] * config[name]["height"] for name in ("hot", "cool"))
        return hot - (cool if touches(config["hot"], config["cool"]) else 0), cool

    integrated, separated = (apparatus.config(0) for apparatus in APPARATUS.values())
    assert inside(integrated["cool"], integrated["hot"])
    assert not touches(separated["cool"], separated["hot"])
    assert areas(integrated) == pytest.approx(areas(separated), rel=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"count": 61}, "count"),
        ({"count": 0}, "count"),
        ({"shown": -1}, "shown"),
        ({"shown": True}, "shown"),
        ({"shown": "3"}, "shown"),
        ({"cool": BOX | {"x": float("nan")}}, "cool.x"),
        ({"cool": BOX | {"width": -5}}, "cool.width"),
        ({"cool": BOX | {"width": 1440, "height": 732}}, "no room"),
        ({"elements": [BOX | {"id": "a", "y": 10**400}]}, "elements.0.y"),
        ({"elements": [BOX | {"id": "a"}] * 2001}, "at most 2000"),
        ({"seen": [7]}, "seen.0"),
        ({"interest": {"terms": {"solar": 3}}}, "interest.terms.solar"),
    ],
)
def test_wrong_arguments_are_refused_by_name(arguments, message):
    with pytest.raises(CallError, match=message):
        place(APPARATUS["integrated"], **arguments)


def junk_or(strategy):
    return st.one_of(strategy, strategy, strategy, JUNK)


NUMBER = st.floats(-1e5, 1e5) | st.integers(0, 1500)
BOXES = st.fixed_dictionaries(
    dict.fromkeys("xy", NUMBER) | dict.fromkeys(["width", "height"], st.integers(0, 2000))
)
ELEMENT = st.builds(
    dict.__or__,
    BOXES,
    st.fixed_dictionaries(
        {"id": st.sampled_from(["c0", "c1", "c50", "a"])},
        optional={
            "clipping": junk_or(st.sampled_from(["page0#0", "page5#20", "gone"])),
            "born": st.integers(0, 200),
            "text": st.text(),
        },
    ),
)
INTERESTED = build(interest=True)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    junk_or(
        st.fixed_dictionaries(
            {"shown": st.integers(0, 130), "count": st.integers(1, 3)},
            optional={
                "cool": junk_or(BOXES),
                "elements": junk_or(st.lists(ELEMENT, max_size=5)),
                "seen": junk_or(st.lists(st.text())),
                "interest": junk_or(st.just({"clippings": {"gone": 1}, "terms": {"?": -2}})),
                "document": JUNK,
            },
        )
    )
)
def test_any_arguments_get_json_or_a_call_error(arguments):
    for call in INTERESTED.calls().values():
        try:
            answer = call(arguments)
        except CallError:
            continue
        assert json.loads(json.dumps(answer, allow_nan=False)) == answer


def test_source_gives_the_cached_page():
    source = APPARATUS["integrated"].calls()["source"]
    page = source({"document": "page0"})
    assert (page["title"], page["site"], page["licence"]) == ("solar", "site0.example", "CC0")
    assert [block["kind"] for block in page["blocks"]] == ["paragraph"] * 14 + ["image"] * 8
    assert page["blocks"][14]["src"] == "/pictures/solar0-0.webp"
    with pytest.raises(CallError, match="no such document"):
        source({"document": "page99"})
