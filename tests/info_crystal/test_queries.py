import random
from fractions import Fraction

import numpy as np
import pytest

from experiments.apparatus.base import CallError
from experiments.apparatus.info_crystal.formula import formula_of, tokens
from experiments.apparatus.info_crystal.tree import Crystal
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.searching import search
from tests.faceted.support import vispubdata
from tests.info_crystal.support import Searcher, contents, criterion, crystal, flat, having, papers

WORDS = ["volume", "flow", "graph", "user", "interactive", "surface", "data", "time", "design"]


@pytest.fixture(scope="module")
def searcher(shared_data):
    return Searcher(vispubdata(shared_data))


@pytest.fixture(scope="module")
def sets(shared_data):
    return {word: having(shared_data, "Abstract", word) for word in WORDS}


def typed(searcher, query):
    mask = search(searcher.index, parse(query)).mask
    return {searcher.index.keys[row] for row in np.flatnonzero(mask)}


def expression(chance, inputs, depth):
    """Python source over the truth values `v`."""
    if not depth or chance.random() < 0.15:
        return f"v[{chance.randrange(inputs)}]"
    op = chance.choice(["and", "or", "and not", "or not"])
    return f"({expression(chance, inputs, depth - 1)} {op} {expression(chance, inputs, depth - 1)})"


def icons_where(source, inputs):
    code = compile(source, "query", "eval")
    return {
        it for it in range(2**inputs) if eval(code, {"v": [it >> i & 1 for i in range(inputs)]})
    }


@pytest.mark.parametrize("inputs", range(2, 7))
def test_the_icons_partition_the_union_of_the_inputs(searcher, sets, inputs):
    chosen = random.Random(inputs).sample(WORDS, inputs)
    criteria, expected = [criterion(word) for word in chosen], contents([sets[w] for w in chosen])
    found = {icon: searcher.submitted(flat(criteria, selected=[icon])) for icon in expected}
    union = set().union(*(sets[word] for word in chosen))
    assert found == expected
    assert sum(map(len, found.values())) == len(set().union(*found.values())) == len(union)
    assert searcher.evaluate(flat(criteria))["counts"]["c1"] == [0, *map(len, expected.values())]


def test_any_query_that_needs_a_criterion_is_a_selection_and_is_spelled_as_itself(searcher, sets):
    chance, tried = random.Random(1), 0
    while tried < 40:
        chosen = chance.sample(WORDS, chance.randint(2, 6))
        source = expression(chance, len(chosen), 4)
        icons = icons_where(source, len(chosen))
        if 0 in icons or not icons:
            continue
        tried += 1
        code = compile(source, "query", "eval")
        expected = {
            doi
            for doi in searcher.index.keys
            if eval(code, {"v": [doi in sets[w] for w in chosen]})
        }
        answer = searcher.answer(flat(map(criterion, chosen), selected=sorted(icons)))
        assert {*answer.found, *answer.wrong} == expected == typed(searcher, answer.query), source


def spelled(selection, inputs, name):
    found = tokens(formula_of(selection, inputs))
    return " ".join(name(it) if isinstance(it, int) else it.lower() for it in found)


def test_a_formula_holds_for_exactly_the_selected_icons():
    chance = random.Random(2)
    cases = [(3, bits) for bits in range(1, 2**7)]
    cases += [(n, chance.randrange(1, 2 ** (2**n - 1))) for n in (1, 2, 4, 5, 6) for _ in range(30)]
    for inputs, bits in cases:
        selection = {icon for icon in range(1, 2**inputs) if bits >> (icon - 1) & 1}
        assert icons_where(spelled(selection, inputs, "v[{}]".format), inputs) == selection


@pytest.mark.parametrize(
    "query",
    [
        "a and c and not b",
        "a or b or c or d or e",
        "( a or b ) and c and not d",
        "( ( a or b ) and ( c or d ) ) or e",
        "( a and b ) or ( c and not d )",
    ],
)
def test_a_formula_is_as_short_as_a_person_would_write_it(query):
    source = " ".join(f"v[{'abcde'.index(it)}]" if it in "abcde" else it for it in query.split())
    assert spelled(icons_where(source, 5), 5, "abcde".__getitem__) == query


