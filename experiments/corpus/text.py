"""The one place where the bytes of a user's file become text."""

import codecs
import logging
import re
from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from experiments.corpus import codepages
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
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Around a file that was copied from Markdown.
_FENCE = re.compile(r"\A\s*?```\w*$|^```\s*\Z", re.M)
_FIX = "Save the file as UTF-8."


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
        raise unreadable(path, error) from error


def read_lines(path: Path) -> Generator[str, None, None]:
    """The lines of a file of numbers that may be too large to hold. Code pages agree on digits."""
    try:
        with path.open("rb") as file:
            encoding = _marked(start := file.read(2000)) or _unmarked_utf16(start) or "utf-8"
        with path.open(encoding=encoding, errors="replace") as text:
            yield from (line.replace("\ufeff", "") for line in text)
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(f"{path}: cannot be read ({error.strerror}). Check the path.")


def decode(data: bytes, name: str, encoding: str | None = None, *, declared: str = "") -> Decoded:
    """Decode by the byte-order mark, else `encoding`, else as UTF-8, else by inference.

    `declared` is what the file says of itself. Saving a page often changes its encoding and not
    the declaration, so it counts only for a file that is not UTF-8.
    """
    encoding = _marked(data) or encoding or _unmarked_utf16(data)
    if not encoding and _is_binary(data):
        raise InputError(f"{name}: this is not a text file. {_FIX}")
    decoded = _as_named(data, name, encoding) if encoding else _as_found(data, name, declared)
    # Joined files have marks in the middle, exports pad with NUL, and DOS ends with Ctrl-Z.
    text = decoded.text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    return Decoded(re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text, decoded.note)


def unfenced(text: str) -> str:
    return _FENCE.sub("", text) if "```" in text[:20] else text


def _marked(data: bytes) -> str | None:
    return next((codec for mark, codec in MARKS if data.startswith(mark)), None)


def _is_binary(data: bytes) -> bool:
    return b"\0" in data and bool(re.search(rb"[\x01-\x08\x0e-\x19]", data))


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) <= max(1, min(len(data), 2000) / 20, 4 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _as_named(data: bytes, name: str, encoding: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding))
    except LookupError as error:
        raise InputError(
            f"{name}: there is no encoding {encoding!r}. Name one such as utf-8 or cp1252."
        ) from error
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise InputError(
            f"{name}, line {_line(before, len(before))}: this is not valid {encoding}. {_FIX}"
        ) from error


def _as_found(data: bytes, name: str, declared: str) -> Decoded:
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode())
    escaped = data.decode(errors="surrogateescape")
    strays = [match.start() for match in _STRAY_BYTE.finditer(escaped)]
    # Some pairs of bytes in Chinese or Korean are valid UTF-8 by chance.
    eastern = codepages.east_asian(data)
    if not eastern and len(re.findall("[^\0-\x7f]", escaped)) >= 2 * len(strays):
        text = _STRAY_BYTE.sub(_as_western, escaped)
        return _inferred(text, name, "UTF-8 mixed with cp1252", strays[0])
    with suppress(LookupError, UnicodeError):
        text = data.decode(declared, "replace")
        # Pages cut their teasers in the middle of a character.
        if text.count("\ufffd") <= len(strays) / 100:
            return Decoded(text)
    if not (encoding := eastern or codepages.alphabetic(data)):
        line = _line(escaped, strays[0])
        raise InputError(f"{name}, line {line}: the encoding is not UTF-8 and is unclear. {_FIX}")
    text = data.decode(encoding)
    return _inferred(text, name, encoding, codepages.place_to_check(text, encoding))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _inferred(text: str, name: str, encoding: str, place: int) -> Decoded:
    before = re.split(r"[\r\n]", text[max(0, place - 12) : place])[-1]
    sample = before + re.split(r"[\r\n]", text[place : place + 12])[0]
    return Decoded(
        text,
        f"{name} was read as {encoding}, so line {_line(text, place)} has {sample!r}. "
        "If that is wrong, save the file as UTF-8.",
    )


def _line(text: str, place: int) -> int:
    return len(re.findall(r"\r*\n|\r", text[:place])) + 1
