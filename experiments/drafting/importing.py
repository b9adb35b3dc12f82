"""Reading a draft's corpora, in a copy of their files out of which no reader can get."""

from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from experiments.corpora import store_corpus
from experiments.corpus.kinds import KINDS, recognise
from experiments.drafting import shelf
from experiments.drafting.checking import DraftFolder, path_of
from experiments.drafting.errands import Order
from experiments.errors import InputError
from experiments.jobs.queue import Progress
from experiments.models import Errand

_SAMPLES = 3
_MOST_COLUMNS = 200
_TABLE_OPTIONS = ("sheet", "encoding", "delimiter")


def import_order(folder: DraftFolder, name: str) -> Order | None:
    """None for a corpus that has no files in the draft."""
    origin = folder.origins[name]
    if not origin.files:
        return None
    return {
        "path": path_of(origin.source),
        "kind": folder.kinds.get(name),
        "options": origin.source.options(),
        "files": origin.files,
    }


def read_corpus(errand: Errand, order: Order, progress: Progress) -> None:
    options = order["options"]
    with shelf.workspace() as folder:
        shelf.fetch(shelf.from_json(order["files"]), folder)
        path = folder / order["path"]
        kind = order["kind"] or recognise(path, options)
        # Kept even if the reading fails, since the remedy is often to choose a column.
        errand.findings = {"kind": kind, "columns": _columns(path, options)}
        imported = KINDS[kind].read(path, lambda done, of: progress(done / max(of, 1)), options)
        errand.findings["notes"] = [_told(note, folder) for note in imported.notes]
        # The corpus's own list is that of whoever first imported the same content.
        errand.findings["skipped"] = [
            {"file": _told(entry.file, folder), "reason": _told(entry.reason, folder)}
            for entry in imported.skipped
        ]
        errand.corpus = store_corpus(imported)


def _told(text: str, folder: Path) -> str:
    return shelf.unplaced(text, folder).replace("\0", "")


def _sample(cell: str) -> str:
    return (cell if len(cell) <= 80 else f"{cell[:79]}…").replace("\0", "")


def _columns(path: Path, options: dict[str, Any]) -> list[dict[str, Any]]:
    """Each column of a table, with its commonest values."""
    from experiments.corpus.tables import TABLE_SUFFIXES, read_table

    if path.is_file() and path.suffix.lower() in (*TABLE_SUFFIXES, ".json"):
        with suppress(InputError):
            table = read_table(path, **{k: v for k, v in options.items() if k in _TABLE_OPTIONS})
            found = []
            for place, name in enumerate(table.columns[:_MOST_COLUMNS]):
                counts = Counter(filter(None, (row.cells[place] for row in table.rows)))
                values = [_sample(cell) for cell, _ in counts.most_common(_SAMPLES)]
                found.append({"name": name.replace("\0", ""), "values": values})
            return found
    return []
