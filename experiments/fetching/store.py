"""The folder that is being filled. Whatever has arrived stays, so it is never asked for again."""

import hashlib
import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout
from PIL import Image
from pydantic import BaseModel, ValidationError

from experiments.corpus.pictures import FORMATS, prepare_picture
from experiments.errors import InputError
from experiments.fetching.web import FetchError
from experiments.spreadsheets import csv_bytes

M = TypeVar("M", bound=BaseModel)

DOWNLOADS, IMAGES = ".downloads", "images"
_EMPTY_DRAWING = b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'


def digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()[:20]


class Store:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._images = {path.stem: f"{IMAGES}/{path.name}" for path in (root / IMAGES).iterdir()}

    def once(self, key: str, model: type[M], fetch: Callable[[], M]) -> M:
        """What `fetch` gave when it first succeeded for this key."""
        file = f"{DOWNLOADS}/{digest(key)}.json"
        with suppress(FileNotFoundError, ValidationError):
            return model.model_validate_json((self.root / file).read_bytes())
        value = fetch()
        self.write(file, value.model_dump_json().encode())
        return value

    def image(self, address: str) -> str | None:
        """The file of an image that has arrived."""
        return self._images.get(digest(address))

    def add_image(self, address: str, data: bytes) -> str:
        """Only what can be shown is kept, or an error page would stand for the image for ever."""
        try:
            prepared = prepare_picture(data)
        except InputError as error:
            raise FetchError(f"What arrived cannot be used. {error}") from error
        try:
            with Image.open(io.BytesIO(data), formats=FORMATS) as opened:
                extension = "jpg" if opened.format in ("JPEG", "MPO") else str(opened.format)
        except OSError:
            # A drawing is kept without its scripts, since the researcher may open it.
            extension, data = "svg", prepared[1] if prepared else _EMPTY_DRAWING
        file = self._images[digest(address)] = f"{IMAGES}/{digest(address)}.{extension.lower()}"
        self.write(file, data)
        return file

    def write(self, file: str, data: bytes) -> None:
        """A kill leaves either the whole file or none of it."""
        partial = self.root / DOWNLOADS / "partial"
        with partial.open("wb") as opened:
            opened.write(data)
            opened.flush()
            os.fsync(opened.fileno())
        partial.replace(self.root / file)

    def write_table(self, file: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        self.write(file, csv_bytes(header, rows))


@contextmanager
def open_store(root: Path) -> Iterator[Store]:
    try:
        seen = [path for path in root.glob("*") if not path.name.startswith(".")]
        if seen and not (root / DOWNLOADS).is_dir():
            raise InputError(
                f"{root} holds files that were not fetched, such as {seen[0].name}. "
                "Name a new or empty folder."
            )
        for folder in (DOWNLOADS, IMAGES):
            (root / folder).mkdir(parents=True, exist_ok=True)
        with FileLock(root / DOWNLOADS / "lock", timeout=0):
            yield Store(root)
    except Timeout:
        raise InputError(f"{root} is being filled by another fetchcorpus. Wait for it.") from None
    except OSError as error:
        raise InputError(
            f"{error.filename2 or error.filename or root}: cannot be written ({error.strerror}). "
            "Put that right and run the command again; what has arrived is kept."
        ) from error
