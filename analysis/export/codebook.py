"""The codebook: what each file and column of an export means, for a reader with no other help."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from analysis.export.cells import ESCAPING
from analysis.export.questionnaires import answers_to
from analysis.export.table import Table
from experiments.models import Version

_CELLS = (
    "The CSV files are UTF-8, with commas and a decimal point. An empty cell is missing, or not "
    "computable. Numbers are not rounded, booleans are `true` and `false`, and times are UTC.",
    ESCAPING,
    'In R that is `sub("^\'", "", x)`, and in Python `x.removeprefix("\'")`. The workbook and the '
    "SPSS files hold the exact text, with no apostrophe. A spreadsheet that opens a CSV file turns "
    "`007` into 7; the workbook keeps it.",
)
_WHO_COUNTS = (
    "The tests use the rows of `trials.csv` whose `in_analysis` is true: those of people who "
    "finished and are not excluded. `participants.csv` says why anyone is left out. A person's "
    "repeated trials are averaged, leaving out empty cells. A trial that timed out counts, with "
    "the time that it ran; a map that it left unfinished has no hull perimeters and no adjusted "
    "Rand index. Flags exclude nobody."
)


def codebook(
    about: Sequence[str],
    versions: Sequence[Version],
    tables: Sequence[Table[Any]],
    counts: Mapping[str, int],
    files: Mapping[str, str],
    notes: Sequence[str],
) -> str:
    """Markdown. `about` is the title and then paragraphs; `files` describes all but the tables."""
    title, *paragraphs = map(_plain, about)
    listing = [(f"`{t.file}`", f"{counts[t.file]:,}", t.description) for t in tables]
    listing += [(f"`{name}`", "", meaning) for name, meaning in files.items()]
    blocks = [
        f"# Codebook: {title}",
        *paragraphs,
        "## Files",
        _grid(("File", "Rows", "Holds"), listing),
        *map(_plain, notes),
        "## Cells",
        *_CELLS,
        "## Who counts",
        _WHO_COUNTS,
        *(block for table in tables for block in _columns(table)),
        *(block for version in versions for block in _design(version)),
    ]
    return "\n\n".join(blocks) + "\n"


def _columns(table: Table[Any]) -> Iterator[str]:
    yield f"## {table.file}"
    key = ", ".join(f"`{name}`" for name in table.key)
    yield table.description + (f" Key: {key}." if key else "")
    rows = [(f"`{column.name}`", column.type, _plain(column.meaning)) for column in table.columns]
    yield _grid(("Column", "Type", "Meaning"), rows)


def _design(version: Version) -> Iterator[str]:
    yield f"## Version {version.number}"
    yield f"Published on {version.published_at:%Y-%m-%d}, with the hash `{version.hash}`."
    factors = version.design.factors
    orders = [
        (str(number), "; then ".join(", ".join(step[n] for n in factors) for step in sequence))
        for number, sequence in enumerate(version.sequences, 1)
    ]
    if factors:
        yield _grid(("Sequence", f"Conditions in order ({', '.join(factors)})"), orders)
    questions = [
        (f"`{name}`", step.preference, _plain(text))
        for step in version.design.preferences()
        for name, text in step.questions.items()
    ]
    if questions:
        yield _grid(("Question", "Compares", "As asked"), questions)
    for form, task in version.design.forms():
        yield f"`{form.name}` is asked " + (
            f"after each trial of `{task.name}`." if task else "once."
        )
        items = [
            (f"`{n}`", _plain(it.text), _plain(answers_to(it))) for n, it in form.asked.items()
        ]
        yield _grid(("Question", "As asked", "Answers"), items)


def _grid(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _plain(text: str) -> str:
    """Keep a researcher's words from being read as Markdown or HTML."""
    return re.sub(r"[\\`*<\[|]", r"\\\g<0>", " ".join(text.split()))
