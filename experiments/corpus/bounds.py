"""Keeping a study that came through the browser or the API inside its own upload.

On the command line a study may name any path, since its author can read that path anyway.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from experiments.errors import InputError

OUTSIDE = "this path leads out of the study's folder. Upload the file, and name it from there."

_root: ContextVar[Path | None] = ContextVar("root", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Threads and processes that start inside do not inherit this."""
    token = _root.set(folder.resolve())
    try:
        yield
    finally:
        _root.reset(token)


def is_confined() -> bool:
    return _root.get() is not None


def is_within(path: Path) -> bool:
    root = _root.get()
    try:
        return root is None or path.resolve().is_relative_to(root)
    except (OSError, ValueError, RuntimeError):
        return False


def within(path: Path) -> Path:
    """The error is the same whether or not the path exists, so it tells nothing of the server."""
    if not is_within(path):
        raise InputError(OUTSIDE)
    return path
