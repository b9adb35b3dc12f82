"""Puts an export in its place only when all of it is written."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis.export.descriptor import CHECKSUMS, DESCRIPTOR, OURS, digest
from experiments.errors import InputError


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Yield a hidden folder whose files go to `folder` if the block succeeds.

    They replace an earlier export's. Other files stay, and are never written over.
    """
    try:
        target = folder.resolve()
        # The nearest folder that exists is on the same disk, where renaming is atomic.
        near = next(path for path in (target, *target.parents) if path.exists())
        if not near.is_dir():
            raise InputError(f"{near} is a file, so it cannot hold an export. Name a folder.")
        with tempfile.TemporaryDirectory(prefix=".unfinished-export-", dir=near) as hidden:
            # One level down, because a temporary folder is readable by its owner alone.
            stage = Path(hidden, "tables")
            stage.mkdir()
            yield stage
            if target.exists():
                _move_into(stage, target)
            else:
                target.parent.mkdir(parents=True, exist_ok=True)
                stage.rename(target)
    except OSError as error:
        cause = error.strerror or error
        raise InputError(f"Cannot export to {folder}: {cause}. Choose another folder.") from error


def _move_into(stage: Path, folder: Path) -> None:
    names = sorted((path.name for path in stage.iterdir()), key=lambda name: name == DESCRIPTOR)
    earlier = _earlier_export(folder)
    if foreign := [name for name in names if (folder / name).exists() and name not in earlier]:
        raise InputError(
            f"{folder} holds {', '.join(foreign)}, but not as an earlier export left it, so "
            "nothing was written. Move what is there, or choose another folder."
        )
    # All of the old files go before any new one comes, so the two are never mixed.
    for name in earlier - {DESCRIPTOR}:
        (folder / name).unlink()
    for name in names:
        (stage / name).replace(folder / name)


def _earlier_export(folder: Path) -> set[str]:
    """Its files that are still there. A script or workbook that was edited since is the user's."""
    try:
        descriptor = json.loads((folder / DESCRIPTOR).read_bytes())
        tables = {DESCRIPTOR, CHECKSUMS, *(table["path"] for table in descriptor["resources"])}
        others = dict(descriptor[OURS].get("files", {}))
        return {
            path.name
            for path in folder.iterdir()
            if path.name in tables or (path.name in others and others[path.name] == digest(path))
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return set()
