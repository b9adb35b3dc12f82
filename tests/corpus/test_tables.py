import csv
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from experiments.corpus.tables import read_table
from experiments.errors import InputError

PLAIN = 'person,time,note\nZoë,12.5,"fine, thanks"\n007,1234.75,\nJürgen,NA,"said ""no"""\n'
GERMAN = 'person;time;note\nZoë;12,5;fine, thanks\n007;1.234,75;\nJürgen;;"said ""no"""\n'
CELLS = [
    ["person", "time", "note"],
    ["Zoë", 12.5, "fine, thanks"],
    ["007", 1234.75, None],
    ["Jürgen", None, 'said "no"'],
]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(content, *expect, **options):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, expect, name="t", **options)

    return read


RECORDS = [dict(zip(CELLS[0], row, strict=True)) for row in CELLS[1:]]
FORMS = {
    "plain": PLAIN,
    "bom": PLAIN.encode("utf-8-sig"),
    "utf-16 tabs": GERMAN.replace(";", "\t").encode("utf-16"),
    "windows": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "bare cr": PLAIN.replace("\n", "\r"),
    "sep line": "sep=;\n" + GERMAN,
    "empty rows": "\n,,\n" + PLAIN.replace("\n", "\n,,\n\n"),
    "title": "Pilot, spring\n\n" + PLAIN,
    "padded title": "Pilot;;\nExported;today;\n" + GERMAN,
    "title like a column": "time\n" + PLAIN,
    "header case": PLAIN.replace("person,time", " PERSON , Time"),
    "spaces": PLAIN.replace(',"fine, thanks"', ' , "fine,\xa0thanks" '),
    "trailing delimiter": PLAIN.replace("\n", ",\n"),
    "joined files": PLAIN.replace("007", "person,time,note\n007"),
    "total": PLAIN + "Total,1247.25,\n",
    "fenced": f"```csv\n{PLAIN}```\n",
    "xlsx": workbook(data=[["Pilot"], [], *CELLS], empty=[]),
    "json lines": "\n\n".join(map(json.dumps, RECORDS)),
    "json array": json.dumps(RECORDS, indent=1),
}


@pytest.mark.parametrize("expect", [(), ("time",), ("person", "time")])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(read, form, expect):
    table = read(FORMS[form], *expect)
    assert table.texts("person") == ["Zoë", "007", "Jürgen"]
    assert table.numbers("time") == [12.5, 1234.75, None]
    assert table.texts("note") == ["fine, thanks", "", 'said "no"']


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (FORMS["title"], "t, row 1: left out, as the header is in row 3."),
        (FORMS["joined files"], "t, row 3: left out, as a repeat"),
        (FORMS["total"], "t, row 5: left out, as a total"),
        (FORMS["windows"], "t was read as cp1252"),
        (PLAIN + "Ann,3\n", "t, row 5: fewer cells"),
    ],
)
def test_what_was_inferred_is_noted(read, content, note):
    assert [found[: len(note)] for found in read(content).notes] == [note]


def test_rows_are_numbered_as_a_spreadsheet_shows_them(read):
    table = read('a,b\n\n"two\nlines",1\nx,2\n')
    assert [row.number for row in table.rows] == [3, 4]
    assert table.notes == ()


