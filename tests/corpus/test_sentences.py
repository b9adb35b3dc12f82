import pytest

from experiments.corpus.captions import split_caption
from experiments.corpus.sentences import glanceable_sentences
from experiments.corpus.sites import site_of


@pytest.mark.parametrize(
    "sentences",
    [
        [
            "Dr. Lee of the U.S. Navy paid $1.50 for a bulb, e.g. an LED.",
            "Can a whole town run on the wind from one hill?",
        ],
        ["Am 3. Oktober öffnet z. B. der neue Park für alle Kinder."],
        ["城市应该在每一条街道的两旁多种一些树木。", "自行车道可以让孩子们安全地到学校去上课！"],
        [
            "“Shade is the cheapest cooling that a street can have.”",
            "Trees planted today will cool the street in twenty years.",
        ],
    ],
)
def test_sentences_are_cut_at_their_ends_only(sentences):
    assert glanceable_sentences(" ".join(sentences)) == sentences


@pytest.mark.parametrize(
    "mark", ["[12]", " (Lee et al., 2004)", " ([link])", " (see Figure 3)", " [citation needed]"]
)
def test_citations_are_removed(mark):
    assert glanceable_sentences(f"Wind towers cool the houses of desert cities{mark}.[3] Yes.") == [
        "Wind towers cool the houses of desert cities."
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Too short to say much.",
        "Wind " + "and more wind " * 15 + "blows.",
        "Home About us Products Contact Careers Press Imprint",
        "and so the houses stayed cool throughout the summer.",
        "This makes the houses cool throughout the summer.",
        "The houses, however, stay cool throughout the summer.",
        "The growth of cities is plotted in Figure 3 by decade.",
        "More on wind towers is at https://a.example/towers today.",
        "The mayor said: “We will plant a tree in every street.",
        "Lee, A. B., & Ray, C. (2003). Cooling the cities of the desert with wind.",
    ],
)
def test_what_cannot_stand_alone_is_no_clipping(text):
    assert glanceable_sentences(text) == []


@pytest.mark.parametrize(
    ("text", "caption", "credit"),
    [
        ("A dam. (credit: work by NASA (2003))", "A dam.", "credit: work by NASA (2003)"),
        ("A dam. Source: NASA", "A dam.", "Source: NASA"),
        ("A dam (Photo courtesy of NASA) in spring", "A dam in spring", "Photo courtesy of NASA"),
        ("Ein Damm | Foto: dpa", "Ein Damm", "Foto: dpa"),
        ("One source: the river", "One source: the river", ""),
    ],
)
def test_a_credit_is_parted_from_its_caption(text, caption, credit):
    assert split_caption(text) == (caption, credit)


@pytest.mark.parametrize(
    ("url", "file", "site"),
    [
        ("https://news.bbc.co.uk/a", "a.html", "bbc.co.uk"),
        ("HTTP://me@WWW.BBC.co.uk.:8080/", "a.html", "bbc.co.uk"),
        ("https://www.old-ways.example/", "a.html", "old-ways.example"),
        ("https://ann.github.io/", "a.html", "ann.github.io"),
        ("https://www.bücher.de/", "a.html", "xn--bcher-kva.de"),
        ("http://192.0.2.7/a", "a.html", "192.0.2.7"),
        ("http://intranet/a", "a.html", "intranet"),
        ("", "saved/www.bbc.co.uk/news/a.html", "bbc.co.uk"),
        ("", "draft.v2/a.html", "draft.v2/a.html"),
        ("http://[broken", "a.html", "a.html"),
    ],
)
def test_sites(url, file, site):
    assert site_of(url, file) == site
