"""Turns what a browser or a file claims of an insight into one that is true of the table."""

import json
from collections.abc import Container, Iterable, Mapping
from typing import Any

from experiments.apparatus.base import Record
from experiments.apparatus.insights.figures import figures_of
from experiments.apparatus.insights.templates import HYPOTHESIS
from experiments.apparatus.states import as_object
from experiments.corpus.datasets.content import Dataset
from experiments.products import Insight

MOST_TAGS = 12
_LONGEST_VIEW = 100_000
_DAY = 86_400_000


class Checker:
    def __init__(self, tables: Iterable[Dataset], templates: Mapping[str, Record]) -> None:
        self.tables = {table.id: table for table in tables}
        self._templates = templates
        self._rows = {
            name: {item: row for row, item in enumerate(table.items)}
            for name, table in self.tables.items()
        }

    def insight(self, id: str, claim: Record, known: Container[str]) -> Insight | None:
        """None unless it fits its template. `known` has the ids that may stand as evidence."""
        own = words_of(claim) | {"id": id, "type": claim.get("type")}
        if claim.get("type") == HYPOTHESIS:
            evidence = [it for it in names(claim.get("evidence")) if it in known and it != id]
            view = as_object(claim.get("view"))
            view = view if len(json.dumps(view)) <= _LONGEST_VIEW else {}
            return (
                Insight(**own, evidence=tuple(evidence), view=view) if own["hypothesis"] else None
            )
        template = self._templates.get(str(claim.get("type")))
        table = self.tables.get(str(claim.get("table")))
        dimensions, items = names(claim.get("dimensions")), names(claim.get("items"))
        if not (template and table and isinstance(claim["table"], str)):
            return None
        rows = self._rows[table.id]
        if not (set(dimensions) <= table.dimensions.keys() and set(items) <= rows.keys()):
            return None
        columns = [table.dimensions[name] for name in dimensions]
        figures = figures_of(template, columns, [rows[item] for item in items])
        if figures is None or not isinstance(claim["type"], str):
            return None
        return Insight(
            **own, table=table.id, dimensions=dimensions, items=items, figures=tuple(figures)
        )


def words_of(claim: Record) -> dict[str, Any]:
    """The parts of an insight that are its author's to say."""
    tags = {tag.casefold(): tag for it in names(claim.get("tags")) if (tag := _line(it, 40))}
    note = claim.get("note")
    return {
        "t": min(max(number(claim.get("t")), 0), _DAY),
        "tags": tuple(tags.values())[:MOST_TAGS],
        "hypothesis": _line(claim.get("hypothesis"), 200),
        "note": note.strip()[:2000] if isinstance(note, str) else "",
    }


def names(value: object) -> tuple[str, ...]:
    listed = value if isinstance(value, list | tuple) else ()
    return tuple(dict.fromkeys(it for it in listed if isinstance(it, str)))


def number(value: object) -> float:
    return float(value) if isinstance(value, int | float) and abs(value) < 1e15 else 0


def _line(value: object, longest: int) -> str:
    return " ".join(value.split())[:longest] if isinstance(value, str) else ""
