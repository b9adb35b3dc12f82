"""A folder of the study's own files, as an apparatus asks for it and as it gets it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple


class FolderUse(NamedTuple):
    """The setting `key` names a folder, at `path` from the study file, that must hold `entry`."""

    key: str
    path: str
    entry: str


class Folder(NamedTuple):
    """As its version pinned it. `address` ends in a slash, and all under it is sandboxed."""

    address: str
    sizes: Mapping[str, int]
    read: Callable[[str], bytes]
