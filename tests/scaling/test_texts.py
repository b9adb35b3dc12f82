import random

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from experiments.corpus.short import read_short_documents
from experiments.errors import InputError
from experiments.scaling.texts import scale_texts
from tests.scaling.support import COMMENTS, median_share, neighbours_alike


def test_primary_ties_collapse_real_comments_and_say_so(shared_data):
    path = shared_data / "comments/polis/american-assembly.bowling-green/comments.csv"
    texts = [document.text for document in read_short_documents(path).content.documents]
    scaling = scale_texts(random.Random(0).sample(texts, 45), ties="primary")
    assert median_share(scaling.positions) < 0.1
    assert scaling.collapsed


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
