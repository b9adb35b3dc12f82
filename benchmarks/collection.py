"""A generated collection of the size that Dörk et al. (2012) used, in made-up words."""

import hashlib
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from experiments.corpus import faceted
from experiments.corpus.faceted.building import build_index
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.records import SourceRecord

RESOURCES, PEOPLE, CONCEPTS = 160_000, 180_000, 20_000
WORDS, TITLE_WORDS, ABSTRACT_WORDS, REFERENCES = 100_000, 9, 150, 8
_COMMONEST = "the of and a to in for is we that on with this are by".split()  # noqa: SIM905
_ENDINGS = ("", "s", "ing", "ed")


def records(count: int = RESOURCES) -> list[SourceRecord]:
    """Words, people and concepts follow Zipf's law, and each person and concept occurs."""
    chance = np.random.default_rng(2012)
    syllables = ["".join(pair) for pair in product("bdfgklmnprstvz", "aeiou")]
    roots = ["".join(parts) + "n" for parts in product(syllables, repeat=3)]
    roots = [roots[number] for number in chance.permutation(len(roots))]
    made = [root + ending for ending in _ENDINGS for root in roots[: WORDS // len(_ENDINGS)]]
    words = np.array(_COMMONEST + made, object)

    def zipf(size: int, shape: tuple[int, int], flatness: float) -> NDArray[np.intp]:
        shares = np.cumsum(1 / (np.arange(size) + flatness))
        return np.searchsorted(shares / shares[-1], chance.random(shape))

    def assign(names: list[str], most: int, flatness: float) -> list[list[str]]:
        drawn = zipf(len(names), (count, most), flatness).tolist()
        return [
            [*names[row % len(names) :: count], *(names[id] for id in ids[: 1 + row % most])]
            for row, ids in enumerate(drawn)
        ]

    names = [f"{roots[-1 - n % 5000]} {roots[-6000 - n // 3]}".title() for n in range(PEOPLE)]
    terms = [f"{made[n % 2000]} {made[100 + n // 2]}" for n in range(CONCEPTS)]
    people, concepts = assign(names, 4, 100), assign(terms, 7, 3)
    titles = zipf(len(words), (count, TITLE_WORDS), 3)
    abstracts = zipf(len(words), (count, ABSTRACT_WORDS), 1.5)
    references = (chance.random((count, REFERENCES)) ** 2 * np.arange(count)[:, None]).astype(int)
    return [
        SourceRecord(
            title=" ".join(words[titles[row]]).capitalize(),
            id=f"G{row}",
            year=1970 + int(42 * (row / count) ** 0.5),
            people=people[row],
            concepts=concepts[row],
            venue=f"Journal of {made[row * row % 499]}",
            abstract=" ".join(words[abstracts[row]]),
            references=[f"G{other}" for other in references[row].tolist()],
        )
        for row in range(count)
    ]


def generate() -> Faceted:
    """Its index is kept in the temporary folder until the code that makes it changes."""
    makers = ("arrays", "building", "linking", "words")
    sources = [Path(__file__), *(Path(faceted.__file__).with_stem(name) for name in makers)]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    path = Path(tempfile.gettempdir()) / f"studyplatform-collection-{digest[:12]}.index"
    if not path.exists():
        print("Generating the collection, once...", file=sys.stderr)
        made, began = records(), time.process_time()
        packed = build_index(made).packed
        print(f"Built its index in {time.process_time() - began:.0f} s.", file=sys.stderr)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
            file.write(packed)
        Path(file.name).replace(path)
    with path.open("rb") as stored:
        return Faceted.load(stored)
