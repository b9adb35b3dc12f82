import asyncio
import json
import random
from statistics import fmean

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from experiments.corpus.documents import ShortDocument, ShortDocuments
from experiments.corpus.short import read_short_documents
from experiments.products import parse_product
from experiments.scaling.nudging import fit_box
from tests.composition.support import DirectPlayer
from tests.document_map.support import CORPUS, LABELS, build, by_label
from tests.scaling.support import median_share, neighbours_alike

MDS, RANDOM = build(), build(display="random")


def places(config):
    return {dot["text"]: (dot["x"], dot["y"]) for dot in config["dots"]}


def check_clickable(config):
    positions = np.array(list(places(config).values()))
    assert pdist(positions).min() >= config["spacing"] - 1e-9
    assert np.abs(positions - 500).max() <= 500 - config["spacing"] / 2
    return pdist(positions)


def test_a_random_display_has_exactly_the_mds_positions():
    scaled, shuffled = places(MDS.config(1)), places(RANDOM.config(1))
    assert list(shuffled.values()) == list(scaled.values())
    assert shuffled.keys() == scaled.keys()
    assert shuffled != scaled
    assert RANDOM.config(1) == RANDOM.config(1) != RANDOM.config(2)
    assert MDS.config(1) == MDS.config(2)


def test_every_document_is_as_likely_in_every_place():
    first = [RANDOM.config(seed)["dots"][0]["id"] for seed in range(2000)]
    # 100 each, with a standard deviation of 9.7.
    assert all(60 < first.count(f"d{number}") < 140 for number in range(1, 21))


def test_neither_ids_nor_the_order_of_dots_tell_of_mds_positions():
    """With the positions dealt to other documents, ids and the order of dots stay as they are."""
    other = build(display="random")
    other.map = RANDOM.map.model_copy(update={"positions": RANDOM.map.positions[::-1]})
    one, two = RANDOM.config(5), other.config(5)
    assert {d["id"]: d["text"] for d in one["dots"]} == {d["id"]: d["text"] for d in two["dots"]}
    assert list(places(one).values()) == list(places(two).values())


def test_labels_and_document_ids_have_no_part_in_a_config():
    plain = [ShortDocument(id=f"x{n}", text=text) for n, text in enumerate(reversed(LABELS))]
    config = RANDOM.config(3)
    assert build(ShortDocuments(documents=plain), display="random").config(3) == config
    assert config.keys() == {"prompt", "side", "spacing", "dots"}
    assert {key for dot in config["dots"] for key in dot} == {"id", "x", "y", "text"}


def test_documents_with_no_usable_word_are_reported_and_shown():
    odd = [ShortDocument(id="dots", text="..."), ShortDocument(id="stop", text="Is it so?")]
    apparatus = build(ShortDocuments(documents=[*CORPUS.documents[:8], *odd]), documents=None)
    assert sorted(warning.split("'")[1] for warning in apparatus.warnings()) == ["dots", "stop"]
    assert len(check_clickable(apparatus.config(0))) == 10 * 9 / 2


def test_documents_that_share_no_word_still_get_a_map():
    words = [ShortDocument(id=word, text=word) for word in ["tree", "bus", "school", "pond"]]
    assert len(check_clickable(build(ShortDocuments(documents=words), documents=3).config(0))) == 3


@pytest.mark.parametrize(
    "name", ["american-assembly.bowling-green", "scoop-hivemind.biodiversity", "vtaiwan.uberx"]
)
def test_real_comments_give_maps_that_can_be_used(shared_data, name, monkeypatch):
    """The fourth consultation, Seattle's, has only 30 accepted comments."""

    def unnudged(positions, *box):
        assert median_share(positions) >= 0.35
        return fit_box(positions, *box)

    monkeypatch.setattr("experiments.apparatus.document_map.mapping.fit_box", unnudged)
    corpus = read_short_documents(shared_data / "comments/polis" / name / "comments.csv").content
    for seed in range(20):
        distances = check_clickable(build(corpus, seed, documents=45).config(0))
        assert np.median(distances) >= 0.35 * distances.max()


def test_neighbours_on_the_shown_map_share_their_tag(shared_data):
    path = shared_data / "comments/labelled/stackoverflow_titles_1000.csv"
    titles, shares = read_short_documents(path).content.documents, []
    tags = {title.text: title.label for title in titles}
    for seed in range(20):
        chance = random.Random(seed)
        chosen = [
            title
            for tag in chance.sample(sorted(set(tags.values())), 9)
            for title in chance.sample([title for title in titles if title.label == tag], 5)
        ]
        shown = places(build(ShortDocuments(documents=chosen), seed, documents=45).config(0))
        shares.append(neighbours_alike(list(shown.values()), [tags[text] for text in shown]))
    assert fmean(shares) >= 0.6


def test_the_product_takes_positions_from_the_server():
    dots = RANDOM.config(4)["dots"]
    state = by_label(dots) | {"display": {dot["id"]: {"x": 0, "y": 0} for dot in dots}}
    product = RANDOM.product(state, {"sort": 60}, 4)
    assert {it.text: it.shown for it in product.documents} == places(RANDOM.config(4))
    assert {it.text: it.scaled for it in product.documents} == places(MDS.config(4))
    assert (product.scored, product.flags) == (True, {})
    assert parse_product(json.loads(product.model_dump_json())) == product


@pytest.mark.parametrize("junk", [None, 7, "k1", [], ["k1"], {"k1": 1, "d1": {}}, {"d1": ["k1"]}])
def test_junk_in_a_state_is_left_out_and_flagged(junk):
    assert MDS.product({"categories": junk, "assigned": junk}, {}, 0).categories == ()
    state = {
        "categories": {"k1": {"name": junk, "color": junk, "order": junk}, "empty": {}},
        "assigned": {"d1": "k1", "d2": "gone", "nobody": "k1"},
    }
    product = MDS.product(state, {"sort": 1}, 0)
    (category,) = product.categories
    assert [it.dot for it in product.members(category)] == ["d1"]
    assert category.color == "#8a93a3"
    assert {"unknown_assignments", "unassigned"} <= product.flags.keys()
    assert not product.scored


def played(apparatus, **traits):
    player = DirectPlayer(apparatus, **traits)
    asyncio.run(apparatus.play(player))
    return player.now, apparatus.product(player.state, {"sort": player.now / 1000}, 0)


def test_the_player_is_the_same_in_both_displays_and_effect_multiplies_its_time():
    (time, product), (other_time, other) = played(MDS), played(RANDOM)
    assert (product.scored, product.flags) == (True, {})
    assert time == other_time
    assert [it.category for it in product.documents] == [it.category for it in other.documents]
    assert played(MDS, effect=1.5)[0] == pytest.approx(1.5 * time)
    assert len({time, played(MDS, person=1)[0], played(MDS, trial=1)[0]}) == 3


def test_a_slow_player_runs_out_of_time():
    time, product = played(build(limit="1m"), effect=10)
    assert (time, product.timed_out, product.scored) == (60_000, True, False)
    assert any(document.category is None for document in product.documents)
