"""The browser's algorithms, against cases worked by hand and against SciPy."""

import json
import random
from itertools import combinations, permutations
from math import hypot, sqrt

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from experiments.corpus.datasets.content import Dataset, Datasets
from tests.insights.designs import WORKED, claim
from tests.insights.test_product import apparatus

NAMES = ["data", "dimension", "item", "type", "hypothesis", "tag", "author"]
ITEMS = ["Apple", "Berry", "Cherry", "Date", "Elder"]
SCENE = """async ([config, state]) => {
    const { Scene } = await import("/static/apparatus/insights/scene.js");
    const { SIMILARITIES, pair } = await import("/static/apparatus/insights/similarity.js");
    const scene = Object.assign(new Scene(config), { state });
    const { insights } = scene.collection;
    const square = (values) =>
        insights.map((_, i) => insights.map((_, j) => (i === j ? 1 : values[pair(i, j)])));
    const of = (name) => square(scene.similarities.of(name, scene.importance));
    return JSON.stringify({
        ...Object.fromEntries(SIMILARITIES.map((name) => [name, of(name)])),
        correlation: square(scene.similarities.correlation(scene.weights, scene.importance)),
        figures: insights.map((it) => it.figures),
        clusters: scene.field.clusters,
        particles: scene.field.particles.map(({ id, x, y }) => ({ id, x, y })),
    });
}"""


def scene(tab, claims, corpus=None, **state):
    pool = [{"id": f"p.{n}", "at": n, "author": "AA"} | it for n, it in enumerate(claims)]
    return json.loads(
        tab.evaluate(SCENE, [apparatus(corpus, review="full").config(1) | {"pool": pool}, state])
    )


def tables(**dimensions):
    items = ITEMS if len(next(iter(dimensions.values()))) == 5 else list(map(str, range(60)))
    return Datasets(
        documents=[Dataset(id=it, items=items, dimensions=dimensions) for it in ("fruit", "other")]
    )


def test_the_browser_works_out_the_same_figures(tab):
    made = {f"me.{n}": it | {"t": n} for n, (it, _) in enumerate(WORKED)}
    found = scene(tab, [], insights=made)["figures"]
    assert found == [[pytest.approx(it) for it in figures or ()] for _, figures in WORKED]


def test_each_similarity_matches_a_case_worked_by_hand(tab):
    claims = [
        claim("cluster", "weight flat", "Apple Berry", tags=["a", "b"], hypothesis="H"),
        claim("cluster", "weight", "Berry Cherry Elder", tags=["A"], author="BB"),
        claim("outlier", "weight", "Apple", tags=["b", "c"]),
        claim("rank", "flat", "Apple", table="other", hypothesis="h", author="BB"),
    ]
    corpus = tables(weight=[1, 2, 3, 4, 10], flat=[7] * 5)
    found = scene(tab, claims, corpus, weights={"tag": 0.6, "type": 0.2})
    step = 1 / sqrt(12.5)  # One unit of weight, in standard deviations. The constant is left out.
    rare, usual = (
        1,
        np.log2(4 / 3),
    )  # The weights of keywords in two, and in three, insights of four.
    apple_berry = hypot(usual, 1)
    expected = {
        # Berry takes Berry and Apple takes Elder, which is at most 1 away; Cherry is near Berry.
        "data": [1 - (0 + 1 + step) / 3, 1 - step / 2, 0],
        "dimension": [
            usual / hypot(usual, rare),
            usual / hypot(usual, rare),
            1 / hypot(usual, rare),
        ],
        "item": [1 / (apple_berry * sqrt(1 + 4 + 4)), usual / apple_berry, usual / apple_berry],
        "type": [1, 0, 0],
        "hypothesis": [0, 0, 1],
        "tag": [1 / sqrt(2), 1 / sqrt(2 * 5), 0],
        "author": [0, 1, 0],
        "correlation": [0.75 / sqrt(2) + 0.25, 0.75 / sqrt(10), 0],
    }
    for name, values in expected.items():
        assert found[name][0][1:] == pytest.approx(values, abs=1e-6), name
    weighty = scene(tab, claims, corpus, importance={"tag:p.0/0": 2, "item:apple": 0})
    assert weighty["tag"][0][1:3] == pytest.approx([2 / sqrt(5), 1 / 5])
    assert weighty["item"][0][1:] == pytest.approx([1 / 3, 0, 0])


def test_a_hypothesis_joins_its_evidence(tab):
    claims = [claim("rank", "weight", it) for it in ITEMS[:3]]
    claims.append({"type": "hypothesis", "hypothesis": "H", "evidence": ["p.0", "p.2", "gone.1"]})
    assert scene(tab, claims)["hypothesis"][0] == [1, 0, 1, 1]


