"""The examples and starters that a new study can begin as."""

import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from experiments.corpus.text import read_text
from experiments.design.names import suggest
from experiments.errors import InputError

EXAMPLES = Path(str(files("experiments") / "examples"))
STARTERS = Path(str(files("experiments") / "starters"))
_FOR_THE_TERMINAL = re.compile(r"^#\n# To make it yours.*\n(#  .*\n)*", re.M)
# Examples share some material, in a folder beside their own.
_SIBLING = re.compile(r"\.\./([\w-]+)/")


class Example(NamedTuple):
    """`name` is its folder and its file, such as `sorting/within`. `about` is its first comment."""

    name: str
    heading: str
    about: str


def examples(shelf: Path = EXAMPLES) -> list[Example]:
    found = []
    for path in sorted(shelf.glob("*/*.yaml")):
        opening = re.match(r"(# .*\n)*", read_text(path))
        about = " ".join(line[2:] for line in opening[0].splitlines()) if opening else ""
        name = f"{path.parent.name}/{path.stem}"
        heading = name.removesuffix("/study").replace("/", ": ").replace("_", " ").capitalize()
        found.append(Example(name, heading, about))
    return found


def copy_example(name: str, folder: Path, shelf: Path = EXAMPLES) -> str:
    """Put an example's material in a folder, and return the text of a study file for it there."""
    if name not in (names := [example.name for example in examples(shelf)]):
        raise InputError(f"There is no example {name!r}. {suggest(name, names)}")
    path = shelf / f"{name}.yaml"
    source = _FOR_THE_TERMINAL.sub("", read_text(path))
    _copy(path.parent, folder)
    for sibling in set(_SIBLING.findall(source)):
        _copy(shelf / sibling, folder / sibling)
    return _SIBLING.sub(r"\1/", source)


def _copy(source: Path, folder: Path) -> None:
    """Without permissions, since an installation may be read-only."""
    folder.mkdir(exist_ok=True)
    for path in source.iterdir():
        if path.is_file() and path.suffix != ".yaml":
            shutil.copyfile(path, folder / path.name)
        elif path.is_dir() and path.name != "__pycache__":
            _copy(path, folder / path.name)
