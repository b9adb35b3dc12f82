"""The file: a ZIP of `tables/MODEL.jsonl`, `files/NAME` and a manifest with their checksums."""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import IO

from pydantic import AwareDatetime, BaseModel

from experiments.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"
FILES = "files/"
CHUNK = 1 << 20
# What `zipfile` raises for one wrong byte depends on where the byte is.
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: int = FORMAT
    release: str
    made_at: AwareDatetime
    # Each applied migration, as its app and name.
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    sha256: dict[str, str]

    @property
    def files(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.sha256 if name.startswith(FILES)]


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def checksum(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while chunk := file.read(CHUNK):
        digest.update(chunk)
    return digest.hexdigest()


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.sha256: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self._archive.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.sha256[name] = digest.hexdigest()

    def finish(self, manifest: Manifest) -> None:
        self._archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))


@contextmanager
def write_archive(path: Path) -> Iterator[Writer]:
    """`path` appears once all is on disk and has been read back. Only its owner can read it."""
    handle, name = tempfile.mkstemp(".partial", f".{path.name}.", path.parent)
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                yield Writer(archive)
            file.flush()
            os.fsync(file.fileno())
        with open_archive(draft):
            pass
        draft.replace(path)
        _sync_folder(path.parent)
    finally:
        draft.unlink(missing_ok=True)


def _sync_folder(folder: Path) -> None:
    # Some network file systems cannot.
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


@contextmanager
def open_archive(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Yield a backup whose every member has been checked."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}.") from None
    with file:
        try:
            archive = zipfile.ZipFile(file)
        except _UNREADABLE:
            raise InputError(
                f"{path} is not a backup, or it is damaged or was cut short in copying. "
                "Name a file that `studyplatform backup` wrote."
            ) from None
        manifest = _read_manifest(path, archive)
        _verify(path, archive, manifest)
        yield archive, manifest


def damaged(path: Path, cause: str) -> InputError:
    return InputError(f"{path} is damaged: {cause}. Use another copy, or an earlier backup.")


def too_new(path: Path, release: object, cause: str) -> InputError:
    return InputError(
        f"{path} is from a newer release of studyplatform ({release}): {cause}. "
        "Install that release or a later one."
    )


def _read_manifest(path: Path, archive: zipfile.ZipFile) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise InputError(
            f"{path} is not a backup: it has no {MANIFEST}. "
            "Name a file that `studyplatform backup` wrote."
        )
    try:
        content = json.loads(archive.read(MANIFEST))
        if content["format"] > FORMAT:
            raise too_new(path, content.get("release"), f"its format is {content['format']}")
        return Manifest.model_validate(content)
    except (*_UNREADABLE, KeyError, TypeError):
        raise damaged(path, f"{MANIFEST} cannot be read") from None


def _verify(path: Path, archive: zipfile.ZipFile, manifest: Manifest) -> None:
    for name in manifest.files:
        if not name or PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
            raise damaged(path, f"{name!r} is no name for a stored file")
    for name in sorted({*manifest.sha256, *map(table_member, manifest.tables)}):
        try:
            with archive.open(name) as member:
                intact = checksum(member) == manifest.sha256[name]
        except KeyError:
            raise damaged(path, f"{name} is missing") from None
        except _UNREADABLE:
            intact = False
        if not intact:
            raise damaged(path, f"{name} does not match its checksum")
