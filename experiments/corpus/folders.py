"""The folder of a corpus: which pages it holds, and access to no file outside it."""

import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from experiments.corpus.headers import fold
from experiments.corpus.sites import host_of
from experiments.corpus.tables import TABLE_SUFFIXES, Table, read_table
from experiments.errors import InputError

MAX_BYTES = 50_000_000
# Where browsers put what a saved page needs, in several languages.
_ASSETS = re.compile(r".+[_-](files|dateien|fichiers|archivos|bestanden|pliki|file)", re.I)
_SYSTEM = re.compile(r"\..*|~\$.*|__MACOSX|Thumbs\.db|desktop\.ini", re.I)


@dataclass(frozen=True)
class Entry:
    """A page to read, and what the index says of it."""

    file: str
    url: str = ""
    title: str = ""
    licence: str = ""
    credit: str = ""


@dataclass(frozen=True)
class Folder:
    root: Path

    def read(self, file: str) -> bytes:
        """The bytes of a file, given by its path from the root."""
        try:
            path = self._locate(file)
            if not path.is_file():
                raise InputError("The file is missing. Add it, or correct its name.")
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"The file is larger than {MAX_BYTES // 10**6} MB. Reduce it.")
            return path.read_bytes()
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", "its name is not valid")
            raise InputError(f"The file cannot be read ({cause}). Check it.") from error

    def _locate(self, file: str) -> Path:
        path = self._inside(self.root / file)
        if path.exists():
            return path
        # On Windows and macOS, where it may have been made, a name's case and accents are loose.
        found = self.root
        for part in path.relative_to(self.root).parts:
            siblings = found.iterdir() if found.is_dir() else ()
            alike = [one for one in siblings if _loose(one.name) == _loose(part)]
            found = self._inside(alike[0] if len(alike) == 1 else found / part)
        return found

    def _inside(self, path: Path) -> Path:
        real = Path(os.path.realpath(path))
        if not real.is_relative_to(self.root):
            raise InputError("The file is outside the corpus folder. Copy it into the folder.")
        return real

    def index(self) -> Path | None:
        names = sorted(path.name for path in self.root.iterdir())
        wanted = {f"index{suffix}" for suffix in TABLE_SUFFIXES}
        found = [name for name in names if name.lower() in wanted]
        if len(found) > 1:
            raise InputError(
                f"{self.root} has both {found[0]} and {found[1]}. Name the one to use."
            )
        return self.root / found[0] if found else None

    def files(self, within: str = "") -> Iterator[str]:
        """Every file that could be a page, in a fixed order. Links to folders are not followed."""
        for path in sorted((self.root / within).iterdir()):
            file = str(PurePosixPath(within, path.name))
            if _SYSTEM.fullmatch(path.name):
                continue
            if path.is_symlink() or not path.is_dir() or not os.access(path, os.R_OK | os.X_OK):
                yield file
            elif not self._holds_assets(path):
                yield from self.files(file)

    def _holds_assets(self, folder: Path) -> bool:
        page = re.split(r"[_-](?=[^_-]*$)", folder.name)[0]
        saved = any((folder.parent / f"{page}{end}").exists() for end in (".html", ".htm"))
        return saved and bool(_ASSETS.fullmatch(folder.name))


def _loose(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def read_index(path: Path) -> tuple[list[Entry], list[str]]:
    """The entries of an index, and notes on how it was read."""
    table = read_table(path, ["file"])
    names = ("file", "url", "title", "licence", "credit")
    entries, notes = [], list(table.notes)
    if unused := [column for column in table.columns if fold(column) not in (*names, "license")]:
        notes.append(f"{table.name}: only {', '.join(names)} are read, not {', '.join(unused)}.")
    columns = [optional_column(table, name) for name in names]
    for row, file, url, *rest in zip(table.rows, *columns, strict=True):
        if not file:
            notes.append(f"{table.place(row.number, 'file')}: this is empty; the row is left out.")
            continue
        address = web_address(url)
        if url and not address:
            notes.append(f"{table.place(row.number, 'url')}: {url!r} is no web address; ignored.")
        entries.append(Entry(_relative(file, path.parent), address, *rest))
    return entries, notes


def optional_column(table: Table, column: str) -> list[str]:
    if column == "licence" and not table.has(column):
        column = "license"
    return table.texts(column) if table.has(column) else [""] * len(table.rows)


def web_address(url: str) -> str:
    if re.match(r"[\w-]+(\.[\w-]+)+(/|$)", url):
        url = f"https://{url}"
    return url if host_of(url) else ""


def _relative(file: str, root: Path) -> str:
    """A path in one spelling, so that a document's id is the same on every machine."""
    path = Path(os.path.normpath(file.replace("\\", "/")))
    inside = path.is_relative_to(root.absolute())
    return (path.relative_to(root.absolute()) if inside else path).as_posix()