@pytest.mark.parametrize(
    ("content", "numbers"),
    [
        ("x,y\n1.234,a\n", [1.234]),
        ("x;y\n1,234;a\n", [1.234]),
        ("x;y\n1.234;0.5\n", [1.234]),
        ("x\ty\n1,234\t0,5\n", [1.234]),
        ('x,y\n"1,234",a\n"2,000.5",b\n', [1234, 2000.5]),
        ("x;y\n1 234,5;a\n−2e3;b\n,5;c\n１２，５;d\n", [1234.5, -2000, 0.5, 12.5]),
        ("x\n1,5\n2,25\n", [1.5, 2.25]),
        (workbook(s=[["x"], [1.234], ["2,5"]]), [1.234, 2.5]),
    ],
)
def test_decimal_marks(read, content, numbers):
    assert read(content).numbers("x") == numbers


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('x,y\n"1,500",a\n', "row 2, column 'x': '1,500' could be 1.5 or 1500"),
        ("x;y\n2,5;a\n1.500;b\n", "row 3, column 'x': '1.500' could be 1.5 or 1500"),
        ("x;y\n2.5;a\n1,5;b\n", "row 3, column 'x': '1,5' has a decimal comma, but '2.5' in row 2"),
        ("x,y\n1,a\n12 s,b\n", "row 3, column 'x': '12 s' is not a number"),
        ("x,y\n1e999,a\n", "is not a number"),
        ("x,y\n1_0,a\n", "is not a number"),
        ("y,x\na,1,5\nb,2,5\n", "row 2: there are 3 cells, but 2 column names"),
        ('x,y\n1,a\n2,"b\n3,c\n', "row 3: a cell opens a quote"),
        ("x,x\n1,2\n", "columns 1 and 2 are both named"),
        ("xx,y\n1,2\n", "no column 'x'. Did you mean 'xx'. The columns are 'xx', 'y'"),
        ("a,b;c\n1,5;2\n", "both semicolons and commas"),
        ("1,2\n3,4\n", "row 1: this has numbers where the column names should be"),
        ("x,y\n", "no rows under the header"),
        ("\n", "empty"),
        ('{"x": 1}\n{"x": \n', "line 2: this is not valid JSON"),
        ('{"x": 1}\n[2]\n', "row 2: this is no object"),
        pytest.param('{"x": 1}\n{"x": ' + "9" * 5000 + "}", "line 2: .* too long", id="digits"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
        (
            workbook(a=[["x"], [1]], b=[["x"], [2]]),
            "several sheets have data. Name one of 'a', 'b'",
        ),
        (workbook(a=[["x"], ["=1+1"]]), "cell A2: the formula has no stored result"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content).numbers("x")


def test_options_settle_what_is_unclear(read):
    assert read('x,y\n"1,500",a\n').numbers("x", decimal=".") == [1500]
    assert read("a,b;c\n1,5;2\n", delimiter=";").columns == ("a,b", "c")
    assert read("1,2\n3,4\n", header_row=0).numbers("2") == [2, 4]
    assert read("1,2\n3,4\n", header_row=1).numbers("2") == [4]
    sheets = workbook(a=[["x"], [1]], b=[["y"], [2]])
    assert read(sheets, sheet="B").columns == read(sheets, "y").columns == ("y",)


def test_undoubled_quotes_are_kept_and_noted(read):
    table = read('a,b\n"so, "green" it is", 1\n"two\nlines",2\n')
    assert [row.cells for row in table.rows] == [('so, "green" it is', "1"), ("two\nlines", "2")]
    assert table.notes[0].startswith("t, row 2: quotes inside")


def test_real_ratings_without_a_header(shared_data):
    table = read_table(shared_data / "comments/innovonto/environment_similarity.csv", header_row=0)
    assert (len(table.rows), table.numbers("3")[200]) == (253, 1.4)


def test_one_column_of_comments_keeps_its_commas_and_quotes(read):
    table = read('text\nYes, please\n"Safe" is relative; ask us, too\n', "text")
    assert table.texts("text") == ["Yes, please", '"Safe" is relative; ask us, too']


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(st.lists(st.text('ab1 ,;\t"\n|é'), min_size=2, max_size=2), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
)
def test_whatever_a_csv_writer_wrote_comes_back(tmp_path_factory, rows, delimiter):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows([["id", "p", "q"], *(["x", *row] for row in rows)])
    table = read_table(path, ["p"])
    assert [list(row.cells[1:]) for row in table.rows] == [[c.strip() for c in r] for r in rows]


@pytest.mark.parametrize(
    ("file", "rows", "column"),
    [
        ("trials/jansen2013_physical_vis.csv", 512, "subjectname"),
        ("publications/vispubdata_1990-2018.csv", 3101, "abstract"),
        ("publications/exports/wos_tab_utf16.txt", 50, "TI"),
        ("publications/exports/scopus.csv", 10, "title"),
        ("tables/cars.json", 406, "name"),
        ("tables/fastfood.csv", 515, "calories"),
    ],
)
def test_real_tables(shared_data, file, rows, column):
    table = read_table(shared_data / file)
    assert (len(table.texts(column)), table.notes) == (rows, ())
