"""Where exports are kept: `exports/ID/` in the default storage, and a local folder until then."""

import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage

from analysis.export.models import Export
from experiments.jobs.queue import UNFINISHED

STORED = "exports"
_SHARING_VIOLATION = 32


def _workshop() -> Path:
    # Not the system's temporary folder, where a killed worker's copy would lie for ever.
    return Path(settings.DATA_FOLDER, "unfinished-exports")


@contextmanager
def workspace(export: Export) -> Iterator[Path]:
    _workshop().mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=f"{export.pk}-", dir=_workshop()) as folder:
        yield Path(folder)


def store(export: Export, archive: Path, participants: int) -> None:
    """Copy a finished zip to the storage, and only then let the row name it."""
    # A name of its own, as two attempts may overlap and some storages write over a file.
    name = f"{STORED}/{export.pk}/{secrets.token_hex(8)}.zip"
    try:
        with archive.open("rb") as file:
            name = default_storage.save(name, File(file))
    except Exception:
        default_storage.delete(name)
        raise
    wanted = Export.objects.filter(pk=export.pk, file="", discarded=False)
    if not wanted.update(file=name, size=archive.stat().st_size, participants=participants):
        default_storage.delete(name)


def purge() -> None:
    """Delete each file that no export offers or is still making, such as a killed job's."""
    # Files before rows, so that whatever is listed belongs to a row that can be seen.
    stored, unfinished = list(_stored()), list(_workshop().glob("*-*"))
    kept = Export.objects.filter(discarded=False).values_list("pk", "file", "job__state")
    rows = list(kept)
    offered = {file for _, file, _ in rows}
    busy = {str(pk) for pk, file, state in rows if not file and state in UNFINISHED}
    for export_id, name in stored:
        if name not in offered and export_id not in busy:
            _delete_unless_open(name)
    for folder in unfinished:
        if folder.name.partition("-")[0] not in busy:
            shutil.rmtree(folder, ignore_errors=True)


def _delete_unless_open(name: str) -> None:
    """Windows keeps a file that is being downloaded. The download's end purges again."""
    try:
        default_storage.delete(name)
    except PermissionError as error:
        if getattr(error, "winerror", None) != _SHARING_VIOLATION:
            raise


def _stored() -> Iterator[tuple[str, str]]:
    with suppress(FileNotFoundError):
        for export_id in default_storage.listdir(STORED)[0]:
            for file in default_storage.listdir(f"{STORED}/{export_id}")[1]:
                yield export_id, f"{STORED}/{export_id}/{file}"
