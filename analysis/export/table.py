"""What an exported table is made of."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from analysis.sample import Sample

Row = Sequence[object]


class Column(NamedTuple):
    name: str
    type: Literal["string", "integer", "number", "boolean", "datetime"]
    description: str


class Table(NamedTuple):
    """`rows` yields one version's rows, in the order of `columns`. `key` names a row."""

    name: str
    description: str
    columns: Sequence[Column]
    rows: Callable[[Sample], Iterable[Row]]
    key: Sequence[str] = ()

    @property
    def file(self) -> str:
        return f"{self.name}.csv"


PARTICIPANT = Column("participant", "string", "P and a number, or simulated- and a number")
TRIAL = Column("trial", "integer", "The trial's id, the same in every table")
TASK = Column("task", "string", "The name of the task step")
VERSION = Column("version", "integer", "The version of the study, from 1")
SEQUENCE = Column("sequence", "integer", "The sequence of conditions, from 1 within the version")
IN_ANALYSIS = Column("in_analysis", "boolean", "Whether it counts in novelty scores and tests")
FLAGS = Column("flags", "string", "Names of things worth a look, joined by semicolons")
