"""What is shown, and in what order."""

import pytest

from experiments.apparatus.composition.stream import mix, take_turns
from experiments.corpus.documents import Pages
from tests.composition.support import TOPICS, build, pages, place


def shown(apparatus, **arguments):
    return [placement["element"] for placement in place(apparatus, **arguments)]


def ids(apparatus, **arguments):
    return [element["clipping"] for element in shown(apparatus, **arguments)]


def test_rankings_take_turns_and_give_nothing_twice():
    assert list(take_turns([[1, 2, 3, 7], [], [1, 4], [5, 2, 6]])) == [1, 4, 5, 2, 6, 3, 7]


@pytest.mark.parametrize(
    ("images", "texts", "share", "expected"),
    [
        (9, 9, 0.5, "itititit"),
        (2, 9, 0.5, "itttittt"),
        (9, 2, 0.25, "itiiitii"),
        (1, 2, 0.5, "itt"),
        (9, 3, 0, "ttt"),
        (0, 0, 0.5, ""),
    ],
)
def test_images_are_spread_evenly(images, texts, share, expected):
    assert "".join(kind[0] for kind in mix(images, texts, 8, share)) == expected


def test_queries_take_turns_within_each_kind():
    elements = shown(build())
    for kind, count in (("image", 24), ("text", 36)):
        titles = [element["title"] for element in elements if element["kind"] == kind]
        assert titles == list(TOPICS) * (count // 3)


def test_everyone_gets_the_same_stream():
    stream = ids(build())
    assert len(set(stream)) == 60
    assert ids(build(space="separated", seed=9)) == stream
    assert ids(build(interest=True), shown=20, count=40, seen=stream[:20]) == stream[20:]


def test_the_best_match_leads_and_repeats_long_sentences_and_other_subjects_stay_out():
    corpus = pages(
        (
            "Coasts",
            [
                "Fishing boats wait outside the harbour for the tide to turn.",
                "Tidal turbines make power from the tide.",
                "Tidal turbines make power from the tide!",
                "Tidal turbines " + "stand in long and costly rows " * 12,
                ("Blades under water", "same.webp"),
                ("A rotor, seen from a ship", "same.webp"),
            ],
        ),
        ("Baking", ["Bread rises in a warm kitchen.", ("A loaf", "loaf.webp")]),
    )
    assert ids(build(corpus, queries=["tidal turbines"])) == ["page0#4", "page0#1", "page0#0"]


@pytest.mark.parametrize("interest", [{"terms": {"river": 2}}, {"clippings": {"page4#0": 2}}])
def test_interest_reranks_what_comes_next_only_when_it_is_on(interest):
    def rivers(apparatus, interest):
        return sum(e["title"] == "river" for e in shown(apparatus, count=30, interest=interest))

    against = {kind: dict.fromkeys(levels, -2) for kind, levels in interest.items()}
    on = build(interest=True)
    assert rivers(on, against) < rivers(on, {}) == 10 < rivers(on, interest)
    assert rivers(build(), interest) == 10


def test_a_reranked_stream_keeps_its_length_and_mix_and_never_repeats():
    apparatus, seen = build(interest=True), []
    for level in (2, -2, 1):
        arguments = {"seen": [e["clipping"] for e in seen], "interest": {"terms": {"river": level}}}
        seen += shown(apparatus, shown=len(seen), count=40, **arguments)
    assert len({element["clipping"] for element in seen}) == 120
    assert sum(element["kind"] == "image" for element in seen) == 48


def test_warnings_name_a_poor_query_and_a_short_stream():
    assert build().warnings() == []
    poor, short = build(queries=["solar", "zeppelin"]).warnings()
    assert "'zeppelin' finds no clippings" in poor
    assert "88 of the 120 clippings" in short
    assert "after 264s of 360s" in short


def test_a_stream_without_images_is_a_warning_unless_it_is_meant():
    corpus = pages(("Sun", ["Solar panels face south."]))
    settings = {"queries": ["solar"], "collect": "3s"}
    (warning,) = build(corpus, **settings).warnings()
    assert "no images" in warning
    assert build(corpus, image_share=0, **settings).warnings() == []


def test_an_empty_corpus_gives_an_empty_stream():
    apparatus = build(Pages(documents=(), clippings=()), interest=True)
    assert apparatus.config(0)["stream_length"] == 0
    assert place(apparatus) == []
    assert len(apparatus.warnings()) == 4