def test_the_weights_of_figure_3b_select_all_31_icons():
    figure = crystal(
        [f"t{n}" for n in range(5)], weights=[-0.5, 0.7, 0.8, 1.0, 0.2], by="threshold"
    )
    assert Crystal(**figure, threshold=-0.7).selection() == set(range(1, 32))
    # The first input alone scores (-0.5 - 0.7 - 0.8 - 1 - 0.2) / 5, which is not above itself.
    assert Crystal(**figure, threshold=-0.64).selection() == set(range(2, 32))


def test_a_change_in_a_nested_crystal_flows_to_the_top(searcher, sets):
    nodes = flat([criterion("volume"), criterion("flow")], selected=[1, 2, 3])
    nodes |= {"t3": criterion("user"), "c2": crystal(["c1", "t3"], selected=[1])}
    assert searcher.submitted(nodes, "c2") == (sets["volume"] | sets["flow"]) - sets["user"]
    nodes["c1"]["selected"] = [3]
    both = sets["volume"] & sets["flow"]
    found = searcher.evaluate(nodes, "c2", open="c1")
    assert found["counts"]["c2"] == [0, *map(len, contents([both, sets["user"]]).values())]
    assert typed(searcher, searcher.answer(nodes, "c2").query) == both - sets["user"]


def test_the_deepest_query_is_spelled_without_exploding(searcher):
    nodes, below = {"t0": criterion("data")}, "t0"
    odd = [icon for icon in range(64) if icon.bit_count() % 2]
    for level in range(1, 9):
        leaves = {f"t{level}{n}": criterion(WORDS[n]) for n in range(5)}
        nodes |= leaves | {f"c{level}": crystal([*leaves, below], selected=odd)}
        below = f"c{level}"
    query = searcher.answer(nodes, below).query
    assert "; [c1] = " in query or "; [c2] = " in query


def test_criteria_search_by_field_phrase_proximity_and_stem(searcher, shared_data):
    gap = r"(?:[\W_]+[^\W_]+){0,4}[\W_]+"
    cases = [
        (criterion("graph OR tree", "title"), "Title", "graph|tree"),
        (criterion("volume rendering", match="phrase"), "Abstract", r"volume[\W_]+rendering"),
        (criterion("flow field", match="near"), "Abstract", f"flow{gap}field|field{gap}flow"),
        (criterion("treemaps", "title", "stemmed"), "Title", "treemaps?|treemapping"),
        (criterion("Munzner", "person"), "AuthorNames-Deduped", "Munzner"),
    ]
    for leaf, column, pattern in cases:
        expected = having(shared_data, column, pattern)
        assert expected
        assert searcher.submitted(flat([leaf], selected=[1])) == expected, leaf


def test_a_document_can_be_a_criterion(searcher, shared_data):
    doi = min(
        having(shared_data, "Title", "treemaps") & having(shared_data, "Abstract", "treemaps")
    )
    row = searcher.index.find(doi)
    rows = searcher.evaluate(flat([criterion("Its title") | {"like": row}], selected=[1]))["rows"]
    assert rows[0]["id"] == row
    assert sum("tree" in it["title"].lower() for it in rows[1:11]) >= 5


def test_the_continuous_mode_selects_and_ranks_documents_by_their_degrees(searcher, sets):
    weights, words = [1, 0.5, -0.25], ["graph", "flow", "data"]
    nodes = flat(map(criterion, words), weights=weights, threshold=0.1, continuous=True)
    keys, found = searcher.index.keys, searcher.evaluate(nodes, dots=True)
    assert len(found["dots"]) == 600 < len(set().union(*(sets[word] for word in words)))
    submitted, scores = searcher.submitted(nodes), {}
    for row, *degrees in found["dots"]:
        assert [degree > 0 for degree in degrees] == [keys[row] in sets[word] for word in words]
        scores[row] = sum(Fraction(w) * d for w, d in zip(weights, degrees, strict=True)) / 300
        assert (keys[row] in submitted) == (scores[row] > Fraction(1, 10))
    listed = [scores[row["id"]] for row in found["rows"] if row["id"] in scores]
    assert listed == sorted(listed, reverse=True)
    assert len(set(listed)) > 5
    assert 0 < len(submitted & sets["graph"]) < len(sets["graph"])


