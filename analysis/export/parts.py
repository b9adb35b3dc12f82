"""Tables with a row for each part of a trial's product, such as its clippings or its moves."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from analysis.export.table import PARTICIPANT, TRIAL, Column, Row, Table
from analysis.sample import P, Sample


def parts_table(
    name: str,
    per: str,
    kind: type[P],
    parts: Callable[[P], Iterable[Row]],
    columns: Sequence[Column],
    key: Sequence[str] = (),
) -> Table[Sample]:
    """The participant and the trial go before `columns`, and the trial before `key`."""

    def rows(sample: Sample) -> Iterator[Row]:
        for trial, product in sample.products_of_kind(kind):
            yield from ((trial.participant.label, trial.pk, *part) for part in parts(product))

    about = f"One row per {per}. No practice."
    return Table(name, about, (PARTICIPANT, TRIAL, *columns), rows, ("trial", *key))
