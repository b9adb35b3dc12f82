import numpy as np
import pytest
from scipy.spatial.distance import pdist

from experiments.corpus.tables import read_table
from experiments.errors import InputError
from experiments.scaling.nudging import fit_box, nudge
from experiments.scaling.texts import scale_texts
from tests.scaling.support import COMMENTS, median_share, neighbours_alike

# The fourth consultation, Seattle's, has 30 accepted comments.
POLIS = ["american-assembly.bowling-green", "scoop-hivemind.biodiversity", "vtaiwan.uberx"]


def samples(shared_data, consultation, count):
    table = read_table(shared_data / "comments/polis" / consultation / "comments.csv")
    rows = zip(table.texts("comment-body"), table.texts("moderated"), strict=True)
    texts = list(dict.fromkeys(text for text, moderated in rows if moderated == "1"))
    for seed in range(count):
        yield [texts[i] for i in np.random.default_rng(seed).choice(len(texts), 45, replace=False)]


@pytest.mark.parametrize("consultation", POLIS)
def test_real_comments_never_collapse_and_every_dot_can_be_clicked(shared_data, consultation):
    for texts in samples(shared_data, consultation, 20):
        scaling = scale_texts(texts)
        shown = nudge(fit_box(scaling.positions, 800, 600), 24, 800, 600)
        assert not scaling.collapsed
        assert median_share(scaling.positions) >= 0.35
        assert median_share(shown) >= 0.35
        assert pdist(shown).min() >= 24


def test_primary_ties_collapse_real_comments_and_say_so(shared_data):
    scaling = scale_texts(next(samples(shared_data, POLIS[0], 1)), ties="primary")
    assert median_share(scaling.positions) < 0.1
    assert scaling.collapsed


def test_stackoverflow_titles_lie_beside_others_of_their_tag(shared_data):
    table = read_table(shared_data / "comments/labelled/stackoverflow_titles_1000.csv")
    titles, tags = np.array(table.texts("title")), np.array(table.texts("label"))
    shares = []
    for seed in range(20):
        random = np.random.default_rng(seed)
        chosen = random.choice(np.unique(tags), 9, replace=False)
        rows = [random.choice(np.flatnonzero(tags == tag), 5, replace=False) for tag in chosen]
        rows = random.permutation(np.concatenate(rows))
        shares.append(neighbours_alike(scale_texts(titles[rows].tolist()).positions, tags[rows]))
    assert np.mean(shares) >= 0.6


def test_comments_on_one_topic_lie_together():
    scaling = scale_texts(COMMENTS)
    assert neighbours_alike(scaling.positions, np.repeat(range(3), 4)) > 0.9
    assert not scaling.collapsed


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_wordless_texts_are_reported_and_move_no_other(dimensions):
    plain = scale_texts(COMMENTS, dimensions=dimensions)
    mixed = scale_texts(["", *COMMENTS, "and the?!", "42"], dimensions=dimensions)
    assert mixed.wordless == (0, 13, 14)
    assert np.array_equal(mixed.positions[1:13], plain.positions)
    radii = np.linalg.norm(mixed.positions, axis=1)
    assert radii[[0, 13, 14]] == pytest.approx(1.05 * radii[1:13].max())


def test_a_repeated_text_lies_on_its_twin():
    positions = scale_texts([*COMMENTS, COMMENTS[0]]).positions
    assert positions[-1] == pytest.approx(positions[0], abs=0.02)


def test_texts_that_share_no_word_spread_out():
    positions = scale_texts([f"word{number}" for number in range(45)]).positions
    assert median_share(positions) >= 0.35
    assert pdist(positions).min() > 0.1


def test_too_few_texts_with_words():
    with pytest.raises(InputError, match="3 documents with a usable word; found 2 among 4"):
        scale_texts(["bus", "park", "", "the"])
