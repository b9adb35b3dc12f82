"""The folders of a study that participants' browsers may load, such as a prototype."""

import os
import posixpath
from pathlib import Path

from experiments.design.names import closest
from experiments.errors import InputError

MOST_FILES = 5_000
MOST_BYTES = 256 * 2**20
_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}
_BUILD = "Name the folder that your build writes, such as dist, or remove what is not needed."


def plain_path(written: str) -> str:
    """One spelling of a path in a study file, whichever system it was written on."""
    return posixpath.normpath(written.replace("\\", "/"))


def folder_key(written: str) -> str:
    """Its key in `Design.files` and `Version.files`, where no file's key ends in a slash."""
    return plain_path(written) + "/"


def find_folder(beside: Path, written: str, entry: str) -> Path:
    """`beside` is the study file's folder, and `entry` a file that the folder must hold."""
    try:
        root, path = beside.resolve(), (beside / folder_key(written)).resolve()
        if path == root:
            raise InputError(
                "participants can read all of this folder, so it cannot be the one that holds the "
                "study file. Move the page into a folder of its own."
            )
        if not path.is_relative_to(root):
            raise InputError(f"{written} is outside the study file's folder. Move it in there.")
        if path.is_file():
            raise InputError(f"{written} is a file. Name the folder that holds it.")
        if not path.is_dir():
            close = closest(path.name, [it.name for it in path.parent.glob("*") if it.is_dir()])
            hint = f"Did you mean {close!r}?" if close else "Paths start at the study file."
            raise InputError(f"there is no folder {written}. {hint}")
        near = [*path.glob("*"), *path.glob("*/*.htm*"), path / entry]
        names = [it.relative_to(path).as_posix() for it in near if it.is_file()]
    except (OSError, RuntimeError, ValueError):
        raise InputError(f"the folder {written[:200]!r} cannot be read.") from None
    if entry.casefold() not in map(str.casefold, names):
        close = closest(entry, [name for name in names if is_html(name)])
        hint = f"Add `page: {close}`, or name" if close else "Name"
        raise InputError(f"{written} has no {entry}. {hint} the folder that holds the first page.")
    return path


def is_html(name: str) -> bool:
    return name.lower().endswith((".html", ".htm"))


def files_in(folder: Path, beside: Path) -> dict[str, Path]:
    """By path from the folder. Hidden files stay out, since they may hold keys."""
    found: dict[str, Path] = {}
    root, size, visited = beside.resolve(), 0, 0

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    for parent, folders, files in os.walk(folder, onerror=refuse, followlinks=True):
        folders[:] = sorted(filter(_is_wanted, folders))
        for path in (Path(parent, name) for name in [*folders, *sorted(filter(_is_wanted, files))]):
            name, real, visited = path.relative_to(folder).as_posix(), _real(path), visited + 1
            if not real.is_relative_to(root) or _real(path.parent).is_relative_to(real):
                cause = "is a link that leads out of the study's folder, or in a circle"
                raise InputError(f"{folder.name}/{name} {cause}. Put a copy in its place.")
            if real.is_file():
                found[name], size = real, size + real.stat().st_size
            if len(found) > MOST_FILES or visited > 2 * MOST_FILES or size > MOST_BYTES:
                limit = f"{MOST_FILES:,} files or {MOST_BYTES // 2**20} MB"
                raise InputError(f"{folder.name} has more than {limit}. {_BUILD}")
    return found


def _real(path: Path) -> Path:
    """`Path.resolve` raises for a loop of links in some versions of Python."""
    return Path(os.path.realpath(path))


def _is_wanted(name: str) -> bool:
    return not name.startswith(".") and name.lower() not in _LITTER
