"""Which clippings are shown, in what order. It depends on the question, never on the condition."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from experiments.apparatus.composition.material import Material
from experiments.apparatus.composition.sizes import fits

KINDS = ("image", "text")

# Pages have far fewer images than sentences, so images are sought further afield.
_LEAST_RELEVANCE = {"image": 0.06, "text": 0.08}
_BEST_MATCHES = 20
# Each clipping that a query takes from a page marks down the rest, so that many pages are seen.
_SAME_PAGE = 0.9
_NEAR_DUPLICATE = 0.8
# Interest chooses among this many times the stream's length.
_RESERVE = 3
_TERM_INTEREST = 0.25


class Stream:
    """At most `length` clippings, by number. `found` counts what each query could show."""

    def __init__(
        self, material: Material, queries: Sequence[str], length: int, image_share: float
    ) -> None:
        self._material = material
        rankings = [rank(material, query) for query in queries]
        self.found = {query: len(ranked) for query, ranked in zip(queries, rankings, strict=True)}
        self._queues = {kind: self._queue(rankings, kind, _RESERVE * length) for kind in KINDS}
        self.kinds = mix(len(self._queues["image"]), len(self._queues["text"]), length, image_share)
        self.order = _deal(self.kinds, self._queues)

    def following(
        self,
        shown: int,
        count: int,
        seen: Collection[int],
        clippings: Mapping[int, float],
        stems: Mapping[str, float],
    ) -> list[int]:
        """Re-rank what is unseen by interest in clippings and stems. The mix of kinds stays."""
        queues = {
            kind: [n for n in self._by_interest(queue, clippings, stems) if n not in seen]
            for kind, queue in self._queues.items()
        }
        return _deal(self.kinds[shown : shown + count], queues)

    def _by_interest(
        self, queue: list[int], clippings: Mapping[int, float], stems: Mapping[str, float]
    ) -> list[int]:
        """An interest of 1 in an identical clipping is worth the whole length of the queue."""
        priority = -np.arange(len(queue)) / max(len(queue), 1)
        if clippings and queue:
            related = self._material.similarity.between(queue, list(clippings))
            priority += related @ np.array(list(clippings.values()))
        if stems:
            levels = [sum(stems.get(stem, 0) for stem in self._stems[n]) for n in queue]
            priority += _TERM_INTEREST * np.array(levels)
        return [queue[index] for index in np.argsort(-priority, kind="stable")]

    @cached_property
    def _stems(self) -> dict[int, list[str]]:
        material = self._material
        return {
            number: list(material.keywords(material.clippings[number]))
            for queue in self._queues.values()
            for number in queue
        }

    def _queue(self, rankings: list[list[int]], kind: str, most: int) -> list[int]:
        clippings = self._material.clippings
        of_kind = [[n for n in ranked if clippings[n].kind == kind] for ranked in rankings]
        return _distinct(self._material, list(islice(take_turns(of_kind), 2 * most)))[:most]


def rank(material: Material, query: str) -> list[int]:
    """Order the clippings that a query finds, best first.

    Half of relevance is the clipping's similarity to the query. The other half is its page's mean
    similarity to the query's best matches, which finds what is on the subject in other words.
    Each is a share of the best.
    """
    if not material.clippings or not (own := material.similarity.to_text(query)).any():
        return []
    _, pages = np.unique([c.document for c in material.clippings], return_inverse=True)
    best = np.argsort(-own, kind="stable")[:_BEST_MATCHES]
    alike = material.similarity.between(range(len(own)), best.tolist()) @ own[best]
    of_page = (np.bincount(pages, alike) / np.bincount(pages))[pages]
    relevance = (own / own.max() + of_page / of_page.max()) / 2
    taken: Counter[tuple[str, str]] = Counter()
    scores: dict[int, float] = {}
    for number in np.argsort(-relevance, kind="stable").tolist():
        clipping = material.clippings[number]
        if relevance[number] >= _LEAST_RELEVANCE[clipping.kind] and fits(clipping):
            scores[number] = (
                relevance[number] * _SAME_PAGE ** taken[clipping.document, clipping.kind]
            )
            taken[clipping.document, clipping.kind] += 1
    return sorted(scores, key=lambda number: -scores[number])


def take_turns(rankings: Sequence[Sequence[int]]) -> Iterator[int]:
    """Each ranking in turn gives its best that none has given yet, until all are spent."""
    given: set[int] = set()
    waiting = [iter(ranking) for ranking in rankings]
    while waiting:
        ranking = waiting.pop(0)
        if (number := next((n for n in ranking if n not in given), None)) is not None:
            given.add(number)
            waiting.append(ranking)
            yield number


def mix(images: int, texts: int, length: int, image_share: float) -> list[str]:
    """Spread images evenly through the stream. Where one kind is scarce, the other fills in."""
    images, texts = images if image_share > 0 else 0, texts if image_share < 1 else 0
    length = min(length, images + texts)
    images = min(images, max(round(length * image_share), length - texts))
    return ["image" if (n * images) % length < images else "text" for n in range(length)]


def _deal(kinds: Sequence[str], queues: Mapping[str, Sequence[int]]) -> list[int]:
    decks = {kind: iter(queue) for kind, queue in queues.items()}
    dealt = (next(decks[kind], None) for kind in kinds)
    return [number for number in dealt if number is not None]


def _distinct(material: Material, numbers: list[int]) -> list[int]:
    """Drop each picture that came before, and each sentence that is nearly an earlier one."""
    kept: list[int] = []
    pictures: set[str] = set()
    repeats = np.zeros(len(numbers), dtype=bool)
    for start in range(0, len(numbers), 256):
        block = numbers[start : start + 256]
        alike = material.similarity.between(block, numbers) >= _NEAR_DUPLICATE
        for index, number in enumerate(block):
            if picture := material.clippings[number].picture:
                if picture.file not in pictures:
                    pictures.add(picture.file)
                    kept.append(number)
            elif not repeats[start + index]:
                repeats |= alike[index]
                kept.append(number)
    return kept
