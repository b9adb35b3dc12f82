"""Reading and analysing an uploaded table. The web process never parses one."""

import tempfile
from contextlib import suppress
from pathlib import Path

from analysis.uploads import store
from analysis.uploads.store import Reading, Run
from experiments.errors import InputError
from experiments.jobs.queue import Progress, job

_FIRST_ROWS = 5
_LONGEST_CELL = 40
_READING = ("delimiter", "sheet", "encoding", "header_row")


@job
def read_upload(progress: Progress, owner: int, upload: str, run_id: str) -> None:
    """List an upload's columns and, if some are chosen, analyse it and write its report."""
    from analysis.report.file import table_report

    store.erase_unused()
    if (run := store.find_run(owner, upload, run_id)) is None:
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, Path(run.data).name)
        path.write_bytes(store.read(run.data))
        reading = _read(path, run)
    if reading.findings:
        store.write(run.path("html"), table_report(reading.findings))
    store.write(run.path("reading"), reading.model_dump_json())
    if store.find_run(owner, upload, run_id) is None:
        # Its owner deleted it meanwhile.
        store.erase(store.folder_of(owner, upload))


def _read(path: Path, run: Run) -> Reading:
    from analysis.statistics.tidy import TableRequest, analyse_table

    choices = {name: value for name, value in run.choices.items() if value not in ("", None)}
    levels = choices.pop("level_a", None), choices.pop("level_b", None)
    reading = Reading()
    try:
        if "measure" in choices:
            # Columns to choose from are wanted even if the analysis is refused, and the reverse.
            with suppress(InputError):
                reading = _glance(path, run)
            request = TableRequest(**choices, levels=levels if all(levels) else None)
            reading.findings = analyse_table(path, request, name=run.name)
        else:
            reading = _glance(path, run)
    except InputError as error:
        reading.error = str(error)
    return reading


def _glance(path: Path, run: Run) -> Reading:
    from experiments.corpus.tables import read_table

    options = {
        name: run.choices[name] for name in _READING if run.choices.get(name) not in ("", None)
    }
    table = read_table(path, name=run.name, **options)
    rows = [[cell[:_LONGEST_CELL] for cell in row.cells] for row in table.rows[:_FIRST_ROWS]]
    return Reading(columns=list(table.columns), first_rows=rows)
