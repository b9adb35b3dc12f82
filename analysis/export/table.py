"""What an exported table is made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

Row = Sequence[object]
Source = TypeVar("Source")


class Column(NamedTuple):
    name: str
    type: Literal["string", "integer", "number", "boolean", "datetime"]
    description: str
    # All the values that it can take, in order, each with its label.
    levels: Mapping[str, str] = {}

    @property
    def meaning(self) -> str:
        values = (
            name if name == label else f"{name} ({label})" for name, label in self.levels.items()
        )
        return self.description + (f" – {', '.join(values)}" if self.levels else "")


class Table(NamedTuple, Generic[Source]):
    """`rows` yields those of one sample, or of one trial. `key` names a row."""

    name: str
    description: str
    columns: Sequence[Column]
    rows: Callable[[Source], Iterable[Row]]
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
