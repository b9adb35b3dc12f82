"""Small studies on fruit.csv, which has five rows, and insights that are worked by hand."""

from math import sqrt
from pathlib import Path

from tests import studies

FRUIT = Path(__file__).with_name("fruit.csv")
SPREAD = {"label": "Spread", "text": "<b>{dimension}</b>: {median}, {sd}, {ratio}", "items": [2, 9]}


def claim(type, dimensions, items="", **more):
    about = {"table": "fruit", "dimensions": dimensions.split(), "items": items.split()}
    return {"type": type, **about, **more}


# Each claim with its figures, or None where it does not fit.
WORKED = [
    (
        claim("cluster", "weight sugar", "Apple Berry Elder"),
        [{"mean": 13 / 3, "min": 1, "max": 10}, {"mean": 3, "min": 2, "max": 4}],
    ),
    (
        claim("outlier", "weight", "Elder"),
        [{"z": 7.5 / sqrt(5 / 3), "mean": 10, "others_mean": 2.5}],
    ),
    (
        claim("rank", "sugar", "Cherry Date"),
        [{"rank": 1, "last_rank": 2, "of": 4, "min": 4, "max": 5}],
    ),
    (claim("correlation", "weight sugar"), [{"r": 3.5 / sqrt(5 * 4.75), "n": 4}]),
    (
        claim("difference", "weight", "Elder Apple"),
        [{"difference": 9, "mean": 10, "others_mean": 1}],
    ),
    (
        claim("difference", "weight", "Apple Berry Cherry"),
        [{"difference": -5, "mean": 2, "others_mean": 7}],
    ),
    (claim("spread", "weight", "Apple Berry Cherry"), [{"median": 2, "sd": 1, "ratio": 2 / 7}]),
    (claim("spread", "sugar", "Cherry Elder"), [{"median": 5, "sd": None, "ratio": 1.5}]),
    (claim("cluster", "flat", "Apple Berry"), [{"mean": 7, "min": 7, "max": 7}]),
    (claim("correlation", "weight flat"), None),
    (claim("correlation", "weight sugar", "Apple Berry Elder"), None),
    (claim("outlier", "flat", "Apple"), None),
    (claim("outlier", "sugar", "Elder"), None),
    (claim("outlier", "weight", "Apple Berry"), None),
    (claim("difference", "weight", "Apple Berry Cherry Date Elder"), None),
]


def task(name, **settings):
    return {"task": "insights", "name": name, "settings": {"corpus": "data", **settings}}


def review(pool, **settings):
    return task("review", **{"review": "full", "pool": pool, "pool_from": ["explore"]} | settings)


def study(slug, *steps, path=FRUIT, **keys):
    return studies.study(
        slug, *steps, **{"corpora": {"data": {"path": str(path)}}, "factors": {}} | keys
    )


def two_part(slug, pool, **settings):
    explore = task("explore", templates={"spread": SPREAD})
    return study(slug, explore, studies.PAGE, review(pool, **settings))


def saved(source, *claims):
    """A state in which these are saved."""
    return {"insights": {f"{source}.{n}": it | {"t": n} for n, it in enumerate(claims, 1)}}
