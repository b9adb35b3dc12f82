"""A draft's files in Django's storage, where every web process and worker can reach them."""

import hashlib
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from django.core.files import File
from django.core.files.storage import default_storage

from experiments.corpus.bounds import confined_to
from experiments.errors import InputError


class Stored(NamedTuple):
    digest: str
    size: int
    name: str
    """In storage."""


Files = dict[str, Stored]
"""By path from the study file."""


def from_json(files: Mapping[str, Any]) -> Files:
    return {path: Stored(*entry) for path, entry in files.items()}


def under(files: Files, place: str) -> Files:
    """The file at a path, or those in the folder there. `.` is the study's folder."""
    return {p: f for p, f in files.items() if place in (".", p) or p.startswith(f"{place}/")}


@contextmanager
def workspace() -> Iterator[Path]:
    """An empty folder out of which no study reads, and which no message names."""
    with tempfile.TemporaryDirectory(prefix="draft-", ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        with confined_to(folder):
            try:
                yield folder
            except InputError as error:
                raise InputError(unplaced(str(error), folder)) from None


def unplaced(text: str, folder: Path) -> str:
    for start in (f"{folder}/", f"{folder}\\"):
        text = text.replace(start, "")
    return text.replace(str(folder), "the study's folder")


@contextmanager
def storing(folder: Path, shelf: str) -> Iterator[Files]:
    """Store a folder's files, and take them back if the block fails.

    Each upload has names of its own, so that removing one never takes a file from another.
    """
    files: Files = {}
    prefix = f"drafts/{shelf}/{secrets.token_hex(6)}"
    try:
        for number, path in enumerate(sorted(filter(Path.is_file, folder.rglob("*")))):
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
                file.seek(0)
                name = default_storage.save(f"{prefix}-{number}", File(file))
            files[path.relative_to(folder).as_posix()] = Stored(digest, path.stat().st_size, name)
        yield files
    except BaseException:
        discard(files.values())
        raise


def discard(files: Iterable[Stored]) -> None:
    for file in files:
        default_storage.delete(file.name)


def sketch(paths: Iterable[str], folder: Path) -> None:
    """Empty files, which are all that checking a study file needs."""
    for path in paths:
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).touch()


def fetch(files: Files, folder: Path) -> None:
    sketch(files, folder)
    for path, file in files.items():
        try:
            with default_storage.open(file.name) as source, (folder / path).open("wb") as target:
                shutil.copyfileobj(source, target)
        except FileNotFoundError:
            raise InputError(f"{path} was replaced or removed meanwhile. Try again.") from None
