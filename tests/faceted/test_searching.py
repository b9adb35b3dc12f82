import math
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.corpus.faceted.arrays import Lists, offsets
from experiments.corpus.faceted.index import Text
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.query import (
    PROBLEMS,
    And,
    Named,
    Not,
    Or,
    QueryError,
    Words,
    Years,
    spell,
)
from experiments.corpus.faceted.records import SourceRecord
from experiments.corpus.faceted.searching import search
from tests.faceted.support import corpus_of, papers, vispubdata
from tests.support.requirements import CHECKOUT

INDEX = corpus_of(
    SourceRecord(
        "Red maps", "r0", year=2001, people=["Zoë Möck", "Bo Test"], concepts=["tree", "map"]
    ),
    SourceRecord("Mapping of trees", "r1", year=2005, people=["Bo Test"], abstract="red and blue"),
    SourceRecord("A tree map", "r2", year=2010, concepts=['Say "and"'], references=["r0"]),
    SourceRecord("Blue, or not", "r3", abstract="map one two three tree", venue="Red Journal"),
    SourceRecord("信息可视化", "r4", people=["Test Bo"], references=["r2"]),
).index
quick = settings(max_examples=150, derandomize=True, database=None, deadline=None)


def rows(query, index=INDEX):
    return set(search(index, parse(query) if isinstance(query, str) else query).ranked().tolist())


@pytest.mark.parametrize(
    ("query", "found"),
    {
        "map": {0, 1, 2, 3},
        "=map": {0, 2, 3},
        "title:MAPS": {0, 1, 2},
        "mapp*": {1},
        '"tree map"': {2},
        "“tree map”": {2},
        "trees-mapping": {2},
        '"maps mapping"': set(),
        '"map tree"~1': {2},
        '"map tree"~3': {0, 2},
        '"map tree"~4': {0, 2, 3},
        '"tree tree"~9': set(),
        '"maps mapping"~9': set(),
        "red blue": {1, 3},
        "the red of blue": {1, 3},
        "of": {1},
        "blue or red and maps": {0, 1, 3},
        "title:blue OR red AND year:2001": {0, 3},
        "(title:blue OR red) AND year:2001": {0},
        "tree -red": {2},
        "NOT NOT blue": {1, 3},
        "title:(red | blue)": {0, 3},
        "author:zoe": {0},
        "person:(bo test)": {0, 1, 4},
        'person="bo TEST"': {0, 1},
        'person:"mock bo"': set(),
        r'keyword="say \"and\""': {2},
        "year:..2005": {0, 1},
        "year:2010-2005": {1, 2},
        "linked:R2": {0, 4},
        "Trees: a map - red": {0, 1, 3},
        "可视": {4},
        "视可": set(),
    }.items(),
)
def test_hand_worked_queries(query, found):
    assert rows(query) == rows(spell(parse(query))) == found


@pytest.mark.parametrize(
    ("query", "code"),
    {
        " ": "empty",
        "?*": "no_words",
        '""': "empty",
        '"red': "open_quote",
        "(red OR blue": "open_bracket",
        "red)": "stray_bracket",
        "red ()": "empty_brackets",
        "OR red": "nothing_before",
        "red AND OR blue": "nothing_after",
        "red NOT": "nothing_after",
        "title: red": "nothing_after",
        "colour:red": "unknown_field",
        "year:soon": "bad_years",
        '"red blue"~0': "bad_distance",
        "r*": "short_prefix",
        "like:r9": "unknown_resource",
        "(" * 999: "too_long",
        " ".join(f"w{number}" for number in range(300)): "too_long",
    }.items(),
    ids=lambda value: value[:20],
)
def test_a_malformed_query_is_named(query, code):
    with pytest.raises(QueryError) as raised:
        rows(query)
    assert raised.value.code == code


def test_the_browser_can_word_every_problem():
    source = (CHECKOUT / "experiments/static/search/problems.js").read_text(encoding="utf-8")
    assert set(re.findall(r"(?m)^  (\w+): \(", source)) == {*PROBLEMS, "refused"}


LEAVES = {
    Words("red"): {0, 1, 3},
    Words("and"): {1, 2},
    Words("blue of red"): {1, 3},
    Words("tree map", "title", "phrase"): {2},
    Words("map tree", mode="near", within=4): {0, 2, 3},
    Words("or not", mode="exact"): {3},
    Words("tr ma", "concept", "prefix"): {0},
    Named("concept", 'say "AND"'): {2},
    Years(2002, 2020): {1, 2},
}


