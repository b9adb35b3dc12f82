"""Each file is stored by its content, and a folder is the list of its files, stored likewise."""

import hashlib
import json
import unicodedata
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from django.core.files.storage import default_storage

from experiments.apparatus.folder import Folder
from experiments.corpus.text import decode, read_bytes
from experiments.design.folders import files_in, is_html
from experiments.design.loading import Design
from experiments.design.media import is_captions, read_captions, stored_name, video_format
from experiments.errors import InputError
from experiments.storage import store_file

PREFIX = "/embed/"
_TEXT = (".html", ".htm", ".css", ".js", ".mjs", ".json", ".csv", ".tsv", ".txt")


class PinnedFile(NamedTuple):
    name: str
    size: int


def pin_files(design: Design) -> dict[str, str]:
    """Store each file unless it is there. Return its stored name, by its path as written."""
    pinned = {}
    for written, path in design.files.items():
        if written.endswith("/"):
            pinned[written] = pin_folder(path, design.folder)
            continue
        extension = "vtt" if is_captions(written) else video_format(path)
        with BytesIO(read_captions(path)) if extension == "vtt" else path.open("rb") as file:
            pinned[written] = f"{hashlib.file_digest(file, 'sha256').hexdigest()}.{extension}"
            store_file(stored_name(pinned[written]), file)
    return pinned


def pin_folder(folder: Path, beside: Path) -> str:
    """Return the name of its list, which changes when any file or any file's name does."""
    listed = {}
    for name, path in files_in(folder, beside).items():
        content = _as_served(read_bytes(path), f"{folder.name}/{name}")
        listed[unicodedata.normalize("NFC", name)] = _pin(content, "bin"), len(content)
    return _pin(json.dumps(listed, sort_keys=True).encode(), "folder")


def _pin(content: bytes, suffix: str) -> str:
    name = f"{hashlib.sha256(content).hexdigest()}.{suffix}"
    store_file(stored_name(name), BytesIO(content))
    return name


def _as_served(content: bytes, name: str) -> bytes:
    """Text becomes UTF-8, the only encoding in which browsers read modules and what they fetch."""
    if not name.lower().endswith(_TEXT):
        return content
    with suppress(UnicodeDecodeError):
        if "\0" not in (text := content.decode("utf-8-sig")):
            return text.encode()
    # Every process imports this module, and few need an HTML parser.
    from experiments.corpus.webpage import declared_encoding

    declared = declared_encoding(content[:2048]) if is_html(name) else ""
    try:
        return decode(content, name, declared=declared).text.encode()
    except InputError:
        if is_html(name):
            raise
        return content


def read_pinned(name: str) -> bytes:
    with default_storage.open(stored_name(name)) as file:
        return bytes(file.read())


@lru_cache(maxsize=64)
def files_of(folder: str) -> dict[str, PinnedFile]:
    """By path. Callers share it, and must not change it."""
    return {path: PinnedFile(*entry) for path, entry in json.loads(read_pinned(folder)).items()}


def find_file(folder: str, path: str) -> PinnedFile | None:
    """Letter case may differ, as it may on the Mac or the Windows where the page was tried."""
    files, path = files_of(folder), unicodedata.normalize("NFC", path)
    alike = (file for name, file in files.items() if name.casefold() == path.casefold())
    return files.get(path) or next(alike, None)


def open_folder(folder: str) -> Folder:
    files = files_of(folder)
    return Folder(
        f"{PREFIX}{folder.partition('.')[0]}/",
        {path: file.size for path, file in files.items()},
        lambda path: read_pinned(files[path].name),
    )
