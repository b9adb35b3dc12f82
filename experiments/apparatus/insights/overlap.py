"""How much of an insight others have said already."""

from collections.abc import Iterable

from experiments.apparatus.base import Record


def novelty(ours: Record, theirs: Iterable[Record]) -> float:
    """1 less its greatest overlap with one of theirs on the same table."""
    return 1 - max((_overlap(ours, it) for it in theirs if it["table"] == ours["table"]), default=0)


def _overlap(a: Record, b: Record) -> float:
    """The mean of: whether the type is the same, and how alike the dimensions and items are."""
    alike = (
        _jaccard(set(a.get(part, ())), set(b.get(part, ()))) for part in ("dimensions", "items")
    )
    return float(((a["type"] == b["type"]) + sum(alike)) / 3)


def _jaccard(a: set[str], b: set[str]) -> float:
    return len(a & b) / len(a | b) if a or b else 1
