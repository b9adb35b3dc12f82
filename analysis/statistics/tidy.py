"""The analysis of any tidy table: one row a trial, with who, which condition and what value."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from analysis.findings import Findings, MeasureFinding, TableFindings, TaskFinding
from analysis.statistics.results import Dropped
from analysis.statistics.trials import POSITION, Observation
from experiments.corpus.numbers import Mark, is_missing, parse_number
from experiments.corpus.tables import Table, read_table
from experiments.design.names import suggest
from experiments.errors import InputError

# More is surely a column of something else, and would make hundreds of pairs.
_MOST_LEVELS = 20


@dataclass(frozen=True)
class TableRequest:
    """Which columns hold what, and, from `delimiter` on, how to read the file."""

    participant: str
    condition: str
    measure: str
    levels: tuple[str, str] | None = None
    order: str | None = None
    material: str | None = None
    between: bool = False
    log: bool = False
    delimiter: str | None = None
    decimal: Mark | None = None
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None

    @property
    def columns(self) -> list[str]:
        optional = filter(None, [self.order, self.material])
        return [self.participant, self.condition, self.measure, *optional]


def analyse_table(path: Path, request: TableRequest, *, name: str | None = None) -> TableFindings:
    """Read a table and test its measure. `name` is what messages and the report call the file."""
    from analysis.statistics.comparing import compare

    table = read_table(
        path,
        request.columns,
        name=name,
        encoding=request.encoding,
        delimiter=request.delimiter,
        sheet=request.sheet,
        header_row=request.header_row,
    )
    _check_columns(table, request)
    everyone = sorted(set(_labels(table, request.participant)))
    conditions = _labels(table, request.condition)
    levels = _choose_levels(table, request, conditions)
    observations = _observations(table, request, levels)
    # Between groups, the people of other groups are not missing from anything.
    people = sorted({one.participant for one in observations}) if request.between else everyone
    measure = compare(
        request.measure, observations, people, levels, between=request.between, log=request.log
    )
    task = TaskFinding(
        task=name or path.name,
        factor=request.condition,
        between=request.between,
        measures=[measure],
    )
    return TableFindings(
        name=task.task,
        rows=len(observations),
        n=(measure.omnibus or measure.contrasts[0]).results[0].n,
        findings=Findings(participants=people, novelties={}, tasks=[task], preferences=[]),
        dropped=_dropped(measure),
        notes=[*table.notes, *_notes(table, request, observations)],
        warnings=list(_warnings(table, request, observations)),
    )


def _check_columns(table: Table, request: TableRequest) -> None:
    places = [table.position(column) for column in request.columns]
    for column, place in zip(request.columns, places, strict=True):
        if places.count(place) > 1:
            raise InputError(
                f"{table.name}: the column {column!r} is named for two purposes. Participant, "
                "condition, measure, order and material each need their own."
            )
    if request.between and (request.order or request.material):
        raise InputError(
            "Order and material belong to a design within subjects. Leave them out, or do not "
            "compare between groups."
        )


def _labels(table: Table, column: str) -> list[str]:
    """A column of names. No name means "missing": NA may be someone's initials."""
    cells = table.texts(column)
    for row, cell in zip(table.rows, cells, strict=True):
        if not cell:
            raise InputError(
                f"{table.place(row.number, column)}: this is empty. Fill it in on every row, "
                "or delete the row."
            )
    return cells


def _choose_levels(table: Table, request: TableRequest, conditions: list[str]) -> list[str]:
    """Sorted unless they are named, so that the order of rows cannot turn a difference round."""
    found, place = sorted(set(conditions)), f"{table.name}, column {request.condition!r}"
    if all(parse_number(level, ".") is not None for level in found):
        found.sort(key=lambda level: parse_number(level, ".") or 0)
    if request.levels:
        for level in request.levels:
            if level not in found:
                raise InputError(f"{place}: no row has {level!r}. {suggest(level, found)}")
        if request.levels[0] == request.levels[1]:
            raise InputError(f"{place}: both levels are {request.levels[0]!r}. Name two.")
        return list(request.levels)
    if len(found) < 2:
        raise InputError(f"{place}: every row has {found[0]!r}, so there is nothing to compare.")
    if len(found) > _MOST_LEVELS:
        raise InputError(
            f"{place}: there are {len(found)} levels, and at most {_MOST_LEVELS} can be compared. "
            "Check that this is the column of conditions, or name two levels."
        )
    return found


