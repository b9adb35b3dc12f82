"""What a corpus of data tables holds."""

from typing import Literal

from experiments.corpus.documents import Content, Frozen


class Dataset(Frozen):
    """`items` names the rows, no two alike. Every column has a value for each of them."""

    id: str
    items: tuple[str, ...]
    dimensions: dict[str, tuple[float | None, ...]]
    categories: dict[str, tuple[str, ...]] = {}


class EarlierInsight(Frozen):
    """An imported insight. Its table may be one that the corpus lacks.

    `author` counts from 1, `at` is in milliseconds since 1970, and `evidence` has others' `id`s.
    """

    id: int
    author: int
    at: float
    type: str
    table: str
    dimensions: tuple[str, ...]
    items: tuple[str, ...]
    tags: tuple[str, ...]
    hypothesis: str
    note: str
    evidence: tuple[int, ...]


class Datasets(Content):
    kind: Literal["tables"] = "tables"
    documents: tuple[Dataset, ...]
    insights: tuple[EarlierInsight, ...] = ()
