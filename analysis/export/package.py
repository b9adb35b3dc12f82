"""Writes every table into a folder, with the `datapackage.json` that describes them."""

import csv
import hashlib
import json
from collections.abc import Callable, Sequence
from pathlib import Path

from django.utils import timezone

from analysis.export.cells import ESCAPING, cell
from analysis.export.logs import EVENTS, LAYOUTS
from analysis.export.people import PARTICIPANTS, RESPONSES
from analysis.export.products import CATEGORIES, ELEMENTS
from analysis.export.statistics import TESTS
from analysis.export.table import Table
from analysis.export.trials import trials_table
from analysis.report.wording import SIMULATED
from analysis.sample import Sample
from experiments.models import Cohort, Study, Version

DESCRIPTOR = "datapackage.json"
# The key under which a descriptor holds our own facts. It also tells our exports from others'.
OURS = "studyplatform"


def write_package(
    study: Study,
    cohort: str,
    samples: Sequence[Sample],
    folder: Path,
    progress: Callable[[int, int], None],
) -> dict[str, int]:
    """Write analysed samples of one cohort, and return the number of rows in each file."""
    assert study.current is not None
    versions = [sample.version for sample in samples] or [study.current]
    trials = trials_table([version.design for version in versions])
    tables = [PARTICIPANTS, trials, ELEMENTS, CATEGORIES, RESPONSES, EVENTS, LAYOUTS, TESTS]
    counts = {}
    for done, table in enumerate(tables):
        progress(done, len(tables))
        counts[table.file] = _write_table(table, samples, folder / table.file)
    simulated = cohort == Cohort.SIMULATED
    descriptor = {
        "profile": "tabular-data-package",
        "name": study.slug + ("-simulated" if simulated else ""),
        "title": versions[-1].design.title + (" (simulated)" if simulated else ""),
        "description": f"{SIMULATED} {ESCAPING}" if simulated else ESCAPING,
        "created": cell(timezone.now()),
        OURS: {"cohort": cohort, "versions": [_version(version) for version in versions]},
        "resources": [_resource(table, folder / table.file) for table in tables],
    }
    text = json.dumps(descriptor, indent=2, ensure_ascii=False)
    (folder / DESCRIPTOR).write_text(text + "\n", encoding="utf-8")
    return counts


def _write_table(table: Table, samples: Sequence[Sample], path: Path) -> int:
    count = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.name for column in table.columns)
        for sample in samples:
            for row in table.rows(sample):
                writer.writerow(map(cell, row))
                count += 1
    return count


def _version(version: Version) -> dict[str, object]:
    return {"version": version.number, "hash": version.hash, "sequences": version.sequences}


def _resource(table: Table, path: Path) -> dict[str, object]:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    schema = {"fields": [column._asdict() for column in table.columns], "missingValues": [""]}
    return {
        "profile": "tabular-data-resource",
        "name": table.name,
        "path": table.file,
        "description": table.description,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "bytes": path.stat().st_size,
        "hash": f"sha256:{digest}",
        "schema": {**schema, "primaryKey": table.key} if table.key else schema,
    }
