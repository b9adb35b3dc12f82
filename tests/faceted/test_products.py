import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.measures.kinds import measure_alone, measure_together, remarks_on
from experiments.apparatus.base import CallError
from experiments.apparatus.result_list.apparatus import ListSettings, ResultListApparatus
from experiments.corpus.faceted.records import SourceRecord
from experiments.errors import InputError
from experiments.products import Answer, Trail, parse_product
from tests.faceted.support import corpus_of

CORPUS = corpus_of(
    SourceRecord("Red one", "a", year=2001, people=["P", "Q"], concepts=["x", "y"], cited=1),
    SourceRecord("Red two", "b", year=2002, people=["P"], concepts=["X"], cited=9),
    SourceRecord(
        "Red three", "c", year=2003, people=["R"], concepts=["z"], cited=5, references=["a"]
    ),
    SourceRecord("Blue four", "d", people=["P"], cited=0),
    SourceRecord("Blue five", "e", year=2005, cited=0),
)
PERSON, CONCEPT, RED = (
    {"type": "person", "id": 0},
    {"type": "concept", "id": 0},
    {"type": "query", "text": "red"},
)


def apparatus(**settings):
    return ResultListApparatus(ListSettings(corpus="c", prompt="Why?", **settings), CORPUS, 1)


def product(state, **settings):
    return parse_product(apparatus(**settings).product(state, {}, 0).model_dump(mode="json"))


def saving(*rows):
    return product({"saved": {str(row): {} for row in rows}})


def test_a_hand_worked_trail():
    moves = [
        ("start", [], []),
        ("pivot", [RED], [0, 1, 2]),
        ("pivot", [RED, PERSON], [0, 1]),
        ("back", [RED], [0, 1, 2]),
        *[("order", [RED], [2, 1, 0])] * 6,
        ("pivot", [PERSON], [0, 1, 3, 99]),
        ("pivot", [CONCEPT], [0, 1]),
    ]
    trail = product(
        {
            "moves": {
                str(number): {"how": how, "anchors": anchors, "seen": seen, "at": 500 * number}
                for number, (how, anchors, seen) in enumerate(moves, 1)
            },
            "saved": {"0": {"at": 9, "people": ["forged"] * 9}, "1": {"at": 2}, "7": {}, "01": {}},
            "opened": {"1": True},
        }
    )
    assert [saved.id for saved in trail.saved] == ["b", "a"]
    assert (trail.moves[-1].at, trail.moves[-1].anchors[0].name) == (6, "x")
    assert list(trail.flags) == ["unknown_resources"]
    assert measure_alone(trail, 8) == {
        **{"saved": 2, "person_variety": 2, "concept_variety": 2, "pivots": 4, "comparisons": 1},
        **{"person_share": 0.5, "concept_share": 0.25, "resource_share": 0, "query_share": 0.25},
        **{"resources_seen": 4, "details_opened": 1, "backs": 1, "seconds": 8},
    }


def test_novelty_is_the_mean_rarity_in_the_pool():
    pool = [saving(0, 1), saving(1, 2), saving(1), saving(3), saving()]
    scores = measure_together(pool)
    assert [it["resource_novelty"] for it in scores] == pytest.approx(
        [2 / 3, 2 / 3, 1 / 3, 1, None]
    )
    assert [it["concept_novelty"] for it in scores] == pytest.approx(
        [2 / 3, 2 / 3, 1 / 3, None, None]
    )
    assert {*scores[4], *measure_alone(pool[4], 1)} == set(Trail.measures)
    assert measure_alone(pool[4], 1)["person_share"] is None


def test_an_answer_is_the_whole_result_of_its_query_and_no_claim():
    state = {"view": {"anchors": [PERSON]}, "results": {"count": 1}, "edits": {"1": {}, "2": {}}}
    answer = product(state, target="red OR five", page_size=1)
    assert (answer.found, answer.wrong, answer.missed) == (("a", "b"), ("d",), ("c", "e"))
    assert answer.query == 'person="P"'
    values = measure_alone(answer, 3)
    assert set(values) == set(Answer.measures)
    assert values == pytest.approx(
        {
            "precision": 2 / 3,
            "recall": 1 / 2,
            "f1": 4 / 7,
            "submitted": 3,
            "query_edits": 2,
            "seconds": 3,
        }
    )