def test_the_pages_list_each_result_once_with_the_best_icons_first(searcher, sets):
    nodes = flat([criterion("graph"), criterion("design")], selected=[1, 3])
    pages = [searcher.evaluate(nodes, page=n) for n in range(-(-len(sets["graph"]) // 20))]
    rows = [row for page in pages for row in page["rows"]]
    assert sorted(searcher.index.keys[row["id"]] for row in rows) == sorted(sets["graph"])
    assert [row["icon"] for row in rows] == sorted((row["icon"] for row in rows), reverse=True)
    assert searcher.evaluate(nodes, page=999)["rows"] == pages[-1]["rows"]


def test_the_answer_comes_from_the_query_and_never_from_a_count(searcher, sets):
    nodes = flat([criterion("volume"), criterion("flow")], selected=[2], by="threshold")
    answer = searcher.answer(nodes, found={"sizes": {"c1": 1}, "rows": []}, edits={"1": {}})
    assert set(answer.found) == sets["volume"] & sets["flow"]
    assert set(answer.missed) == sets["volume"] - sets["flow"]
    assert (answer.wrong, answer.edits, answer.flags) == ((), 1, {})


def test_a_criterion_whose_counts_never_came_is_flagged(searcher, sets):
    nodes = flat([criterion("volume"), criterion("flow")], selected=[1, 3])

    def flags(asked):
        answer = searcher.answer(nodes, found={"asked": {"nodes": asked, "top": "c1"}})
        assert set(answer.found) == sets["volume"]
        return list(answer.flags)

    assert flags(flat([criterion("volume")])) == ["unseen_answer"]
    assert flags(flat([criterion("volume"), criterion("flow")])) == []


def test_a_query_has_one_budget_of_words_for_all_its_criteria(searcher):
    nodes = flat([criterion("x-" * 140 + word) for word in "abc"] + [criterion("flow")])
    assert searcher.evaluate(nodes)["problems"] == {"t3": {"code": "too_long"}}


def test_a_crystal_can_start_with_criteria(shared_data, sets):
    searcher = Searcher(vispubdata(shared_data), criteria=["abstract:=flow", "year:1990"])
    sizes = searcher.evaluate(searcher.apparatus.config(1)["nodes"])["sizes"]
    first = [row for row in papers(shared_data).values() if row["Year"] == "1990"]
    assert sizes == {"t1": len(sets["flow"]), "t2": len(first), "c1": 0}


@pytest.mark.parametrize(
    ("leaf", "code"),
    [
        (criterion("(flow"), "open_bracket"),
        (criterion(" "), "empty"),
        (criterion("?!", match="phrase"), "no_words"),
        (criterion("x") | {"like": 10**30}, "unknown_resource"),
    ],
)
def test_a_malformed_criterion_is_named_and_the_rest_still_count(searcher, sets, leaf, code):
    nodes = flat([criterion("volume"), leaf], selected=[1, 2, 3])
    assert searcher.evaluate(nodes)["problems"]["t2"]["code"] == code
    answer = searcher.answer(nodes)
    assert (set(answer.found), list(answer.flags)) == (sets["volume"], ["malformed_criterion"])


@pytest.mark.parametrize(
    "nodes",
    [
        "junk",
        {"c1": crystal(["c1"])},
        {"c1": crystal(["t1"])},
        {"c1": crystal([]), "c2": crystal(["c3"]), "c3": crystal(["c2"])},
        {"c1": criterion("flow")},
        flat([criterion("flow")], selected=[2]),
        flat([criterion("flow")], weights=[7]),
        flat([criterion("flow")] * 7),
    ],
)
def test_a_query_that_is_no_tree_of_crystals_is_refused_and_flagged(searcher, nodes):
    with pytest.raises(CallError):
        searcher.evaluate(nodes)
    assert set(searcher.answer(nodes).flags) == {"unreadable_query", "empty_answer"}