def expected(query):
    if isinstance(query, Not):
        return set(range(5)) - expected(query.part)
    if isinstance(query, And | Or):
        return (set.intersection if isinstance(query, And) else set.union)(
            *map(expected, query.parts)
        )
    return LEAVES[query]


def joined(parts):
    several = st.lists(parts, min_size=1, max_size=3).map(tuple)
    return parts.map(Not) | several.map(And) | several.map(Or)


@quick
@given(st.recursive(st.sampled_from(list(LEAVES)), joined, max_leaves=8))
def test_operators_are_those_of_sets_and_survive_spelling(query):
    assert rows(query) == rows(spell(query)) == expected(query)


@quick
@given(
    st.lists(st.sampled_from([*'()"“”-*~=:\\ 5é\0', "AND", "or", "NOT", "red", "title", "year"]))
)
def test_any_typing_is_a_query_or_a_named_problem(parts):
    with suppress(QueryError):
        query = parse("".join(parts))
        assert rows(query) == rows(spell(query))


def test_scores_are_bm25_with_titles_counting_three_times():
    index = corpus_of(SourceRecord("a", abstract="b b"), SourceRecord("b"), SourceRecord("c")).index
    # Lengths count an end mark after each title and abstract: 5, 3 and 3.
    rarity, damping = math.log(1 + 1.5 / 2.5), [1.2 * (0.25 + 0.75 * n * 3 / 11) for n in (5, 3)]
    hits = search(index, parse("b"))
    assert hits.scores == pytest.approx(
        [rarity * 2.2 * 2 / (2 + damping[0]), rarity * 2.2 * 3 / (3 + damping[1]), 0], rel=1e-5
    )
    assert (hits.ranked().tolist(), hits.ranked(1, 2).tolist()) == ([1, 0], [0])


@pytest.mark.parametrize(
    ("query", "column", "pattern"),
    [
        ('title:"volume rendering"', "Title", r"\bvolume\W+rendering\b"),
        ("title:graph", "Title", r"\bgraph(s|ing|ed)?\b"),
        ("abstract:=the", "Abstract", r"\bthe\b"),
        ("abstract:topolog*", "Abstract", r"\btopolog"),
        ('title:"time data"~3', "Title", r"\b(time\W+(\w+\W+){,2}data|data\W+(\w+\W+){,2}time)\b"),
    ],
)
def test_vispubdata_gives_what_a_pattern_finds_in_the_file(shared_data, query, column, pattern):
    wanted = {
        n for n, row in enumerate(papers(shared_data)) if re.search(pattern, row[column], re.I)
    }
    assert len(wanted) > 10
    assert rows(query, vispubdata(shared_data).index) == wanted


def test_resources_like_one_share_its_subject(shared_data):
    index = vispubdata(shared_data).index
    row = list(index.titles).index("Ordered treemap layouts")
    hits = search(index, parse(f"like:{index.keys[row]}"))
    assert (hits.count, hits.scores[row], hits.scores.max()) == (100, 1, 1)
    assert sum("treemap" in index.titles[other].lower() for other in hits.ranked(0, 10)) >= 7


def test_suggestions_are_the_commonest_names_with_those_beginnings(shared_data):
    index, rows = vispubdata(shared_data).index, papers(shared_data)
    count = sum("M. Eduard Gröller" in row["authors"] for row in rows)
    best = index.suggest("GROLL ed")["people"][0]
    assert (best["name"], best["count"]) == ("M. Eduard Gröller", count)
    counts = [concept["count"] for concept in index.suggest("vol", 4)["concepts"]]
    assert counts[0] == sum("volume rendering" in row["keywords"] for row in rows)
    assert counts == sorted(counts, reverse=True)
    assert index.suggest("?") == {"people": [], "concepts": [], "resources": []}


def test_each_place_is_in_its_resource_however_uneven_they_are():
    lengths = [1, 1, 1, 900, 0, 0, 3, 64, 64, 1, 0, 200, 0]
    text = Text(Lists.of([]), offsets(lengths).astype(np.int32))
    owners = [row for row, length in enumerate(lengths) for _ in range(length)]
    assert text.rows(np.arange(len(owners), dtype=np.int32)[::-1]).tolist() == owners[::-1]
