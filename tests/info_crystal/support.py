"""Sets read straight from vispubdata's CSV, and queries in the form that a browser logs."""

import re
from functools import cache

from experiments.apparatus.registry import apparatus_class
from tests.faceted import support


@cache
def papers(shared_data):
    return {row["DOI"]: row for row in support.papers(shared_data)}


def having(shared_data, column, pattern):
    """The DOIs of the papers with those whole words in that column."""
    wanted = re.compile(rf"(?<![^\W_])(?:{pattern})(?![^\W_])", re.I)
    return {doi for doi, row in papers(shared_data).items() if wanted.search(row[column])}


def contents(sets):
    """The members of each icon, by its number."""
    everything = set().union(*sets)
    return {
        icon: {
            it for it in everything if all((it in s) == icon >> i & 1 for i, s in enumerate(sets))
        }
        for icon in range(1, 2 ** len(sets))
    }


def criterion(text, field="abstract", match="exact"):
    return {"kind": "criterion", "text": text, "field": field, "match": match}


def crystal(inputs, **keys):
    return {"kind": "crystal", "inputs": list(inputs), "weights": [1] * len(inputs)} | keys


def flat(criteria, **keys):
    leaves = {f"t{n}": leaf for n, leaf in enumerate(criteria, 1)}
    return leaves | {"c1": crystal(leaves, **keys)}


class Searcher:
    """The apparatus, asked as the runtime asks it."""

    def __init__(self, corpus, target="abstract:=volume", **settings):
        kind = apparatus_class("info_crystal")
        settings |= {"corpus": "papers", "prompt": "Find them.", "target": target}
        self.apparatus = kind(kind.settings_model.model_validate(settings), corpus, 1)
        self.index = corpus.index

    def evaluate(self, nodes, top="c1", **args):
        return self.apparatus.calls()["evaluate"]({"nodes": nodes, "top": top, "open": top} | args)

    def answer(self, nodes, top="c1", **state):
        state |= {"nodes": nodes, "place": {"top": top}}
        return self.apparatus.product(state, {"search": 1}, 1)

    def submitted(self, nodes, top="c1"):
        answer = self.answer(nodes, top)
        return {*answer.found, *answer.wrong}
