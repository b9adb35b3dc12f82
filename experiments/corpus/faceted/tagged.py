"""RIS, and the plain text of Web of Science. Both have a two-letter tag before each value."""

import re
from collections.abc import Iterator

from rispy.parser import RisParser, WokParser

from experiments.corpus.faceted.cleaning import Harvest, given_first, split
from experiments.corpus.faceted.linking import citations_in

Tags = dict[str, list[str]]

_RIS = "TY TI T1 CT BT AU A1 KW PY Y1 DA T2 JF JO JA AB N2 DO ID UR N1"
_WEB_OF_SCIENCE = "PT TI AF AU DE ID PY SO AB DI UT TC CR"
# RIS has no tags for these, so Scopus and Web of Science put them in notes.
_CITED = re.compile(r"(?:Cited By|Times Cited[A-Za-z ]*) ?: *(\d+)")
_REFERENCES = re.compile(r"(?m)^References: ((?:.*;\n)*.*)")


def read_ris(text: str, name: str, harvest: Harvest) -> None:
    # Some programs write one space before the dash, or indent the tags; editors change the dash.
    tagged = r"^[ \t]*([A-Z][A-Z0-9])[ \t\xa0]{1,2}[-–—](?:[ \t\xa0]|$)"
    text = _with_tags(text, tagged, "TY", "  - ")
    for place, tags in _records(text, name, RisParser, _RIS, harvest):
        cited = _CITED.search(notes := "\n".join(tags.get("N1", [])))
        listed = _REFERENCES.search(notes)
        keywords = _all(tags, "KW")
        harvest.add(
            place,
            title=_joined(tags, "TI T1 CT BT"),
            people=[given_first(person) for person in _all(tags, "AU A1")],
            concepts=[word for line in keywords for word in split(line, ";")],
            year=_joined(tags, "PY Y1 DA"),
            venue=next(iter(_all(tags, "T2 JF JO JA")), ""),
            abstract=_joined(tags, "AB N2"),
            doi=_joined(tags, "DO"),
            id=_joined(tags, "ID"),
            url=next(iter(_all(tags, "UR")), ""),
            cited=cited and cited[1],
            references=citations_in(listed[1]) if listed else (),
        )


def read_web_of_science(text: str, name: str, harvest: Harvest) -> None:
    text = _with_tags(text, r"^([A-Z][A-Z0-9])(?: |$)", "PT", " ")
    for place, tags in _records(text, name, WokParser, _WEB_OF_SCIENCE, harvest):
        harvest.add(
            place,
            title=_joined(tags, "TI"),
            people=[given_first(person) for person in _all(tags, "AF AU")],
            concepts=split(_joined(tags, "DE ID"), ";"),
            year=_joined(tags, "PY"),
            venue=_joined(tags, "SO"),
            abstract=_joined(tags, "AB"),
            doi=_joined(tags, "DI"),
            id=_joined(tags, "UT"),
            cited=_joined(tags, "TC"),
            references=_all(tags, "CR"),
        )


def _with_tags(text: str, tagged: str, first: str, after: str) -> str:
    """Tags count in any case only if the first is never in capitals: a line may begin "in - "."""
    flags = re.M if re.search(rf"(?m)^[ \t]*{first}\s", text) else re.M | re.I
    return re.sub(tagged, lambda tag: tag[1].upper() + after, text, flags=flags)


def _records(
    text: str, name: str, kind: type[RisParser], wanted: str, harvest: Harvest
) -> Iterator[tuple[str, Tags]]:
    """rispy silently drops or merges a record that lacks its first or last line, so it gets one
    record at a time."""
    tags = wanted.split()
    parser = kind(
        mapping={tag: tag for tag in tags},
        list_tags=tags,
        delimiter_tags_mapping={},
        skip_unknown_tags=True,
    )
    dash = "  -" if kind is RisParser else ""
    first, last = f"{kind.START_TAG}{dash} ", f"ER{dash}"
    line = 1
    pieces = re.split(rf"(?m)^(?={first})|(?<=^{last}\n)|(?<=^{last} \n)", text + "\n")
    for number, piece in enumerate(pieces, 1):
        place, line = f"{name}, line {line}", line + piece.count("\n")
        if not piece.startswith(first):
            if re.search(rf"(?m)^(TI|T1|AU){dash} ", piece):
                harvest.skip(place, f"It does not begin with a {kind.START_TAG} line.")
        elif number == len(pieces) and not re.search(rf"(?m)^{last}\s*$", piece):
            harvest.skip(place, "It does not end with an ER line; the file may be cut off.")
        else:
            # After an empty line rispy drops the lines that continue a tag.
            yield place, parser.parse(re.sub(r"\n\s*\n", "\n", f"{piece}\n{last} \n"))[0]


def _all(tags: Tags, names: str) -> list[str]:
    """The values of the first of these tags that has any."""
    return next(
        (found for n in names.split() if (found := list(filter(None, tags.get(n, []))))), []
    )


def _joined(tags: Tags, names: str) -> str:
    return " ".join(_all(tags, names))