@pytest.fixture(scope="module")
def drawn():
    """Sixty random insights on a table with missing values. Some have more than 32 items."""
    chance = random.Random(3)
    corpus = tables(
        **{
            it: [
                chance.choice([None, *(chance.random() ** 4 for _ in range(9))]) for _ in range(60)
            ]
            for it in "xyz"
        }
    )
    return corpus, [
        {
            "type": chance.choice(["cluster", "rank"]),
            "table": chance.choice(["fruit"] * 5 + ["other"]),
            "dimensions": chance.sample("xyz", chance.randint(1, 2)),
            "items": chance.sample(
                corpus.documents[0].items, chance.choice([0, 1, 2, 3, 4, 4, 5, 40, 50])
            ),
            "tags": chance.sample("abcdef", chance.randint(0, 3)),
            "hypothesis": chance.choice(["", "H", "I"]),
            "author": chance.choice("ABCDEFG"),
        }
        for _ in range(60)
    ]


def test_similarities_are_symmetric_and_within_0_to_1(tab, drawn):
    corpus, claims = drawn
    forward, backward = scene(tab, claims, corpus), scene(tab, claims[::-1], corpus)
    for name in NAMES:
        values = np.array(forward[name], float)
        assert 0 == values.min() < values[~np.eye(60, dtype=bool)].max() <= 1, name
        assert values == pytest.approx(np.array(backward[name])[::-1, ::-1].T, abs=1e-6), name


def test_the_matching_is_the_cheapest_of_all(tab, drawn):
    corpus, claims = drawn
    values = np.array(list(corpus.documents[0].dimensions.values()), float).T
    scaled = np.ma.masked_invalid(values / np.nanstd(values, axis=0, ddof=1))
    apart = np.minimum(abs(scaled[:, None] - scaled).mean(axis=2).filled(1), 1) * (1 - np.eye(60))
    found = scene(tab, claims, corpus)["data"]
    small = {
        n: list(map(int, it["items"]))
        for n, it in enumerate(claims)
        if 0 < len(it["items"]) < 6 and it["table"] == "fruit"
    }
    assert len(small) > 20
    for i, j in combinations(small, 2):
        few, many = sorted((small[i], small[j]), key=len)
        cost = min(
            apart[few, list(taken)].sum()
            + sum(apart[few, it].min() for it in many if it not in taken)
            for taken in permutations(many, len(few))
        )
        assert found[i][j] == pytest.approx(1 - cost / len(many), abs=1e-5)


def members(found):
    return {frozenset(int(id[2:]) for id in it["ids"]) for it in found["clusters"]}


def parts(labels):
    groups = {frozenset(n for n, it in enumerate(labels) if it == label) for label in labels}
    return {it for it in groups if len(it) > 1}


@pytest.mark.parametrize("threshold", [0.05, 0.95])
def test_with_all_weight_on_author_the_groups_are_the_authors(tab, drawn, threshold):
    corpus, claims = drawn
    found = scene(tab, claims, corpus, weights={"author": 1}, threshold=threshold)
    assert members(found) == parts([it["author"] for it in claims])


@pytest.mark.parametrize("threshold", [0.45, 0.65])
def test_groups_are_scipys_average_linkage_and_nothing_overlaps(tab, drawn, threshold):
    corpus, claims = drawn
    found = scene(tab, claims, corpus, weights=dict.fromkeys(NAMES, 1), threshold=threshold)
    tree = linkage(squareform(1 - np.array(found["correlation"])), "average")
    assert members(found) == parts(fcluster(tree, threshold, "distance").tolist())
    assert len(found["clusters"]) > 3
    particles = found["particles"]
    assert min(hypot(a["x"] - b["x"], a["y"] - b["y"]) for a, b in combinations(particles, 2)) > 16
    for disc in found["clusters"]:
        top, reach = disc["y"] - disc["radius"], disc["label"] / 2
        assert min(top - 32, disc["x"] - reach, 806 - disc["x"] - reach) >= -3
        assert not any(
            abs(it["x"] - disc["x"]) < reach and top - 32 < it["y"] < top for it in particles
        )


def test_the_alignment_follows_the_five_steps(tab):
    def regions(**rows):
        return [
            {"key": key, "height": len(it), "rows": [{"key": row} for row in it]}
            for key, it in rows.items()
        ]

    left = regions(L2="wxyz", P="abcde", L1="v", Q="fg")
    right = regions(R2="klmnop", P="ec", R1="qr", Q="hig", R3="s")
    script = """async (both) =>
        (await import("/static/apparatus/insights/alignment.js")).align(...both)"""
    # Q differs by 1 and P by 3, so Q is first, and L1 evens it out at 3. After P it is 8 against
    # 5, which R3 and then R1 make up. L2 and R2 are left over. Shared rows lead, in one order.
    assert tab.evaluate(script, [left, right]) == [
        regions(Q="gf", L1="v", P="ceabd", L2="wxyz"),
        regions(Q="ghi", P="ce", R3="s", R1="qr", R2="klmnop"),
    ]
    # A region that would overshoot by as much as the gap stays in its queue.
    left, right = regions(P="ab", Q="cd"), regions(R="wx", P="a", Q="c")
    assert [it["key"] for it in tab.evaluate(script, [left, right])[1]] == ["P", "Q", "R"]
