"""The videos and captions that a study file names."""

import re
from pathlib import Path

from experiments.corpus.text import read_text
from experiments.design.names import closest
from experiments.errors import InputError

TYPES = {"mp4": "video/mp4", "webm": "video/webm", "vtt": "text/vtt; charset=utf-8"}
_CUE = re.compile(r"^(\d+:)?\d\d:\d\d\.\d{3}[ \t]+-->[ \t]+(\d+:)?\d\d:\d\d\.\d{3}", re.MULTILINE)
_LONGEST_CAPTIONS = 5_000_000


def find(folder: Path, written: str, *, captions: bool) -> Path:
    """An empty file passes: it stands for one that is not at hand, and publishing refuses it."""
    path = _locate(folder, written)
    if is_captions(written) != captions:
        raise InputError("`captions` takes a WebVTT file (.vtt), and `video` an MP4 or WebM file.")
    if path.stat().st_size:
        (read_captions if captions else video_format)(path)
    return path


def stored_name(name: str) -> str:
    return f"media/{name}"


def is_captions(written: str) -> bool:
    return written.lower().endswith(".vtt")


def _locate(folder: Path, written: str) -> Path:
    """Whatever is pinned is served to participants, so nothing outside the folder ever is."""
    try:
        path = (folder / written.replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise InputError(f"{written} is outside the study file's folder. Move it in there.")
        if path.is_file():
            return path
        close = closest(path.name, [beside.name for beside in path.parent.glob("*")])
    except (OSError, RuntimeError, ValueError):
        close = None
    hint = f"Did you mean {close!r}?" if close else "Paths start at the study file."
    raise InputError(f"there is no file {written}. {hint}")


def video_format(path: Path) -> str:
    """By its first bytes, since a name can be wrong."""
    try:
        with path.open("rb") as file:
            start = file.read(64)
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from error
    if start[4:8] == b"ftyp" and start[8:12] not in (b"qt  ", b"avif", b"heic", b"M4A "):
        return "mp4"
    if start.startswith(b"\x1a\x45\xdf\xa3") and b"webm" in start:
        return "webm"
    raise InputError(f"{path.name} is no MP4 or WebM video, which browsers play. Convert it.")


def read_captions(path: Path) -> bytes:
    """As UTF-8, the only encoding that browsers take for them."""
    text = read_text(path).lstrip() if path.stat().st_size <= _LONGEST_CAPTIONS else ""
    text = re.sub(r"(?m)[ \t]+$", "", re.sub(r"(?i)\Awebvtt", "WEBVTT", text))
    # An empty line ends a caption, so one between its times and its words would hide them.
    text = re.sub(r"(-->.*\n)\n+(?=.)(?!(.*\n)?.*-->|NOTE\b)", r"\1", text)
    if not re.match(r"WEBVTT(\s|$)", text):
        raise InputError(f"{path.name} is not WebVTT, which begins with WEBVTT. Convert it.")
    if not _CUE.search(text):
        raise InputError(f"{path.name} has no caption with times like 00:01.000 --> 00:04.000.")
    return text.encode()