def test_an_empty_answer_scores_nothing_and_has_no_precision():
    empty = product({}, target="red")
    values = measure_alone(empty, 1)
    assert (values["f1"], values["recall"], values["precision"]) == (0, 0, None)
    assert list(empty.flags) == ["empty_answer"]
    assert remarks_on("f1", {"list": [empty]}) == ["Empty answers (1 under list) count as 0."]
    broken = product({"view": {"anchors": [RED | {"text": "(red"}]}}, target="red")
    assert (list(broken.flags), broken.missed) == (["empty_answer", "bad_query"], ("a", "b", "c"))


def test_a_query_made_in_time_counts_although_its_results_never_came():
    def ending(text):
        awaited = {"view": {"anchors": [RED | {"text": text}]}}
        state = {"view": {"anchors": [RED]}, "edits": {"1": {}}, "awaited": awaited}
        answer = product(state, target="blue")
        return answer.query, answer.found, answer.edits, list(answer.flags)

    assert ending("blue") == ("blue", ("d", "e"), 2, ["unseen_answer"])
    assert ending("(blue") == ending("red") == ("red", (), 1, [])


def test_the_report_counts_searches_that_timed_out():
    asking = apparatus(target="red", limit="1m")
    late, early = (asking.product({}, {"search": seconds}, 0) for seconds in (60, 59.9))
    assert remarks_on("seconds", {"a": [late, early], "b": [early]}) == [
        "Searches that timed out: 1 of 2 in a, 0 of 1 in b. "
        "Their time counts as the limit, which understates it."
    ]
    assert remarks_on("seconds", {"b": [early]}) == []


def test_letting_go_of_an_anchor_is_no_pivot_in_any_apparatus():
    steps = [[PERSON], [PERSON, CONCEPT], [CONCEPT], [PERSON]]
    trail = product(
        {"moves": {str(n): {"how": "pivot", "anchors": it} for n, it in enumerate(steps, 1)}}
    )
    assert [move.how for move in trail.moves] == ["pivot", "pivot", "filter", "pivot"]
    assert measure_alone(trail, 1)["person_share"] == 2 / 3


NAMES = "moves saved opened view awaited edits anchors seen how type id text at 1 2 ²"
KEYS = st.sampled_from(NAMES.split())
WORDS = st.sampled_from(["pivot", "person", "query", "resource", "(", None, True, -1, 2, 1e300])
JUNK = st.recursive(WORDS, lambda it: st.lists(it) | st.dictionaries(KEYS, it), max_leaves=15)
MOVES = st.fixed_dictionaries(
    {"how": WORDS | JUNK, "at": JUNK, "seen": JUNK}
    | {"anchors": st.lists(st.fixed_dictionaries({"type": JUNK, "id": JUNK, "text": JUNK}))}
)


@settings(max_examples=60, derandomize=True, database=None, deadline=None)
@given(st.dictionaries(KEYS, JUNK), MOVES)
def test_any_state_has_a_product(state, move):
    for whole in (state, {"moves": {"1": move, "2": move | {"how": "pivot"}}, "view": move}):
        for settings_ in ({}, {"target": "red"}):
            json.dumps(measure_alone(product(whole, **settings_), 1), allow_nan=False)


def test_a_list_is_ordered_paged_and_counted():
    search = apparatus(page_size=2).calls()["search"]

    def shown(**view):
        return [row["id"] for row in search(view)["results"]["rows"]]

    assert shown() == []
    assert shown(anchors=[PERSON]) == [1, 0]
    assert shown(anchors=[RED], order="recent") == [2, 1]
    assert shown(anchors=[RED], order="cited", page=7) == [0]
    assert shown(anchors=[{"type": "resource", "id": 0}]) == [2]
    results = search({"anchors": [RED], "years": [2002, 2001]})["results"]
    assert [(it["name"], it["count"]) for it in results["facets"]["person"]] == [("P", 2), ("Q", 1)]
    assert (results["count"], results["years"]) == (2, [[2001, 1], [2002, 1], [2003, 1]])
    assert search({"anchors": [RED | {"text": "red OR"}]}) == {
        "problem": {"code": "nothing_after", "operator": "OR"}
    }
    with pytest.raises(CallError, match="no such person"):
        search({"anchors": [PERSON | {"id": 3}]})


def test_the_target_is_shown_to_the_researcher_alone():
    asking = apparatus(target="five OR three")
    assert "five" not in json.dumps(asking.config(1))
    assert {row[0] for row in asking.preview().rows} == {"Red three", "Blue five"}
    assert not asking.warnings()
    assert "the target finds nothing" in apparatus(target="green").warnings()[0]
    with pytest.raises(InputError, match="the collection has no resource 'zz'"):
        apparatus(target="like:zz").warnings()
