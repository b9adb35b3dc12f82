"""Which documents each trial shows. No two samples of a study share a text."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from experiments.apparatus.base import PlannedTrial
from experiments.apparatus.document_map.settings import MOST_DOCUMENTS
from experiments.corpus.documents import ShortDocuments
from experiments.corpus.short import fingerprint
from experiments.errors import InputError
from experiments.seeds import derive


class _Sample(NamedTuple):
    """Trials that are alike in these show the same documents, whatever their condition.

    `turn` counts one person's trials that are alike in the rest. Conditions take each turn
    equally often, so that no sample belongs to one display.
    """

    corpus: str
    task: str
    paired: tuple[str, ...]
    turn: int


def draw_samples(trials: Sequence[PlannedTrial], seed: int) -> list[list[str]]:
    """The ids of each trial's documents, in a seeded order that says nothing about them."""
    turns: Counter[tuple[object, ...]] = Counter()
    samples = []
    sizes: dict[_Sample, int] = {}
    for trial in trials:
        alike = trial.settings.corpus, trial.task, trial.paired
        turns[trial.sequence, alike] += 1
        samples.append(sample := _Sample(*alike, turns[trial.sequence, alike]))
        sizes[sample] = max(sizes.get(sample, 0), _size(trial))
    drawn = _deal(sizes, {trial.settings.corpus: trial.corpus for trial in trials}, seed)
    return [drawn[sample][: _size(trial)] for trial, sample in zip(trials, samples, strict=True)]


def _size(trial: PlannedTrial) -> int:
    held = len(trial.corpus.documents)
    size: int = trial.settings.documents or held
    place = f"task {trial.task!r}: the corpus {trial.settings.corpus!r} has {held:,} documents"
    if size > held:
        raise InputError(f"{place}, but `documents` is {size}. Lower it, or add documents.")
    if size > MOST_DOCUMENTS:
        raise InputError(f"{place}, and a map shows at most {MOST_DOCUMENTS}. Set `documents`.")
    return size


def _deal(
    sizes: dict[_Sample, int], corpora: dict[str, ShortDocuments], seed: int
) -> dict[_Sample, list[str]]:
    decks = {name: _shuffled(corpus, seed) for name, corpus in corpora.items()}
    taken: set[str] = set()
    drawn = {}
    # A small corpus goes first, as a larger one that contains it has others to choose from.
    for sample in sorted(sizes, key=lambda sample: (len(decks[sample.corpus]), sample)):
        deck, size = decks[sample.corpus], sizes[sample]
        free = [text for text in deck if text not in taken][:size]
        if len(free) < size:
            raise InputError(
                f"task {sample.task!r}: the corpus {sample.corpus!r} has {len(deck):,} documents, "
                f"of which other maps take {len(deck) - len(free):,}; this one needs {size} more. "
                "Samples are disjoint, so that nobody sorts a document twice. Set `documents` "
                "lower, or add documents."
            )
        taken.update(free)
        drawn[sample] = [deck[text] for text in free]
    return drawn


def _shuffled(corpus: ShortDocuments, seed: int) -> dict[str, str]:
    """Ids by fingerprint. The order depends on the texts, and not on how their file is sorted."""
    ids = {fingerprint(document.text): document.id for document in corpus.documents}
    return {text: ids[text] for text in sorted(ids, key=lambda text: derive(seed, "sample", text))}
