"""The one place where the bytes of a user's file become text."""

import codecs
import logging
import re
from contextlib import suppress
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
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("gb18030", "cp950", "cp932", "cp949", "mac_roman", "cp850"),
)
# The wrong code page puts capitals and symbols inside words, and gives long runs of accents.
_MISREAD = re.compile(r"[a-z][À-ÖØ-ÞŠŒŽŸ]|[a-zA-Z][¡-¬¯±³¶¸-¿ƒ†‡ˆ‰˜‚„›˛ˇ˘˙˝─-▓][a-z]")
_NOT_WESTERN = re.compile(rf"[À-ÿ]{{4}}|[^\0-\x7f\xa0]{{5}}|{_MISREAD.pattern}")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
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
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error


def decode(data: bytes, name: str, encoding: str | None = None, *, declared: str = "") -> Decoded:
    """Decode by the byte-order mark, else `encoding`, else as UTF-8, else by inference.

    `declared` is what the file says of itself. Saving a page often changes its encoding and not
    the declaration, so it counts only for a file that is not UTF-8.
    """
    encoding = next((codec for mark, codec in MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _unmarked_utf16(data)
    if not encoding and _is_binary(data):
        raise InputError(f"{name}: this is not a text file. {_FIX}")
    decoded = _as_named(data, name, encoding) if encoding else _as_found(data, name, declared)
    # Joined files have marks in the middle, exports pad with NUL, and DOS ends with Ctrl-Z.
    text = decoded.text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    return Decoded(re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text, decoded.note)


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
    if len(re.findall("[^\0-\x7f]", escaped)) >= 2 * len(strays):
        text = _STRAY_BYTE.sub(_as_western, escaped)
        return _inferred(text, name, "UTF-8 mixed with cp1252", strays[0])
    with suppress(LookupError, UnicodeError):
        text = data.decode(declared, "replace")
        # Pages cut their teasers in the middle of a character.
        if text.count("\ufffd") <= len(strays) / 100:
            return Decoded(text)
    encoding = _code_page(data, name, _line(escaped, strays[0]))
    text = data.decode(encoding)
    return _inferred(text, name, encoding, len(re.split("[^\0-\x7f]", text, maxsplit=1)[0]))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _code_page(data: bytes, name: str, line: int) -> str:
    # Detectors often take a few Western accents for another alphabet, so those are tried first.
    with suppress(UnicodeDecodeError):
        text = data.decode("cp1252")
        if len(_NOT_WESTERN.findall(text)) <= len(re.findall("[^\0-\x7f]", text)) / 50:
            return "cp1252"
    from charset_normalizer import from_bytes

    matches = from_bytes(data, cp_isolation=list(CODE_PAGES), preemptive_behaviour=False)
    best = min(matches, key=lambda match: len(_MISREAD.findall(str(match))), default=None)
    if best is None:
        raise InputError(f"{name}, line {line}: the encoding is not UTF-8 and is unclear. {_FIX}")
    return best.encoding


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
