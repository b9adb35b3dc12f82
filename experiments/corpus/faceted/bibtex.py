"""BibTeX and BibLaTeX, as reference managers export them and as people keep them by hand."""

import difflib
import logging
import re

from bibtexparser.entrypoint import parse_string
from bibtexparser.middlewares.names import split_multiple_persons_names
from bibtexparser.model import Entry, ParsingFailedBlock
from pylatexenc.latex2text import LatexNodes2Text

from experiments.corpus.faceted.cleaning import Harvest, given_first, split
from experiments.corpus.faceted.linking import citations_in

_MISSPELT = ("author", "title", "year", "abstract", "keywords", "journal")
_LOOK_ALIKES = ("authors", "keyword", "journaltitle")
_LATEX = LatexNodes2Text()

# Their complaints come back as skipped records, in the user's terms.
for _library in ("bibtexparser", "pylatexenc"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


def read_bibtex(text: str, name: str, harvest: Harvest) -> None:
    for block in parse_string(text).blocks:
        place = f"{name}, line {(block.start_line or 0) + 1}"
        # An entry that repeats a key or a field is still readable.
        entry = block.ignore_error_block if isinstance(block, ParsingFailedBlock) else block
        if isinstance(entry, Entry):
            _add(_fields(entry, entry is not block, place, harvest), entry.key, place, harvest)
        elif isinstance(block, ParsingFailedBlock):
            start = " ".join((block.raw or "").split())[:40]
            harvest.skip(place, f"{start!r} is not well formed. Check its braces and commas.")


def _fields(entry: Entry, enclosed: bool, place: str, harvest: Harvest) -> dict[str, str]:
    fields = {field.key.lower(): str(field.value) for field in reversed(entry.fields)}
    if enclosed:
        fields = {key: re.sub(r'(?s)^[{"](.*)[}"]$', r"\1", it) for key, it in fields.items()}
    for wanted in _MISSPELT:
        close = wanted not in fields and difflib.get_close_matches(wanted, fields, 1, 0.85)
        if close:
            fields[wanted] = fields[close[0]]
            if close[0] not in _LOOK_ALIKES:
                harvest.notes.append(f"{place}: the field {close[0]!r} was read as {wanted!r}.")
    return fields


def _add(fields: dict[str, str], key: str, place: str, harvest: Harvest) -> None:
    def first(names: str) -> str:
        return next((fields[name] for name in names.split() if fields.get(name)), "")

    people = [it for it in split_multiple_persons_names(first("author editor")) if it != "others"]
    cited = re.search(r"cited by:? *(\d+)", first("note"), re.I)
    harvest.add(
        place,
        title=_text(first("title")),
        people=[_person(person) for person in people],
        concepts=split(_text(first("author_keywords keywords keywords-plus")), ";,"),
        year=first("year date"),
        venue=_text(first("journal journaltitle booktitle")),
        abstract=_text(first("abstract")),
        doi=_unescaped(first("doi")),
        id=key,
        url=_unescaped(first("url")),
        cited=cited[1] if cited else first("times-cited").strip("{}"),
        references=[
            *citations_in(_unescaped(first("references"))),
            *_unescaped(first("cited-references")).splitlines(),
        ],
    )


def _unescaped(latex: str) -> str:
    """Exports escape underscores even in a DOI, and Web of Science doubles every brace."""
    return re.sub(r"[\\{}]", "", latex)


def _person(name: str) -> str:
    """A name that is all in braces is an organisation's, commas and all."""
    return _text(name) if re.fullmatch(r"\{[^{}]*\}", name) else given_first(_text(name))


def _text(latex: str) -> str:
    if not re.search(r"[\\{}~]|--|``|''", latex):
        return latex
    # Exports leave these unescaped, and LaTeX would drop the rest of the line after a %.
    escaped = re.sub(
        r"(?<!\\)([%&#])" if latex.count("$") % 2 == 0 else r"(?<!\\)([%&#$])", r"\\\1", latex
    )
    try:
        return str(_LATEX.latex_to_text(escaped))
    except Exception:  # pylatexenc fails in many ways on a macro that lacks its arguments.
        return re.sub(r"\\[A-Za-z]+|[{}]", "", latex)
