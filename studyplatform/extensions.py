"""All that another package may import. docs/extending.md says what is promised of each name."""

from experiments.apparatus.base import (
    PICTURE_URL,
    Apparatus,
    BaseSettings,
    CallError,
    Phase,
    Player,
    Record,
    Settings,
)
from experiments.apparatus.reporting import Declared, ReportSettings, report_of
from experiments.corpus.documents import Pages, ShortDocuments
from experiments.design.durations import Duration
from experiments.outside_measures import Event, FinishedTrial, Measure
from experiments.products import (
    Answer,
    Categorisation,
    Category,
    Composition,
    Element,
    Insights,
    Report,
    SortedDocument,
    Trail,
)

__all__ = [
    "PICTURE_URL",
    "Answer",
    "Apparatus",
    "BaseSettings",
    "CallError",
    "Categorisation",
    "Category",
    "Composition",
    "Declared",
    "Duration",
    "Element",
    "Event",
    "FinishedTrial",
    "Insights",
    "Measure",
    "Pages",
    "Phase",
    "Player",
    "Record",
    "Report",
    "ReportSettings",
    "Settings",
    "ShortDocuments",
    "SortedDocument",
    "Trail",
    "report_of",
]
