"""Tells a collection's format from its content, whatever the file is called."""

import re
from pathlib import Path

from experiments.corpus import grids
from experiments.corpus.faceted.tabular import lists_resources
from experiments.corpus.folders import Folder
from experiments.corpus.headers import TITLE_ROWS
from experiments.corpus.text import Decoded, decode, read_bytes, unfenced, unreadable
from experiments.errors import InputError

_HEAD = 200_000
_BIBTEX = r"(?mi)^[ \t]*@[a-z]+\s*[{(][^,={}\n]*,\s*[\w-]+\s*="
_WORKS = (
    r'openalex\.org\\?/W|"authorships"\s*:|"date-parts"\s*:|"container-title"\s*:'
    r'|"(author|editor)"\s*:\s*\[\s*\{[^{}]*"(family|literal)"\s*:'
)
READERS = {
    "RIS": "experiments.corpus.faceted.tagged:read_ris",
    "Web of Science": "experiments.corpus.faceted.tagged:read_web_of_science",
    "BibTeX": "experiments.corpus.faceted.bibtex:read_bibtex",
    "JSON": "experiments.corpus.faceted.objects:read_objects",
}


def format_of(text: str) -> str | None:
    """A key of `READERS`, or None for what can only be a table."""
    head = text[:_HEAD]
    # Comments or a title above it do not make it a table, and the reader says what is wrong.
    if re.match(r"\s*((//|#|/\*).*\n\s*|[^,;\t\n\[{@]+\n\s*){0,30}+[\[{]", head) and re.search(
        _WORKS, head
    ):
        return "JSON"
    if re.search(r"(?mi)^[ \t]*TY[ \t]{1,2}- ?\w+[ \t]*$", head):
        return "RIS"
    if re.search(r"(?mi)^PT [A-Z][ \t]*\n(.*\n)*?(AU|TI) ", head):
        return "Web of Science"
    return "BibTeX" if re.search(_BIBTEX, head) else None


def text_of(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """Without the fence that it has if it was copied from Markdown."""
    decoded = decode(data, name, encoding)
    return Decoded(unfenced(decoded.text), decoded.note)


def catalogue_header(data: bytes, text: str) -> tuple[str, ...] | None:
    """The names of a table's columns, if they are those of a list of resources."""
    if grids.is_workbook(data):
        samples = list(grids.workbook_rows(data, "").values())
    elif re.match(r'\s*(\[\s*)?\{\s*"', text[:100]):
        samples = [grids.json_rows(text, "")[:1]]
    else:
        samples = [grids.sample_rows(text[:_HEAD], mark) for mark in grids.DELIMITERS]
    rows = (row.cells for sample in samples for row in sample[:TITLE_ROWS])
    return next(filter(lists_resources, rows), None)


def files_of(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    try:
        files = [path / file for file in Folder(path.resolve()).files()]
    except OSError as error:
        raise unreadable(path, error) from error
    inside = [file for file in files if file.resolve().is_relative_to(path.resolve())]
    return [file for file in inside if not file.name.upper().startswith(("README", "LICEN"))]


def holds_resources(path: Path) -> bool:
    """Whether this is a bibliography or a catalogue, or a folder of nothing else."""
    try:
        files = files_of(path)
        return bool(files) and all(map(_holds_resources, files))
    except InputError:
        return False


def _holds_resources(file: Path) -> bool:
    if file.suffix.lower() in (".html", ".htm", ".md", ".mhtml", ".mht"):
        return False  # A page about a paper often quotes its BibTeX.
    data = read_bytes(file)
    text = "" if grids.is_workbook(data) else text_of(data, str(file)).text
    return bool(catalogue_header(data, text) if format_of(text) is None else True)
