"""The one place where the bytes of a user's file become text."""

import codecs
import logging
import re
from dataclasses import dataclass
from pathlib import Path

from experiments.errors import InputError

logger = logging.getLogger(__name__)

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Decoded:
    """Text whose lines end in `\\n`. `note` says so if its encoding had to be inferred."""

    text: str
    note: str = ""


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text of a file. An inferred encoding is logged as a warning."""
    decoded = decode(read_bytes(path), str(path), encoding)
    if decoded.note:
        logger.warning("%s", decoded.note)
    return decoded.text


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    encoding = next((codec for mark, codec in MARKS if data.startswith(mark)), encoding)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    return Decoded(re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")))
