"""What to fetch: a list of addresses, or the queries of a study file."""

import re
from pathlib import Path
from typing import NamedTuple

from experiments.corpus.folders import optional_column, web_address
from experiments.corpus.grids import is_workbook
from experiments.corpus.tables import TABLE_SUFFIXES, read_table
from experiments.corpus.text import decode, read_bytes, read_text, unfenced
from experiments.design.loading import check_design
from experiments.errors import InputError

_HEADER = re.compile(r"""(^|[,;\t|{])[ "]*url[ "]*($|[,;\t|]|(?<="):)""", re.I | re.M)
_ADDRESS = re.compile(r"https?://", re.I)
# What a spreadsheet, an email or a bulleted list puts around an address.
_AROUND = re.compile(r"""^[\s,;]*([-*•]\s+|\d+[.)]\s+)?["'“‘<]*|["”’>]*[\s,;]*$""")
_FIX = "Write one on each line, or make the file a table with a column 'url'."


class Listed(NamedTuple):
    """An address. The rest, where given, goes over what the page says of itself."""

    url: str
    title: str = ""
    licence: str = ""
    credit: str = ""


def read_addresses(path: Path) -> tuple[list[Listed], list[str]]:
    """One address a line, or a table with a column `url`; and notes on how it was read."""
    data = read_bytes(path)
    if is_workbook(data):
        return _from_table(path)
    decoded = decode(data, str(path))
    if _HEADER.search(_ADDRESS.split(decoded.text, maxsplit=1)[0]):
        return _from_table(path)
    listed, notes = list[Listed](), list(filter(None, [decoded.note]))
    for number, line in enumerate(unfenced(decoded.text).split("\n"), 1):
        written = _AROUND.sub("", re.sub(r"(^|\s)#.*|\u200b", "", line))
        if address := _address(written):
            listed.append(Listed(address))
        elif written and (listed or _ADDRESS.search(written)):
            raise InputError(f"{path}, line {number}: {written[:80]!r} is no web address. {_FIX}")
        elif written:
            notes.append(f"{path}, line {number}: {written[:80]!r} is left out, as a title.")
    return listed, notes


def _address(written: str) -> str:
    if re.search(r"\s|[,;|]https?://", written):
        return ""
    return re.sub(r"^\w+://[^/?#@]+(?![^/]*@)", lambda host: host[0].lower(), web_address(written))


def _from_table(path: Path) -> tuple[list[Listed], list[str]]:
    table = read_table(path, ["url"])
    columns = [optional_column(table, name) for name in Listed._fields]
    listed, notes = [], list(table.notes)
    for row, url, *rest in zip(table.rows, *columns, strict=True):
        place = table.place(row.number, "url")
        if address := _address(url):
            listed.append(Listed(address, *rest))
        elif url:
            raise InputError(f"{place}: {url[:80]!r} is no web address. Correct it.")
        else:
            notes.append(f"{place}: this is empty; the row is left out.")
    return listed, notes


def study_queries(path: Path) -> tuple[dict[Path, list[str]], str]:
    """The queries of a study's tasks by the folder of their corpus, and the study's language."""
    design = check_design(
        read_text(path), path, lambda place: (place[0], place[-1]) == ("corpora", "path")
    )
    found: dict[Path, list[str]] = {}
    for settings in design.settings.values():
        name, queries = settings.get("corpus", ""), settings.get("queries")
        if not queries or design.kinds.get(name) != "pages":
            continue
        index = design.study.corpora[name].located(path.parent)
        if index is None or (index.suffix.lower() in TABLE_SUFFIXES and index.name != "index.csv"):
            raise InputError(
                f"{path}: the corpus {name!r} does not name a folder to fetch into. Write it like "
                f"`{name}: {{path: pages/index.csv}}`."
            )
        found.setdefault(index.parent if index.name == "index.csv" else index, []).extend(queries)
    if not found:
        raise InputError(f"{path}: no task has `queries`. Give them with --query and --into.")
    return found, design.study.language
