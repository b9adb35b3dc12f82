"""What counts as collected, whatever the state holds."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.products import parse_product
from tests.composition.support import CORPUS, JUNK, build

INTEGRATED, SEPARATED = build(), build(space="separated")
SECONDS = {"collect": 360, "compose": 60}


def kept(clipping, x=600, **changes):
    box = {"x": x, "y": 300, "width": 100, "height": 50}
    return {"kind": "text", "clipping": clipping, "collected": True} | box | changes


def read(elements, apparatus=INTEGRATED, **state):
    return apparatus.product({"elements": elements, "shown": 120} | state, SECONDS, 0)


def test_collected_means_put_there_and_still_there_and_counts_once():
    product = read(
        {
            "c0": kept("page0#0"),
            "c1": kept("page0#0"),
            "c2": kept("page0#1", collected=False),
            "c3": kept("page0#2", collected="yes"),
            # The border is at 288, and the centres at 289 and 287.
            "c4": kept("page0#3", x=239),
            "c5": kept("page0#4", x=237),
        }
    )
    assert [(e.id, e.clipping) for e in product.elements] == [("c0", "page0#0"), ("c4", "page0#3")]
    assert product.flags == {}


def test_the_corpus_says_what_a_clipping_is():
    claimed = kept("page1#14", document="page9", site="other.example", text="Made up")
    product = read({"c0": claimed, "c1": kept("page99#0")})
    (element,) = product.elements
    assert (element.kind, element.document, element.site) == ("image", "page1", "site1.example")
    assert element.title == CORPUS.documents[1].title
    assert element.text == CORPUS.clippings[22 + 14].text
    assert list(product.flags) == ["unknown_clippings"]


def test_only_the_integrated_border_can_be_moved():
    elements = {"c0": kept("page0#0", x=100), "c1": kept("page0#1", x=1000)}
    spaces = {"cool": {"x": 50, "y": 200, "width": 500, "height": 300}}
    assert [e.id for e in read(elements, spaces=spaces).elements] == ["c0"]
    assert [e.id for e in read(elements, SEPARATED, spaces=spaces).elements] == ["c1"]
    assert [e.id for e in read(elements, spaces={"cool": {"x": "?"}}).elements] == ["c1"]


def test_annotations_count_wherever_they_are_unless_empty():
    texts = ["  =1+1 想法 ", "Same", "Same", " \n", "", None, 7]
    product = read({f"a{n}": {"kind": "annotation", "text": text} for n, text in enumerate(texts)})
    assert [element.text for element in product.elements] == ["=1+1 想法", "Same", "Same"]


@pytest.mark.parametrize(
    ("shown", "seconds", "counted", "behind"),
    [
        (120, 360, 120, False),
        (114, 360, 114, False),
        (113, 360, 113, True),
        (20, 60, 20, False),
        (10**30, 360, 120, False),
        (-4, 360, 0, True),
        ("120", 360, 0, True),
        (0, 2, 0, False),
    ],
)
def test_a_stream_that_fell_behind_is_flagged(shown, seconds, counted, behind):
    product = INTEGRATED.product({"shown": shown}, {"collect": seconds}, 0)
    assert (product.clippings_shown, "fell_behind" in product.flags) == (counted, behind)


def test_a_short_stream_that_ran_out_did_not_fall_behind():
    assert build(queries=["solar"]).product({"shown": 88}, SECONDS, 0).flags == {}


SPOILT = st.dictionaries(st.sampled_from([*kept(""), "text"]), JUNK, max_size=2).map(
    lambda junk: kept("page0#1") | junk
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(JUNK, st.dictionaries(st.text(max_size=3), JUNK | SPOILT, max_size=4))
def test_junk_loses_nothing_that_is_sound(junk, elements):
    assert INTEGRATED.product(junk, {}, 0).elements == ()
    assert read(junk).elements == ()
    product = read(elements | {"sound": kept("page0#0")}, spaces={"cool": junk}, shown=junk)
    assert product.elements[-1].clipping == "page0#0"
    assert parse_product(product.model_dump(mode="json")) == product
