"""What a report file needs from the site, turned into text that can stand inside it."""

import posixpath
import re
from base64 import b64encode
from collections.abc import Iterable
from functools import partial
from io import BytesIO
from pathlib import Path

from django.contrib.staticfiles import finders
from django.core.files.storage import default_storage

from experiments.apparatus.base import PICTURE_URL
from experiments.corpora import picture_path

# Other packages' code may be minified, and have either kind of quotation mark.
_IMPORT = re.compile(
    r"""((?:^|(?<=;))(?:import|export)\b(?:[^"';]*?\bfrom)?\s*)["']((?:\.\.?|/static)/[^"']+)["']""",
    re.MULTILINE,
)
_STYLE_IMPORT = re.compile(r"""@import (?:url\()?["']([^"']+)["']\)?;""")
_PICTURE = re.compile(rf'"{PICTURE_URL}([0-9a-f]{{64}}\.(?:webp|svg))"')
# It fetches from the site, so a module that reads from the file takes its place.
_REPLACED = {"runtime/apparatus.js": "analysis/offline.js"}
_THUMBNAIL = 240


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def _static(path: str) -> str:
    found = finders.find(path)
    if not found:
        raise FileNotFoundError(f"There is no static file {path}")
    return Path(found).read_text(encoding="utf-8")


def _resolve(target: str, importer: str) -> str:
    if target.startswith("/static/"):
        return target.removeprefix("/static/")
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), target))


def stylesheet(path: str) -> str:
    return _STYLE_IMPORT.sub(lambda found: stylesheet(_resolve(found[1], path)), _static(path))


def modules(entries: Iterable[str]) -> dict[str, str]:
    """An import map of these modules and of all that they import.

    A module at a data: address has no folder, so every import is rewritten to a name in the map.
    """
    found: dict[str, str] = {}
    waiting = list(entries)
    while waiting:
        if (path := waiting.pop()) in found:
            continue
        source = _static(_REPLACED.get(path, path))
        waiting += [_resolve(target, path) for _, target in _IMPORT.findall(source)]
        source = _IMPORT.sub(partial(_renamed, path), source)
        found[path] = data_url("text/javascript;charset=utf-8", source.encode())
    return found


def _renamed(importer: str, statement: re.Match[str]) -> str:
    return f'{statement[1]}"{_resolve(statement[2], importer)}"'


def pictures_in(json_text: str) -> dict[str, str]:
    """A small copy of each stored picture that the text names, by its address on the site."""
    return {
        PICTURE_URL + name: _thumbnail(name)
        for name in sorted(set(_PICTURE.findall(json_text)))
        if default_storage.exists(picture_path(name))
    }


def _thumbnail(name: str) -> str:
    from PIL import Image

    with default_storage.open(picture_path(name)) as file:
        if name.endswith(".svg"):
            return data_url("image/svg+xml", file.read())
        with Image.open(file) as image:
            image.thumbnail((_THUMBNAIL, _THUMBNAIL))
            image.save(small := BytesIO(), "webp", quality=70)
    return data_url("image/webp", small.getvalue())
