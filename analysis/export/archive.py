"""The work of the export's job: from the database to a stored zip."""

import zipfile
from pathlib import Path

from analysis.computing import complete
from analysis.export import storing
from analysis.export.models import Export
from analysis.export.package import write_package
from analysis.sample import Sample, read_sample, versions_taken
from experiments.jobs.queue import Progress
from experiments.participation.deadlines import close_overdue


def build(export: Export, progress: Progress) -> None:
    advance = _in_steps(progress)
    with storing.workspace(export) as workspace:
        folder, archive = workspace / export.name, workspace / "export.zip"
        folder.mkdir()
        written = write_package(
            export.study,
            export.cohort,
            lambda: _samples(export, lambda share: advance(0.1 * share)),
            folder,
            lambda share: advance(0.1 + 0.7 * share),
        )
        _zip(folder, archive, lambda share: advance(0.8 + 0.2 * share))
        storing.store(export, archive, written.counts["participants.csv"])
    # What a killed attempt left.
    storing.purge()


def _in_steps(progress: Progress) -> Progress:
    """Each report is a commit, so make one only for each further hundredth."""
    reported = 0.0

    def advance(share: float) -> None:
        nonlocal reported
        if share >= reported + 0.01:
            progress(reported := share)

    return advance


def _samples(export: Export, progress: Progress) -> list[Sample]:
    """Compute what is missing here: a job that waited for others could hold the only worker."""
    close_overdue()
    taken = versions_taken(export.study, export.cohort)
    samples = [read_sample(version, export.cohort) for version in taken]
    for sample in samples:
        complete(sample, progress)
    return samples


def _zip(folder: Path, archive: Path, progress: Progress) -> None:
    paths = sorted(folder.iterdir())
    # The lowest level is several times quicker than the default, and its file little larger.
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        for done, path in enumerate(paths):
            progress(done / len(paths))
            zipped.write(path, f"{folder.name}/{path.name}")
