"""Each way in which people and programs save a file, against each reader of users' files."""

import codecs
import re

import pytest

from experiments.errors import InputError
from tests.corpus.readers import READERS, read

NAMES = {
    ".csv": r"\A[^\d\n]+",
    ".yaml": r"(?m)^\w+:",
    ".json": r'"(format|title)":',
    ".vtt": r"\AWEBVTT",
    ".html": r"</?\w+",
    ".bib": r"@\w+|\w+ =",
    ".ris": r"(?m)^\w\w  -",
    ".txt": r"(?m)^(https://\w|[A-Z]{2}\b)",
}


def semicolons(text, suffix):
    """As a spreadsheet saves it where the decimal mark is a comma."""
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";")) if suffix == ".csv" else text


def empty_rows(text, suffix):
    filler = "\n" + "," * text.split("\n")[0].count(",") if suffix == ".csv" else "\n"
    return f"{filler}\n" + text.replace("\n", f"{filler}\n")


def other_case(text, suffix):
    return re.sub(NAMES.get(suffix, r"\A\Z"), lambda name: name[0].swapcase(), text)


FORMS = {
    "BOM": lambda text, _: text.encode("utf-8-sig"),
    "UTF-16": lambda text, _: text.encode("utf-16"),
    "UTF-16, big end first": lambda text, _: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text, _: text.encode("utf-16-le"),
    "Windows code page": lambda text, _: text.encode("cp1252"),
    "CRLF": lambda text, _: text.replace("\n", "\r\n"),
    "CR": lambda text, _: text.replace("\n", "\r"),
    "trailing spaces": lambda text, _: text.replace("\n", " \n"),
    "semicolons": semicolons,
    "other letter case": other_case,
    "empty rows": empty_rows,
    "title row": lambda text, _: f"Exported material\n{text}",
}
# The format forbids these, so the message must name the cause.
REFUSED = {
    ("study file", "other letter case"): "unknown key 'TITLE'. Did you mean 'title'",
    ("study file in JSON", "other letter case"): "unknown key 'TITLE'. Did you mean 'title'",
    ("study file", "title row"): ":1: 'Exported material' stands before the first key",
    ("study file in JSON", "title row"): ":1: 'Exported material' stands before the first key",
    ("captions", "title row"): "not WebVTT, which begins with WEBVTT",
    ("matrix", "title row"): "row 1, column 1: 'Exported material' .* no header, title",
    ("CSL-JSON", "title row"): "line 1: this is not valid JSON",
}
# In prose a line above the text is more text.
PROSE = ("page in HTML", "page in Markdown", "page in text", "comments in files")
CASES = [
    (name, form)
    for name, reader in READERS.items()
    for form, change in FORMS.items()
    if change(reader.text, "." + reader.file.split(".")[1]) != reader.text
    and not (form == "title row" and name in PROSE)
]


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return {
        name: read(reader, reader.text, tmp_path_factory.mktemp("plain"))
        for name, reader in READERS.items()
    }


def test_the_plain_files_are_read_rightly(plain):
    for name, found in plain.items():
        shown = found.decode(errors="replace") if isinstance(found, bytes) else str(found)
        assert READERS[name].mark in shown, name


@pytest.mark.parametrize(("name", "form"), CASES)
def test_it_gives_the_same_result_or_names_the_cause(plain, tmp_path, name, form):
    reader = READERS[name]
    data = FORMS[form](reader.text, "." + reader.file.split(".")[1])
    if message := REFUSED.get((name, form)):
        with pytest.raises(InputError, match=message):
            read(reader, data, tmp_path)
    else:
        assert read(reader, data, tmp_path) == plain[name]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("study file", r"(?s)(.+)", "```yaml\n\\1```\n"),
        ("comments in files", "ü", "u\u0308"),
        ("comments in files", " ", "\xa0"),
        ("list of addresses", r"(?m)^(.+)$", '"\\1";;'),
        ("list of addresses", r"(?m)^https://(.+)$", "- <https://\\1>  # to read"),
        ("list of addresses", r"\A", "URL\n"),
        *(
            ("earlier insights", r"2026-03-(\d\d) 10:(\d\d):00", written)
            for written in (
                *(r"\1/03/2026 10:\2", r"3/\1/26 10:\2 AM", r"\1.03.2026 10:\2:00"),
                *(r"2026/3/\1 10:\2", r"\1-Mar-26 10:\2", r"March \1 2026 10:\2"),
            )
        ),
    ],
)
def test_forms_of_one_reader(plain, tmp_path, name, old, new):
    changed, count = re.subn(old, new, READERS[name].text)
    assert count
    assert read(READERS[name], changed, tmp_path) == plain[name]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("study file", "slug: ", "slug:\xa0", ":2: there is a no-break space"),
        ("study file", "  - name", "\xa0\xa0- name", ":8: there is a no-break space"),
        ("study file in JSON", r"\A", "// mine\n", ":1: JSON has no comments"),
        ("earlier insights", r"2026-03-\d\d", "02/03/2026", "row 2.*could be in March or February"),
        ("list of addresses", r"\Z", "see above", "line 3: 'see above' is no web address"),
        ("list of addresses", r"\n(?=h)", ";", "line 1: .* one on each line"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, name, old, new, message):
    with pytest.raises(InputError, match=message):
        read(READERS[name], re.sub(old, new, READERS[name].text), tmp_path)
