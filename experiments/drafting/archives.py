"""Unpacking what a researcher uploads, who is not trusted with the server's disk or memory."""

import gzip
import lzma
import os
import re
import shutil
import stat
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import IO

from experiments.errors import InputError

MOST_BYTES = 1024 * 2**20
MOST_FILES = 20_000
LIMITS = f"{MOST_FILES:,} files and {MOST_BYTES // 2**30} GB"
_CHUNK = 2**20
_LITTER = re.compile(r"__MACOSX|\.DS_Store|\._.*|\.git|Thumbs\.db|desktop\.ini", re.I)
# There these are refused, name a device or a hidden stream, or lose their last character.
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]|[. ]$|^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)', re.I)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    ValueError,
)


def relative_path(name: str) -> PurePosixPath:
    """A name as a path that stays in its folder on every system."""
    path = PurePosixPath(name.replace("\\", "/"))
    climbs = any(not part.strip(". ") for part in path.parts)
    if path.is_absolute() or climbs or any(re.match(r"[A-Za-z]:", part) for part in path.parts):
        raise InputError(f"{name[:200]!r} leads out of its folder. Zip the folder again.")
    too_long = len(name) > 500 or any(len(p.encode(errors="replace")) > 200 for p in path.parts)
    if not path.parts or too_long or re.search("[\0-\x1f\ud800-\udfff]", name):
        raise InputError(f"{name[:200]!r} cannot name a file. Give it a short, plain name.")
    if os.name == "nt" and any(_NOT_ON_WINDOWS.search(part) for part in path.parts):
        raise InputError(f"{name[:200]!r} cannot name a file on Windows. Give it a plain name.")
    return path


def receive(upload: IO[bytes], name: str, into: Path) -> None:
    """Put a file, or what a zip holds, into an empty folder."""
    try:
        if name.lower().endswith(".zip"):
            _unzip(upload, into)
        else:
            with (into / relative_path(name).name).open("wb") as target:
                shutil.copyfileobj(upload, target)
        left = MOST_BYTES
        for path in filter(Path.is_file, into.rglob("*")):
            left -= _unpacked_size(path, left)
            if left < 0:
                raise _too_large()
    except InputError as error:
        raise InputError(f"{name[:200]}: {error}") from None


def _too_large() -> InputError:
    return InputError(f"unpacked, it is over the limit of {LIMITS}. Upload less.")


def _unzip(upload: IO[bytes], into: Path) -> None:
    try:
        with _open_zip(upload) as archive:
            members = _members(archive)
            # A member yields no more than its stated size, and one that lies fails its checksum.
            for path, member in members.items():
                _write(archive, member, into / path)
    except (*_DAMAGE, OSError) as error:
        raise InputError("this is no zip file, or it is damaged. Zip the folder again.") from error


def _open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    """Opening reads the list of members into memory, so they are counted first."""
    entries = 0
    while chunk := file.read(_CHUNK):
        entries += chunk.count(b"PK\x01\x02")
    if entries > 3 * MOST_FILES:
        raise _too_large()
    file.seek(0)
    archive = zipfile.ZipFile(file)
    for member in archive.infolist():
        # Python unpacks the other methods without a bound on memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{member.filename!r} is packed in a rare way. Zip it with Deflate.")
    return archive


def _members(archive: zipfile.ZipFile) -> dict[PurePosixPath, zipfile.ZipInfo]:
    """By path, less the one folder that may hold them all."""
    found: dict[PurePosixPath, zipfile.ZipInfo] = {}
    for member in archive.infolist():
        name = _name(member)
        if name.endswith(("/", "\\")):
            continue
        path = relative_path(name)
        if stat.S_IFMT(member.external_attr >> 16) not in (0, stat.S_IFREG):
            raise InputError(f"{name!r} is a link. Put the file itself in its place.")
        if member.flag_bits & 1:
            raise InputError("it has a password. Zip the folder again without one.")
        if path in found:
            raise InputError(f"it holds {name!r} twice. Zip the folder again.")
        if not any(map(_LITTER.fullmatch, path.parts)):
            found[path] = member
    if not found:
        raise InputError("it holds no files.")
    if len(found) > MOST_FILES or sum(each.file_size for each in found.values()) > MOST_BYTES:
        raise _too_large()
    while len({path.parts[0] for path in found}) == 1 and all(len(p.parts) > 1 for p in found):
        found = {PurePosixPath(*path.parts[1:]): member for path, member in found.items()}
    return found


def _name(member: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 names without the flag that says so."""
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _write(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        target = path.open("xb")
    except OSError as error:
        cause = f"{_name(member)!r} cannot be unpacked ({error.strerror}). Rename it."
        raise InputError(cause) from error
    with target, archive.open(member) as source:
        shutil.copyfileobj(source, target, _CHUNK)


def _unpacked_size(path: Path, most: int) -> int:
    """Workbooks and gzip files are archives too, which a reader will unpack."""
    size, unpacked = path.stat().st_size, 0
    with path.open("rb") as file, suppress(*_DAMAGE, OSError):
        start = file.read(4)
        file.seek(0)
        if start == b"PK\x03\x04":
            unpacked = sum(member.file_size for member in _open_zip(file).infolist())
        elif start[:2] == b"\x1f\x8b":
            with gzip.open(file) as packed:
                while unpacked <= most and (chunk := packed.read(_CHUNK)):
                    unpacked += len(chunk)
    return max(size, unpacked)
