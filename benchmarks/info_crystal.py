"""The time to fill a five-criterion crystal from a collection of 160,000 resources.

Usage: python -m benchmarks.info_crystal
"""

import random
import sys
from collections.abc import Callable

from benchmarks.facets import generate, queries, timed
from experiments.apparatus.base import Record
from experiments.apparatus.registry import apparatus_class

TARGET_MS = 100
CRITERIA = 5


def main() -> int:
    corpus, chance, kind = generate(), random.Random(1993), apparatus_class("info_crystal")
    settings = kind.settings_model.model_validate(
        {"corpus": "big", "prompt": "Why?", "target": "year:2000"}
    )
    kinds = queries(corpus.index, chance)

    def evaluate(args: Record) -> Record:
        """A new apparatus remembers no criterion."""
        found: Record = kind(settings, corpus, 1).calls()["evaluate"](args)
        assert not found["problems"], args
        return found

    def crystals(texts: Callable[[], list[str]], *, continuous: bool) -> Callable[[], Record]:
        def asked() -> Record:
            leaves = {f"t{n}": {"kind": "criterion", "text": it} for n, it in enumerate(texts())}
            crystal = {
                "kind": "crystal",
                "inputs": list(leaves),
                "weights": [chance.randint(-20, 20) / 20 for _ in leaves],
                "selected": chance.sample(range(1, 2**CRITERIA), chance.randrange(1, 2**CRITERIA)),
                "continuous": continuous,
            }
            return {
                "nodes": {**leaves, "c1": crystal},
                "top": "c1",
                "open": "c1",
                "dots": continuous,
            }

        return asked

    def words() -> list[str]:
        return [kinds["one to three words"]() for _ in range(CRITERIA)]

    def mixed() -> list[str]:
        return [make() for make in chance.sample(list(kinds.values()), CRITERIA)]

    print(f"{corpus.index.size:,} resources; {CRITERIA} criteria, searched afresh for each crystal")
    cases = {
        "one to three words each": crystals(words, continuous=False),
        "five different kinds of search": crystals(mixed, continuous=False),
        "words, in the continuous mode": crystals(words, continuous=True),
    }
    verdicts = [timed(name, evaluate, asked, TARGET_MS) for name, asked in cases.items()]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
