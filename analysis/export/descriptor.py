"""`datapackage.json`, which describes an export to programs, and the checksums of its files."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from analysis.export.table import Table

DESCRIPTOR = "datapackage.json"
CHECKSUMS = "SHA256SUMS"
# The key under which a descriptor holds our own facts. It also tells our exports from others'.
OURS = "studyplatform"


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def seal(
    folder: Path, facts: dict[str, Any], tables: Sequence[Table[Any]], others: Iterable[str]
) -> None:
    """Write the descriptor and the checksums, once every other file is written."""
    of_tables = {table.file: digest(folder / table.file) for table in tables}
    of_others = {name: digest(folder / name) for name in others}
    descriptor = {
        "profile": "tabular-data-package",
        **facts,
        OURS: {**facts[OURS], "files": of_others},
        "resources": [_resource(table, folder, of_tables[table.file]) for table in tables],
    }
    text = json.dumps(descriptor, indent=2, ensure_ascii=False)
    (folder / DESCRIPTOR).write_bytes(f"{text}\n".encode())
    sums = of_tables | of_others | {DESCRIPTOR: digest(folder / DESCRIPTOR)}
    (folder / CHECKSUMS).write_bytes("".join(f"{sums[n]}  {n}\n" for n in sorted(sums)).encode())


def _resource(table: Table[Any], folder: Path, sha256: str) -> dict[str, object]:
    fields = [
        {"name": column.name, "type": column.type, "description": column.description}
        | ({"constraints": {"enum": list(column.levels)}} if column.levels else {})
        for column in table.columns
    ]
    schema = {"fields": fields, "missingValues": [""]}
    return {
        "profile": "tabular-data-resource",
        "name": table.name,
        "path": table.file,
        "description": table.description,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "bytes": (folder / table.file).stat().st_size,
        "hash": f"sha256:{sha256}",
        "schema": {**schema, "primaryKey": table.key} if table.key else schema,
    }
