"""Reads a faceted corpus from a file, or from a folder of files in any mix of formats."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from experiments.corpus.documents import Imported, first_reasons
from experiments.corpus.faceted import formats
from experiments.corpus.faceted.building import build_index
from experiments.corpus.faceted.cleaning import Harvest
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.tabular import Columns, named_columns, read_rows, usual_columns
from experiments.corpus.grids import is_workbook
from experiments.corpus.selecting import Where, rows_where
from experiments.corpus.tables import read_table
from experiments.corpus.text import read_bytes
from experiments.errors import InputError


def read_faceted(
    path: Path,
    progress: Callable[[int, int], None] | None = None,
    *,
    encoding: str | None = None,
    **for_tables: Any,
) -> Imported[Faceted]:
    """`for_tables` are `columns`, `separator`, `where`, `sheet` and `delimiter`."""
    harvest = Harvest()
    for file in formats.files_of(path):
        name = file.relative_to(path).as_posix() if path.is_dir() else path.name
        try:
            _read_file(file, name, encoding, for_tables, harvest)
        except InputError as error:
            if file == path:
                raise
            harvest.skip(name, str(error))
    if not harvest.records:
        causes = first_reasons(harvest.skipped)
        raise InputError(f"{path}: there is no record with a title. Check the file.{causes}")
    index = build_index(harvest.records, progress or (lambda done, total: None))
    notes = (*harvest.notes, *_summary(harvest, index))
    counts = {
        "people": len(index.people),
        "concepts": len(index.concepts),
        "references_resolved": index.resolved,
        "references_outside": index.outside,
    }
    return Imported(Faceted.of(index), {}, tuple(harvest.skipped), notes, counts)


def _read_file(
    file: Path, name: str, encoding: str | None, for_tables: dict[str, Any], harvest: Harvest
) -> None:
    data = read_bytes(file)
    decoded = None if is_workbook(data) else formats.text_of(data, name, encoding)
    if decoded is None or (format := formats.format_of(decoded.text)) is None:
        header = None
        with suppress(InputError):  # The table reader says what is wrong.
            header = formats.catalogue_header(data, decoded.text if decoded else "")
        _read_table(file, name, header or (), harvest, encoding, **for_tables)
        return
    for option in for_tables:
        raise InputError(f"{name}: this is {format}, and `{option}` is for tables. Remove it.")
    harvest.notes += filter(None, [decoded.note])
    resolve_name(formats.READERS[format])(decoded.text, name, harvest)


def _read_table(
    file: Path,
    name: str,
    header: tuple[str, ...],
    harvest: Harvest,
    encoding: str | None,
    columns: Columns | None = None,
    separator: str | None = None,
    where: Where | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
) -> None:
    named = named_columns(columns or {})
    expect = [column for listed in named.values() for column in listed]
    table = read_table(
        file,
        [*(expect or usual_columns(header).get("title", [])[:1]), *(where or ())],
        name=name,
        encoding=encoding,
        delimiter=delimiter,
        sheet=sheet,
        broken=lambda row, reason: harvest.skip(f"{name}, row {row}", reason),
    )
    harvest.notes += table.notes
    read_rows(table, rows_where(table, where or {}), named, separator, harvest)


def _summary(harvest: Harvest, index: Index) -> list[str]:
    notes = [f"It has {len(index.people):,} people and {len(index.concepts):,} concepts."]
    lacking = {
        part: sum(not getattr(record, part) for record in harvest.records)
        for part in ("year", "people", "concepts", "abstract")
    }
    if told := ", ".join(f"{part} ({count:,})" for part, count in lacking.items() if count):
        notes.append(f"Some records have no {told}.")
    if odd := harvest.odd_years:
        more = f" and {len(odd) - 5:,} more" * (len(odd) > 5)
        notes.append(f"No year could be read in {', '.join(odd[:5])}{more}.")
    if total := index.resolved + index.outside:
        notes.append(
            f"Of {total:,} references, {index.resolved:,} are to the collection and "
            f"{index.outside:,} to outside it."
        )
    if idle := index.resolved - len(index.references.values):
        notes.append(
            f"References that are repeated, or to the record itself, draw no link: {idle:,}."
        )
    return notes