def _observations(table: Table, request: TableRequest, levels: list[str]) -> list[Observation]:
    people, conditions = table.texts(request.participant), table.texts(request.condition)
    values = table.numbers(request.measure, request.decimal)
    covariates = {}
    if request.order:
        cells = list(zip(people, conditions, strict=True))
        covariates[POSITION] = _positions(table, request.order, cells, request.decimal)
    if request.material:
        name = "material" if request.material == POSITION else request.material
        covariates[name] = _labels(table, request.material)
    found = []
    for index, (who, level, value) in enumerate(zip(people, conditions, values, strict=True)):
        if level not in levels:
            continue
        if request.log and value is not None and value <= 0:
            raise InputError(
                f"{table.place(table.rows[index].number, request.measure)}: {value:g} has no "
                "logarithm. Correct it, empty the cell, or analyse without logarithms."
            )
        own = {name: cells[index] for name, cells in covariates.items()}
        found.append(Observation(who, level, value, own))
    return found


def _positions(
    table: Table, column: str, cells: list[tuple[str, str]], decimal: Mark | None
) -> list[str]:
    """Each row's position: as written, or the rank of its condition if the column counts trials."""
    written = _labels(table, column)
    if len(set(zip((who for who, _ in cells), written, strict=True))) == len(dict(cells)):
        raise InputError(
            f"{table.name}, column {column!r}: it is the same in all of a participant's rows. For "
            "the order, name a column that says when each condition came: 1, 2 and so on."
        )
    one_each = len(set(zip(cells, written, strict=True))) == len(set(cells))
    if one_each and len(set(written)) <= len({level for _, level in cells}):
        return written
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row, (who, level), time in zip(
        table.rows, cells, table.numbers(column, decimal), strict=True
    ):
        if time is None:
            raise InputError(f"{table.place(row.number, column)}: this is missing. Fill it in.")
        times[who][level].append(time)
    for who, own in times.items():
        numbers = [time for each in own.values() for time in set(each)]
        if len(numbers) > len(set(numbers)):
            raise InputError(
                f"{table.name}, column {column!r}: {who} has the same number in two conditions, "
                "so it does not say which came first. Name a column that does."
            )
    means = {who: {level: fmean(t) for level, t in row.items()} for who, row in times.items()}
    return [
        str(1 + sum(other < means[who][level] for other in means[who].values()))
        for who, level in cells
    ]


def _dropped(measure: MeasureFinding) -> list[Dropped]:
    """Whoever is missing from a pair is missing from the test of all levels too."""
    return (measure.omnibus or measure.contrasts[0]).dropped


def _notes(table: Table, request: TableRequest, found: Sequence[Observation]) -> Iterator[str]:
    filled = [one for one in found if one.value is not None]
    if empty := len(found) - len(filled):
        rows = "1 row has" if empty == 1 else f"{empty} rows have"
        yield f"{table.name}: {rows} no value for {request.measure!r}."
    cells = len({(one.participant, one.level) for one in filled})
    if cells < len(filled):
        what = "logarithms" if request.log else "values"
        yield (
            f"{table.name}: {len(filled)} {what} were averaged into {cells}, one per participant "
            "and condition."
        )


def _warnings(table: Table, request: TableRequest, found: Sequence[Observation]) -> Iterator[str]:
    for column in filter(None, [request.participant, request.condition, request.material]):
        cells = table.texts(column)
        first = dict(zip(reversed(cells), (row.number for row in table.rows[::-1]), strict=True))
        for alike in _alike(first):
            listed = " and ".join(f"{cell!r} (row {first[cell]})" for cell in alike)
            yield (
                f"{table.name}, column {column!r}: {listed} differ only in letter case, width, "
                "spaces or a final mark, and are kept apart. If they are the same, spell "
                "them alike."
            )
        for cell in sorted(filter(is_missing, first)):
            yield (
                f"{table.place(first[cell], column)}: {cell!r} is taken as a name. If it means "
                "that the name is missing, delete such rows."
            )
    met: dict[str, set[str]] = defaultdict(set)
    for one in found:
        met[one.participant].add(one.level)
    if len(met) > 2:
        people = Counter(level for levels in met.values() for level in levels)
        for level in sorted(level for level, count in people.items() if count == 1):
            yield f"Only one participant has the condition {level!r}. Check how it is spelt."
    several = sum(len(levels) > 1 for levels in met.values())
    if request.between and several:
        yield (
            f"{several} of {len(met)} participants are in more than one group. These tests take "
            "them for different people; if they are the same, compare within subjects."
        )
    if not request.between and not several:
        yield "Nobody is in two conditions. For separate groups, compare between (--between)."


def _alike(names: Iterable[str]) -> list[list[str]]:
    spellings = defaultdict(list)
    for name in sorted(names):
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".,;:")
        spellings["".join(plain.split())].append(name)
    return [alike for alike in spellings.values() if len(alike) > 1]
