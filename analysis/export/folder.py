"""Puts an export in its place only when all of it is written."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analysis.export.package import DESCRIPTOR, OURS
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
            f"{folder} holds {', '.join(foreign)}, but not from an earlier export, so nothing was "
            "written. Move what is there, or choose another folder."
        )
    # All of the old files go before any new one comes, so the two are never mixed.
    for name in names:
        if name != DESCRIPTOR:
            (folder / name).unlink(missing_ok=True)
    for name in names:
        (stage / name).replace(folder / name)


def _earlier_export(folder: Path) -> set[str]:
    try:
        descriptor = json.loads((folder / DESCRIPTOR).read_bytes())
        files = {resource["path"] for resource in descriptor["resources"]}
        return {DESCRIPTOR, *files} if OURS in descriptor else set()
    except (OSError, ValueError, LookupError, TypeError):
        return set()
