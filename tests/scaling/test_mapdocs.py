"""These tests have no access to a database, so they also show that the command needs none."""

import csv
import io

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from scipy.spatial import procrustes

from tests.scaling.support import COMMENTS, distances, neighbours_alike

TRIANGLE = "0,1.5,2\n1.5,0,2.5\n2,2.5,0\n"


@pytest.fixture
def mapdocs(tmp_path):
    def run(content, *options):
        path, output, notes = tmp_path / "input.csv", io.StringIO(), io.StringIO()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        call_command("mapdocs", str(path), *options, stdout=output, stderr=notes)
        return list(csv.reader(output.getvalue().splitlines())), notes.getvalue()

    return run


def table(texts):
    return "author,comment\n" + "".join(f'someone,"{text}"\n' for text in texts)


def matrix_file(matrix):
    return "\n".join(",".join(map(str, row)) for row in matrix)


def test_texts_are_mapped_in_input_order(mapdocs):
    (header, *rows), notes = mapdocs(table(COMMENTS), "--text", "comment")
    assert header == ["id", "x", "y"]
    assert [row[0] for row in rows] == [str(number) for number in range(1, 13)]
    assert neighbours_alike(np.array(rows, dtype=float)[:, 1:], np.repeat(range(3), 4)) > 0.9
    assert "12 documents, secondary ties: stress-1 0." in notes


@pytest.mark.parametrize("method", ["lbfgs", "cg"])
def test_a_matrix_is_mapped(mapdocs, method):
    layout = np.random.default_rng(0).random((30, 3))
    options = "--dissimilarities", "--dimensions", "3", "--method", method
    (header, *rows), notes = mapdocs(matrix_file(distances(layout) ** 2), *options)
    assert header == ["id", "x", "y", "z"]
    assert procrustes(layout, np.array(rows, dtype=float)[:, 1:])[2] < 0.005
    assert "primary ties" in notes


def test_categories_follow_the_topics_and_leave_out_the_wordless(mapdocs):
    content = table([*COMMENTS, "?"])
    (header, *rows), notes = mapdocs(content, "--text", "comment", "--categories", "3")
    found = [row[2] for row in rows]
    assert header == ["id", "x", "category"]
    assert sorted("".join(found[at : at + 4]) for at in (0, 4, 8)) == ["1111", "2222", "3333"]
    assert found[12] == ""
    assert "row 14, column 'comment': document 13 has no usable word" in notes


def test_a_collapse_is_reported_with_the_fix(mapdocs):
    texts = [f"topic{i % 7} theme{i % 5} matter{i % 3} city" for i in range(30)] + ["zebra"]
    _, notes = mapdocs(table(texts), "--text", "comment", "--ties", "primary")
    assert "the map has collapsed" in notes
    assert "Use --ties secondary" in notes
    assert "collapsed" not in mapdocs(table(texts), "--text", "comment")[1]


@pytest.mark.parametrize(
    "content",
    [
        TRIANGLE.replace(",", "\t"),
        TRIANGLE.replace(",", "  "),
        TRIANGLE.replace(",", ";").replace(".", ","),
        TRIANGLE.replace(",", "\t").replace(".", ","),
        TRIANGLE.replace("\n", ",\r\n") + ",,,\r\n",
        "0,0;1,5;2,0\n1,5;0,0;2,5\n2,0;2,5;0,0\n",
        TRIANGLE.encode("utf-8-sig"),
        TRIANGLE.encode("utf-16"),
    ],
)
def test_a_matrix_reads_the_same_however_it_was_saved(mapdocs, content):
    assert mapdocs(content, "--dissimilarities") == mapdocs(TRIANGLE, "--dissimilarities")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("0,1\n1,0", "at least 3 documents; found 2"),
        ("0," * 5001, "at most 5,000 documents"),
        ("0,1,2\n1,0,3", "not square: it is 2 × 3"),
        ("0,1,2\n1,0\n2,3,0", "row 2: the matrix is not square"),
        ("0,1,2\n1,0,3\n2,4,0", "not symmetric: row 2, column 3 is 3, but row 3, column 2 is 4"),
        ("0,1,2\n1,0,inf\n2,inf,0", "not finite: row 2, column 3"),
        ("0,1,2\n1,0,NA\n2,NA,0", "row 2, column 3: 'NA' is not a finite number"),
        ("0,1,2\n1,,3\n2,3,0", "row 2, column 2: an empty cell"),
        ("a,b,c\n" + TRIANGLE, "row 1, column 1: 'a' is not a finite number.*no header"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_matrix_file_is_refused_with_the_cause(mapdocs, content, message):
    with pytest.raises(CommandError, match=rf"input\.csv.*{message}"):
        mapdocs(content, "--dissimilarities")


@pytest.mark.parametrize(
    ("texts", "options", "message"),
    [
        (COMMENTS, ["--text", "body"], "no column 'body'.*'author', 'comment'"),
        (COMMENTS[:2], ["--text", "comment"], r"input\.csv: .*at least 3 documents; found 2"),
        (COMMENTS * 417, ["--text", "comment"], "at most 5,000 documents; found 5,004"),
        (COMMENTS, ["--text", "comment", "--categories", "13"], "cannot make 13 categories"),
        (COMMENTS, ["--text", "comment", "--categories", "0"], "1 or more, not 0"),
    ],
)
def test_bad_texts_are_refused_with_the_cause(mapdocs, texts, options, message):
    with pytest.raises(CommandError, match=message):
        mapdocs(table(texts), *options)


def test_an_empty_row_is_reported(mapdocs):
    rows, notes = mapdocs("comment\nbus fare\n\nbus route\npark\n", "--text", "comment")
    assert [row[0] for row in rows] == ["id", "1", "2", "3"]
    assert "rows that hold nothing get no id; there are 1." in notes


def test_a_missing_file(tmp_path):
    with pytest.raises(CommandError, match=r"absent\.csv: cannot be read"):
        call_command("mapdocs", str(tmp_path / "absent.csv"), "--dissimilarities")
