"""What the server makes of a state, the measures of that, and the study file's rules."""

import asyncio
import random

import numpy as np
import pytest

from analysis.measures.insights import remarks
from analysis.measures.kinds import measure_alone, measure_together
from experiments.apparatus.pooling import Piece, Pool, pseudonym, source_of
from experiments.apparatus.registry import apparatus_class
from experiments.corpus.datasets.reading import read_datasets
from experiments.design.loading import read_design
from experiments.errors import InputError
from experiments.simulation.player import SimulatedPlayer
from tests import studies
from tests.insights.designs import FRUIT, SPREAD, WORKED, claim, review, saved, study, task

SEED = 5
SOURCE = source_of(SEED)


def apparatus(corpus=None, **settings):
    kind = apparatus_class("insights")
    parsed = kind.settings_model(corpus="data", templates={"spread": SPREAD}, **settings)
    return kind(parsed, corpus or read_datasets(FRUIT).content, 1)


def product(*claims, task=None, **state):
    return (task or apparatus()).product(saved(SOURCE, *claims) | state, {}, SEED)


@pytest.mark.parametrize(("claimed", "figures"), WORKED)
def test_figures_come_from_the_table_and_never_from_the_browser(claimed, figures):
    made = product(claimed | {"figures": [{"mean": 999, "r": 1, "z": 50}]})
    if figures is None:
        assert (made.insights, list(made.flags)) == ((), ["invalid_insights"])
    else:
        assert list(made.insights[0].figures) == [pytest.approx(it) for it in figures]


def test_any_state_gives_a_product():
    junk = [None, True, -1, 1e300, 10**400, "x", [], [[]], ["Apple", 3], {}, {"type": {"a": []}}]
    chance, reviewing = random.Random(1), apparatus(review="full")
    whole = [claim("cluster", "weight", "Apple Berry"), {"type": "hypothesis", "hypothesis": "H"}]
    fields = ["type", "table", "dimensions", "items", "tags", "note", "t", "evidence", "view"]
    kept = 0
    for _ in range(300):
        claims = [it | {chance.choice(fields): chance.choice(junk)} for it in whole]
        parts = ("groups", "visits", "compared", "draft", "idea")
        state = {
            it: {"1": {"view": chance.choice([*junk, "data"]), "t": chance.choice(junk)}}
            for it in parts
        }
        made = product(
            *claims, task=reviewing, **state | {chance.choice(parts): chance.choice(junk)}
        )
        spent = [v for name, v in measure_alone(made, 60).items() if name.endswith("_seconds")]
        assert (sum(spent), min(spent) >= 0) == (pytest.approx(60), True)
        kept += len(made.insights)
    assert 300 < kept < 600
    posing = reviewing.product(saved("someone", whole[0]), {}, SEED)
    assert posing.insights == ()


def test_the_measures_of_a_review():
    pieces = [
        Piece("b.1", "BB", 0, claim("cluster", "weight sugar", "Apple Berry", t=1)),
        Piece("b.2", "BB", 0, claim("rank", "weight", "Elder", t=2)),
        Piece("me.1", "ME", 0, claim("outlier", "weight", "Elder", t=3)),
    ]
    reviewing = apparatus(review="full", pool="live").drawing_on(lambda: Pool(tuple(pieces), "ME"))
    made = product(
        claim("cluster", "weight", "Apple Berry Cherry"),
        claim("outlier", "weight", "Elder"),
        {
            "type": "hypothesis",
            "hypothesis": " A  claim ",
            "evidence": ["b.1", "me.1", "no.1", f"{SOURCE}.1"],
        },
        {"type": "hypothesis", "hypothesis": "Another", "evidence": ["b.1"]},
        task=reviewing,
        groups={
            "g1": {"ids": ["b.1"]},
            "g2": {"ids": ["b.2"], "removed": True},
            "g3": {"ids": ["b.2"], "restored": True},
        },
        compared=dict.fromkeys(["g1+g2", "g2+g1", "all+g1", "g1+g1", "g1+g9"], True),
        visits={
            "1": {"view": "cloud", "t": 10_000},
            "2": {"view": "data", "t": 25_000},
            "3": {"view": "cloud", "t": 55_000},
        },
    )
    assert made.insights[2].evidence == ("b.1", "me.1", f"{SOURCE}.1")
    assert made.insights[2].hypothesis == "A claim"
    # The cluster overlaps b.1 by (1 + 1/2 + 2/3) / 3, and the outlier b.2 by (0 + 1 + 1) / 3.
    novelty = (5 / 18 + 1 / 3) / 2
    assert {name: value for name, value in measure_alone(made, 60).items() if value} == {
        **{"insights": 2, "cluster_insights": 1, "outlier_insights": 1, "dimensions_covered": 1},
        **{"pool_novelty": pytest.approx(novelty), "hypotheses": 2, "insights_cited": 1},
        **{"groups_made": 2, "groups_compared": 2},
        **{"clusters_seconds": 10, "cloud_seconds": 20, "data_seconds": 30, "seconds": 60},
    }
    alone = measure_alone(product(claim("spread", "sugar", "Apple Date")), 60)
    assert alone["custom_insights"] == 1
    assert not alone.keys() & {"hypotheses", "groups_made", "data_seconds"}


