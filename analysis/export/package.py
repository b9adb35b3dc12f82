"""Writes a whole export into a folder, so that all of its files tell of the same moment."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from django.utils import timezone

from analysis.export.cells import ESCAPING, time_cell
from analysis.export.codebook import codebook
from analysis.export.companions import companions
from analysis.export.csvfiles import writing
from analysis.export.descriptor import CHECKSUMS, DESCRIPTOR, OURS, seal
from analysis.export.logs import EVENTS, LAYOUTS
from analysis.export.participants import CONSENT, PARTICIPANTS, RESPONSES
from analysis.export.products import product_tables
from analysis.export.questionnaires import SCORING, scores_table
from analysis.export.statistics import PLAN, TESTS
from analysis.export.table import Table
from analysis.export.trials import trials_table
from analysis.export.wide import wide_table
from analysis.report.wording import SIMULATED
from analysis.sample import Sample
from experiments.errors import InputError
from experiments.jobs.queue import Progress
from experiments.models import Cohort, Participant, Study, Version

CODEBOOK = "codebook.md"
_ATTEMPTS = 3
_ABOUT_THE_REST = {
    DESCRIPTOR: "The tables' columns and types, as a Frictionless data package.",
    CHECKSUMS: f"Every file's checksum: `shasum -a 256 -c {CHECKSUMS}`.",
}


class Written(NamedTuple):
    """The rows of each table, the other files, and what had to be split, cut or renamed."""

    counts: dict[str, int]
    others: list[str]
    notes: list[str]


def write_package(
    study: Study,
    cohort: str,
    read: Callable[[], Sequence[Sample]],
    folder: Path,
    progress: Progress,
    *,
    tables_only: bool = False,
) -> Written:
    """Export the analysed samples that `read` gives, and start again if they change meanwhile."""
    withdrawn = study.participants.filter(cohort=cohort, status=Participant.Status.WITHDRAWN)
    for _ in range(_ATTEMPTS):
        before, samples = withdrawn.count(), read()
        for path in folder.iterdir():
            path.unlink()
        try:
            written = _write(study, cohort, samples, folder, progress, tables_only)
        except Exception:
            # A withdrawal takes rows away from under the writing, which can fail in any way.
            if withdrawn.count() == before:
                raise
        else:
            if withdrawn.count() == before and not any(sample.revised() for sample in samples):
                return written
    raise InputError(
        "Late events or withdrawals keep changing the data, so nothing was written. "
        "Try again shortly."
    )


def _write(
    study: Study,
    cohort: str,
    samples: Sequence[Sample],
    folder: Path,
    progress: Progress,
    tables_only: bool,
) -> Written:
    assert study.current is not None
    versions = [version for sample in samples for version in sample.versions] or [study.current]
    designs = [version.design for version in versions] + [sample.design for sample in samples]
    first = [PARTICIPANTS, trials_table(designs), *product_tables(designs), RESPONSES]
    last = [TESTS, PLAN, wide_table([sample.design for sample in samples] or designs, designs)]
    last += [scores_table(designs), SCORING] if any(it.scores() for it in designs) else []
    last.append(CONSENT)
    tables: list[Table[Any]] = [*first, EVENTS, LAYOUTS, *last]
    counts = {table.file: _write_table(table, samples, folder) for table in (*first, *last)}
    counts |= _write_logs(samples, folder, lambda share: progress(0.1 + 0.6 * share))

    facts = _facts(study, cohort, versions)
    about = [facts["title"], f"Exported from the study {study.slug} at {facts['created'][:19]}Z."]
    about += [SIMULATED] * (cohort == Cohort.SIMULATED)
    about += dict.fromkeys(change for sample in samples for change in sample.plan_changes)
    extras = [] if tables_only else list(companions(samples, versions, [*first, *last], about))
    notes: list[str] = []
    for done, extra in enumerate(extras):
        progress(0.7 + 0.3 * done / len(extras))
        notes += extra.write(folder / extra.name)

    meanings = {extra.name: extra.meaning for extra in extras}
    text = codebook(about, versions, tables, counts, meanings | _ABOUT_THE_REST, notes)
    (folder / CODEBOOK).write_bytes(text.encode())
    seal(folder, facts, tables, [*meanings, CODEBOOK])
    in_order = {table.file: counts[table.file] for table in tables}
    return Written(in_order, [*meanings, CODEBOOK, *_ABOUT_THE_REST], notes)


def _write_table(table: Table[Sample], samples: Sequence[Sample], folder: Path) -> int:
    with writing(table, folder) as writer:
        for sample in samples:
            writer.write(table.rows(sample))
    return writer.count


def _write_logs(samples: Sequence[Sample], folder: Path, progress: Progress) -> dict[str, int]:
    trials = [trial for sample in samples for trial in sample.trials]
    with writing(EVENTS, folder) as events, writing(LAYOUTS, folder) as layouts:
        for done, trial in enumerate(trials):
            # Only between trials: a job records its progress, and SQLite cannot write on a
            # connection whose open query began before someone else's commit.
            progress(done / len(trials))
            events.write(EVENTS.rows(trial))
            layouts.write(LAYOUTS.rows(trial))
    return {EVENTS.file: events.count, LAYOUTS.file: layouts.count}


def _facts(study: Study, cohort: str, versions: Sequence[Version]) -> dict[str, Any]:
    simulated = cohort == Cohort.SIMULATED
    described = [{"version": v.number, "hash": v.hash, "sequences": v.sequences} for v in versions]
    return {
        "name": study.slug + ("-simulated" if simulated else ""),
        "title": versions[-1].design.title + (" (simulated)" if simulated else ""),
        "description": f"{SIMULATED} {ESCAPING}" if simulated else ESCAPING,
        "created": time_cell(timezone.now()),
        OURS: {"cohort": cohort, "versions": described},
    }
