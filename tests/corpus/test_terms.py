import math

import numpy as np
import pytest

from experiments.corpus.terms import keywords, terms
from experiments.corpus.vectors import TermVectors


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The city’s cars aren't running in 2020", ["citi", "car", "run"]),
        ("CO₂-free, see https://a.example/page", ["co2", "free", "see"]),
        ("Die Häuser und das Haus sind in der Stadt", ["haus", "haus", "stadt"]),
        ("A man may die in war", ["man", "die", "war"]),
        ("我的自行车和Uber司机", ["自行", "行车", "uber", "司机"]),
        ("?! 42 the", []),
    ],
)
def test_terms(text, expected):
    assert terms(text) == expected


def test_keywords_are_the_first_spelling():
    assert keywords("Cities and the city's Trees") == {"citi": "Cities", "tree": "Trees"}


def test_weights_match_a_case_worked_by_hand():
    vectors = TermVectors(["sun sun wind", "wind", "the"])
    sun, wind = (1 + math.log(2)) * (1 + math.log(4 / 2)), 1 + math.log(4 / 3)
    cosine = wind / math.hypot(sun, wind)
    assert vectors.vocabulary == {"sun": 0, "wind": 1}
    np.testing.assert_allclose(vectors.similarity(), [[1, cosine, 0], [cosine, 1, 0], [0, 0, 0]])
    np.testing.assert_allclose(vectors.vector("winds and rain").toarray(), [[0, 1]])
    assert vectors.vector("rain").nnz == 0


def test_a_short_query_is_stemmed_in_the_language_of_the_texts():
    vectors = TermVectors(["Die Häuser sind zu teuer", "Der Bus ist nicht pünktlich"])
    scores = (vectors.matrix @ vectors.vector("Häusern").T).toarray().ravel()
    assert scores[0] > 0 == scores[1]


@pytest.mark.parametrize("texts", [[], ["", "the"]])
def test_texts_without_terms_break_nothing(texts):
    vectors = TermVectors(texts)
    assert vectors.similarity().tolist() == [[0] * len(texts)] * len(texts)
    assert vectors.vector("sun").shape == (1, 0)


def test_latin_text_has_the_same_terms_beside_another_script():
    every = (chr(code) for code in (*range(0x300), *range(0x2000, 0x2070)))
    for text in (f"oak{it}elm {it} fir'{it}" for it in every):
        assert terms(f"{text} дуб", "english") == [*terms(text, "english"), "дуб"], ascii(text)