def test_a_withdrawal_does_not_change_how_much_there_was_to_review():
    reviewing = apparatus(review="list", pool="live")
    early, late = (product(task=reviewing, pool=ids) for ids in (["gone.1", "gone.2"], []))
    assert (early.flags, list(late.flags)) == ({}, ["empty_pool"])
    assert "from 0 to 2 insights" in remarks("hypotheses", {"list": [early, late]})[0]
    assert [measure_alone(it, 60)["insights_cited"] for it in (early, late)] == [None, 0]
    assert "In 1 of the 2 reviews" in remarks("insights_cited", {"list": [early, late]})[1]


def test_novelty_is_the_mean_rarity_of_findings():
    shared, swapped = claim("correlation", "weight sugar"), claim("correlation", "sugar weight")
    ranks = [claim("rank", "weight", name) for name in ("Elder", "Date")]
    pool = [
        product(shared, ranks[0], ranks[0]),
        product(swapped, ranks[1]),
        product(shared),
        product(),
    ]
    scores = [it["insight_novelty"] for it in measure_together(pool)]
    assert scores == [pytest.approx(2 / 3), pytest.approx(2 / 3), pytest.approx(1 / 3), None]


def test_a_simulated_participants_insights_are_true_of_the_data(shared_data):
    corpus = read_datasets(shared_data / "tables" / "fastfood.csv").content
    exploring, (table,) = apparatus(corpus), corpus.documents
    step = {"config": exploring.config(SEED), "trial": 1}
    player = SimulatedPlayer("", step, random.Random(1), random.Random(1), 6)
    player._phases = {"explore": 600_000}
    asyncio.run(exploring.play(player))
    made = exploring.product(player.state, {}, SEED)
    assert (len({it.type for it in made.insights}), made.flags) == (6, {})
    for it in made.insights:
        columns = np.array([table.dimensions[name] for name in it.dimensions], float)
        scores = ((columns.T - np.nanmean(columns, 1)) / np.nanstd(columns, 1, ddof=1)).T
        ours = scores[:, [table.items.index(name) for name in it.items]]
        if it.type == "outlier":
            assert abs(ours[0, 0]) >= 2
        elif it.type == "cluster":
            assert np.ptp(ours, axis=1).max() <= 1
        elif it.type == "rank":
            assert ours.max() == np.nanmax(scores) or ours.min() == np.nanmin(scores)
        elif it.type == "difference":
            assert abs(it.figures[0]["difference"]) >= 0.5 * np.nanstd(columns)
        elif it.type == "correlation":
            r = np.corrcoef(columns[:, ~np.isnan(columns).any(axis=0)])[0, 1]
            assert (it.figures[0]["r"], abs(r) >= 0.4) == (pytest.approx(r), True)


def test_no_two_people_share_a_pseudonym():
    assert len({pseudonym(7, number) for number in range(1, 700)}) == 699


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (
            review("frozen", pool_from=["explor"]),
            "no earlier task 'explor'. Did you mean 'explore'",
        ),
        (review("frozen", pool_from=[]), "a frozen pool needs `pool_from`"),
        (review("live", pool_from=["review"]), "name earlier tasks only"),
        (review("live", pool_from=["try"]), "'try' is practice"),
        (review("live", corpus="other"), "'explore' works on another corpus"),
        (review("live", review=None), "add `review: full` or `review: list`"),
        (review(None), "add `pool: frozen` or `pool: live`"),
        (review("live", weights={"tag": 0}), "at least one similarity"),
        (review("live", templates={"rank": SPREAD}), "'rank' is a built-in"),
        (review("live", templates={"x": SPREAD | {"text": "{mean.__class__}"}}), "names no figure"),
        (review("live", templates={"x": SPREAD | {"text": "{r}"}}), r"dimensions: \[2, 2\]"),
    ],
)
def test_a_mistake_in_the_study_file_is_named(tmp_path, step, cause):
    corpora = {name: {"path": str(FRUIT)} for name in ("data", "other")}
    design = study(
        "wrong", task("try") | {"practice": True}, task("explore"), step, corpora=corpora
    )
    with pytest.raises(InputError, match=cause):
        read_design(studies.write(tmp_path, design))
