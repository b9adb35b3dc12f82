"""The files besides the tables: reports, other formats, study files and scripts."""

import logging
import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.html import format_html

from analysis.export.table import Table
from analysis.sample import Sample
from experiments.design.schema import StudyFile
from experiments.models import Version

logger = logging.getLogger(__name__)

SCRIPTS = Path(__file__).with_name("scripts")
_FOR_SPSS = ("participants", "trials", "responses", "wide", "scores")
_NO_LOGS = "The two logs, events.csv and layouts.csv, outgrow a sheet, so they are CSV only."


class Companion(NamedTuple):
    """`write` takes the file's path, and returns what a reader must be told about the file."""

    name: str
    meaning: str
    write: Callable[[Path], Sequence[str]]


def companions(
    samples: Sequence[Sample],
    versions: Sequence[Version],
    tables: Sequence[Table[Any]],
    about: Sequence[str],
) -> Iterator[Companion]:
    """`tables` are those that fit a spreadsheet. Their CSV files must be written first."""
    for sample in samples:
        suffix = "" if sample is samples[-1] else f"-version-{sample.version.number}"
        meaning = f"The report on {sample.name}. It needs no server."
        yield Companion(f"report{suffix}.html", meaning, partial(_report, sample))
    meaning = f"The tables as sheets, in which text stays text. {_NO_LOGS}"
    yield Companion("data.xlsx", meaning, partial(_workbook, tables, [*about, _NO_LOGS]))
    for table in tables:
        if table.name in _FOR_SPSS:
            meaning = f"{table.file} for SPSS. Levels are numbered from 1, and labelled."
            yield Companion(f"{table.name}.sav", meaning, partial(_sav, table, about[0]))
    for version in versions:
        suffix = "" if version is versions[-1] else f"-version-{version.number}"
        kind = "json" if version.source.lstrip().startswith("{") else "yaml"
        meaning = f"The study file of version {version.number}, as it was published."
        if secrets := " and ".join(_secrets(version.design)):
            meaning += f" It holds {secrets}, so keep it private while the study runs."
        yield Companion(f"study{suffix}.{kind}", meaning, partial(_text, version.source))
    for name, run in (("analysis.R", "Rscript"), ("analysis.py", "python")):
        meaning = f"Recomputes the primary and preference tests from the CSV files: `{run} {name}`."
        yield Companion(name, meaning, _script)


def _secrets(design: StudyFile) -> Iterator[str]:
    """What would let someone be paid, or pass a check, without doing the work."""
    if design.completion_code:
        yield "the completion code"
    if design.screen_out_code:
        yield "the screen-out code"
    if any(form.graded for form, _ in design.forms()):
        yield "right answers"


def _report(sample: Sample, path: Path) -> Sequence[str]:
    from analysis.report.file import study_report

    try:
        html = study_report(sample)
    except Exception as error:
        # Whatever keeps a figure from being drawn must not keep anyone from their data.
        logger.exception("The report on %s failed", sample.version)
        note = f"{path.name} could not be made, but all else is complete: {error!r}"
        _text(format_html('<!doctype html><meta charset="utf-8"><p>{}</p>', note), path)
        return [note]
    return _text(html, path)


def _workbook(tables: Sequence[Table[Any]], about: Sequence[str], path: Path) -> Sequence[str]:
    from analysis.export.workbook import write_workbook

    return write_workbook(tables, path.parent, path, about)


def _sav(table: Table[Any], title: str, path: Path) -> Sequence[str]:
    from analysis.export.spss import write_sav

    return write_sav(table, path.parent, path, title)


def _text(text: str, path: Path) -> Sequence[str]:
    path.write_bytes(text.encode())
    return ()


def _script(path: Path) -> Sequence[str]:
    shutil.copyfile(SCRIPTS / path.name, path)
    return ()
