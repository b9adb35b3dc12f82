"""Reads a data table, or a folder of them. In a folder, `insights.csv` has earlier insights."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean

from experiments.corpus.bounds import within
from experiments.corpus.datasets.content import Dataset, Datasets
from experiments.corpus.datasets.earlier import read_earlier
from experiments.corpus.documents import Imported, Skipped
from experiments.corpus.headers import fold
from experiments.corpus.numbers import is_missing, is_number
from experiments.corpus.selecting import Where, rows_where
from experiments.corpus.tables import TABLE_SUFFIXES, Table, read_table
from experiments.errors import InputError

MOST_ITEMS = 10_000
MOST_DIMENSIONS = 200
_EARLIER = "insights"
_SUFFIXES = (*TABLE_SUFFIXES, ".json")
_MOST_CATEGORIES = 30
# With more numbers than this, the other cells of a column are taken for mistakes.
_NUMERIC_SHARE = 0.8
_PROSE = {"text", "comment", "comments", "comment body", "body", "idea", "title", "abstract"}


def read_datasets(
    path: Path,
    progress: Callable[[int, int], None] | None = None,
    *,
    id: str | None = None,
    where: Where | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Imported[Datasets]:
    """`id` is the column that names the items. The options apply to every table of a folder."""
    files = _files(path)
    earlier = [file for file in files if path.is_dir() and file.stem.casefold() == _EARLIER]
    if not (files := [file for file in files if file not in earlier]):
        raise InputError(f"{path}: this holds no data table. Add one: {', '.join(_SUFFIXES)}.")
    notes: list[str] = []
    datasets = []
    for done, file in enumerate(files, 1):
        expect = [column for column in (id, *(where or ())) if column]
        table = read_table(file, expect, sheet=sheet, encoding=encoding, delimiter=delimiter)
        notes += table.notes
        datasets.append(_dataset(file.stem, table, id, rows_where(table, where or {}), notes))
        if progress:
            progress(done, len(files))
    skipped: list[Skipped] = []
    insights = read_earlier(earlier[0], datasets, skipped, notes) if earlier else ()
    content = Datasets(documents=tuple(datasets), insights=insights)
    return Imported(content, {}, tuple(skipped), tuple(notes))


def holds_datasets(path: Path) -> bool:
    """Whether the first table there is mostly numbers, with no column of prose."""
    try:
        files = [file for file in _files(path) if file.stem.casefold() != _EARLIER]
        if not files or files[0].suffix.lower() not in _SUFFIXES:
            return False
        table = read_table(files[0])
    except InputError:
        return False
    columns = list(zip(*(row.cells for row in table.rows[:200]), strict=True))
    numeric = sum(map(_is_numeric, columns))
    prose = _PROSE & set(map(fold, table.columns))
    long = any(fmean(map(len, cells)) > 45 for cells in columns)
    return numeric >= max(3, len(columns) / 2) and not (prose or long)


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = sorted(
        within(file)
        for file in path.iterdir()
        if file.suffix.lower() in _SUFFIXES and file.name[0] not in ".~" and file.is_file()
    )
    for name, count in Counter(file.stem.casefold() for file in found).items():
        if count > 1:
            raise InputError(f"{path}: {count} tables are named {name!r}. Keep or rename one.")
    return found


def _is_numeric(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and sum(map(is_number, filled)) > _NUMERIC_SHARE * len(filled)


def _dataset(name: str, table: Table, id: str | None, rows: list[int], notes: list[str]) -> Dataset:
    if not 3 <= len(rows) <= MOST_ITEMS:
        raise InputError(
            f"{table.name}: a data table needs from 3 to {MOST_ITEMS:,} rows, not {len(rows):,}. "
            "Add rows, or choose some with `where`."
        )
    naming = table.columns[table.position(id)] if id else None
    dimensions: dict[str, tuple[float | None, ...]] = {}
    words: dict[str, list[str]] = {}
    for column in table.columns:
        cells = table.texts(column)
        if column == naming or not _is_numeric(cells):
            words[column] = [" ".join(cells[row].split()) for row in rows]
        elif _counts_rows(table, column, values := table.numbers(column)):
            notes.append(f"{table.name}: {column!r} only counts the rows, so it is no dimension.")
        else:
            dimensions[column] = tuple(values[row] for row in rows)
    if not 1 <= len(dimensions) <= MOST_DIMENSIONS:
        raise InputError(
            f"{table.name}: a data table needs from 1 to {MOST_DIMENSIONS} columns of numbers, not "
            f"{len(dimensions)}. Write numbers without units or signs such as % and $."
        )
    if naming is None and (naming := _naming_column(words)):
        notes.append(f"{table.name}: the items are named by {naming!r}. Choose another with `id`.")
    if naming is None:
        notes.append(f"{table.name}: no column names the items. If one should, give it as `id`.")
    names = words.pop(naming) if naming else [""] * len(rows)
    categories = {
        column: tuple("" if is_missing(cell) else cell for cell in cells)
        for column, cells in words.items()
        if 1 < len(set(cells)) <= min(_MOST_CATEGORIES, len(rows) - 1)
    }
    if categories:
        listed = ", ".join(map(repr, categories))
        notes.append(f"{table.name}: read as categories, since they are not numbers: {listed}.")
    if unused := [column for column in words if column not in categories]:
        listed = ", ".join(map(repr, unused))
        notes.append(f"{table.name}: left out, as neither numbers nor a few categories: {listed}.")
    # Tables share the items that have the same name, which a row's number alone would be.
    names = [it or f"{name} #{row + 1}" for it, row in zip(names, rows, strict=True)]
    items = _distinct(names, next(iter(categories.values()), None))
    if renamed := sum(old != new for old, new in zip(names, items, strict=True)):
        notes.append(f"{table.name}: {renamed} repeated names have an addition in brackets.")
    return Dataset(id=name, items=items, dimensions=dimensions, categories=categories)


def _counts_rows(table: Table, column: str, values: list[float | None]) -> bool:
    """As the first column that R and pandas write does."""
    counting = any(values == list(range(start, start + len(values))) for start in (0, 1))
    return counting and column == table.columns[0]


def _naming_column(words: dict[str, list[str]]) -> str | None:
    distinct = {column: len(set(filter(None, cells))) for column, cells in words.items()}
    best = max(distinct, key=distinct.__getitem__, default=None)
    varied = best and distinct[best] > min(len(words[best]) / 2, _MOST_CATEGORIES)
    return best if varied else None


def _distinct(names: list[str], categories: Sequence[str] | None) -> tuple[str, ...]:
    """Tell repeated names apart by their category, and failing that by a count."""
    counts = Counter(name.casefold() for name in names)
    taken = {name for name, count in counts.items() if count == 1}
    items = []
    for row, name in enumerate(names):
        if counts[name.casefold()] > 1:
            known = [categories[row]] if categories and categories[row] else []
            stem, number = name, 1
            name = f"{stem} ({known[0] if known else 1})"
            while name.casefold() in taken:
                number += 1
                name = f"{stem} ({', '.join([*known, str(number)])})"
            taken.add(name.casefold())
        items.append(name)
    return tuple(items)
