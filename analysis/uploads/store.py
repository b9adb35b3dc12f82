"""Where uploads are kept: a folder for each, in one for its owner.

Each set of choices is a `Run` with files of its own, so nothing is ever overwritten.
"""

from datetime import timedelta
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone
from pydantic import BaseModel

from analysis.findings import TableFindings

KEPT = timedelta(days=7)
_ROOT = "tables"


class Run(BaseModel):
    """`data` names the stored table, `name` is what its owner calls it, and `choices` the form."""

    owner: int
    upload: str
    id: str
    name: str
    data: str
    choices: dict[str, Any] = {}

    def path(self, kind: str) -> str:
        return f"{folder_of(self.owner, self.upload)}/{self.id}.{kind}"


class Reading(BaseModel):
    """What a run found: `findings` once the columns are chosen, or else an `error`."""

    columns: list[str] = []
    first_rows: list[list[str]] = []
    error: str = ""
    findings: TableFindings | None = None


def folder_of(owner: int, upload: str) -> str:
    return f"{_ROOT}/{owner}/{upload}"


def write(path: str, text: str) -> None:
    default_storage.delete(path)
    default_storage.save(path, ContentFile(text.encode()))


def read(path: str) -> bytes:
    with default_storage.open(path) as file:
        return bytes(file.read())


def find_run(owner: int, upload: str, run_id: str) -> Run | None:
    path = f"{folder_of(owner, upload)}/{run_id}.run"
    return Run.model_validate_json(read(path)) if default_storage.exists(path) else None


def _entries(folder: str, *, files: bool) -> list[str]:
    try:
        return [f"{folder}/{name}" for name in default_storage.listdir(folder)[files]]
    except FileNotFoundError:
        return []


def erase(folder: str) -> None:
    for path in _entries(folder, files=True):
        default_storage.delete(path)
    default_storage.delete(folder)


def erase_unused() -> None:
    for owner in _entries(_ROOT, files=False):
        for folder in _entries(owner, files=False):
            times = [*map(default_storage.get_modified_time, _entries(folder, files=True))]
            if times and max(times) < timezone.now() - KEPT:
                erase(folder)
