import json

import openpyxl
import pytest

from experiments.corpus.kinds import recognise
from experiments.corpus.short import read_short_documents
from experiments.errors import InputError

ROWS = [
    ("id", "text", "ok", "tag"),
    ("007", "Mehr Bäume, bitte", 1, "green"),
    ("8", "公車太少", 1, "bus"),
    ("9", "Rejected", -1, "bus"),
    ("10", "=1+1 <b>", 1, ""),
]


def table(path, rows=ROWS):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell in book.active["B"]:
            cell.data_type = "s"
        book.save(path)
    elif path.suffix == ".jsonl":
        path.write_text("\n".join(json.dumps(dict(zip(rows[0], r, strict=True))) for r in rows[1:]))
    else:
        mark = "\t" if path.suffix == ".tsv" else ","
        path.write_text("\n".join(mark.join(f'"{c}"' for c in row) for row in rows), "utf-8")
    return path


def read(path, **options):
    documents = read_short_documents(path, **options).content.documents
    return [(document.id, document.text, document.label) for document in documents]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "jsonl"])
def test_every_kind_of_table_gives_the_same_documents(tmp_path, suffix):
    assert read(table(tmp_path / f"t.{suffix}"), text="text", where={"ok": 1}, label="tag") == [
        ("007", "Mehr Bäume, bitte", "green"),
        ("8", "公車太少", "bus"),
        ("10", "=1+1 <b>", None),
    ]


def test_where_reads_values_as_spreadsheets_write_them(tmp_path):
    cells = ["1.0", "1,0", "TRUE", "01", "10", " 1 "]
    path = table(tmp_path / "t.csv", [("text", "ok"), *((f"t{c}t", c) for c in cells)])
    assert [id for id, _, _ in read(path, where={"ok": [1, True]})] == ["1", "2", "3", "6"]


def test_repeats_and_empty_texts_are_dropped_and_listed(tmp_path):
    texts = ["More trees", "Fewer cars", "more  TREES.", "", "More trees?"]
    imported = read_short_documents(table(tmp_path / "t.csv", [("n", "text"), *enumerate(texts)]))
    assert [document.id for document in imported.content.documents] == ["1", "2", "5"]
    assert [(skip.file, skip.reason) for skip in imported.skipped] == [
        ("row 4", "It repeats row 2: 'more  TREES.'."),
        ("row 5", "It has no text."),
    ]


def test_a_folder_is_read_file_by_file_and_labelled_by_subfolder(tmp_path):
    (tmp_path / "green").mkdir()
    (tmp_path / "green" / "a.txt").write_text("Bäume\r\n", "utf-16")
    (tmp_path / "b.txt").write_text("Buses")
    (tmp_path / "c.TXT").write_text("Trains")
    assert recognise(tmp_path, {}) == "short_documents"
    (tmp_path / "d.html").write_text("<p>A page")
    assert recognise(tmp_path, {}) == "pages"
    assert read(tmp_path, label="folder") == [
        ("b.txt", "Buses", None),
        ("c.TXT", "Trains", None),
        ("green/a.txt", "Bäume", "green"),
    ]
    assert [skip.file for skip in read_short_documents(tmp_path).skipped] == ["d.html"]
    with pytest.raises(InputError, match="a folder has no columns"):
        read(tmp_path, text="text")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"text": "body"}, "no column 'body'. The columns are 'id', 'text', 'ok', 'tag'"),
        ({"label": "tags"}, "no column 'tags'. Did you mean 'tag'"),
        ({"where": {"ok": 2}}, "no row has 2 in the column 'ok'.*values are '1', '-1'"),
        ({"where": {"tag": "bus"}}, "at least 3; found 2"),
        ({"id": "ok"}, "row 3, column 'ok': '1' is also the id in row 2"),
    ],
)
def test_bad_input_names_its_cause(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(table(tmp_path / "t.csv"), **options)


def test_an_unclear_text_column_is_asked_for(tmp_path):
    with pytest.raises(InputError, match=r"not clear which column.*'title', 'body'"):
        read(table(tmp_path / "t.csv", [("title", "body"), *zip("abc", "def", strict=True)]))


def test_importcorpus_knows_a_polis_export(db, command, tmp_path):
    rows = [(7, 1, "Trees"), (6, -1, "Spam"), (5, 1, "Buses"), (4, 0, "Late"), (3, 1, "Parks")]
    path = table(tmp_path / "comments.csv", [("comment-id", "moderated", "comment-body"), *rows])
    found = json.loads(command("importcorpus", path, "--name", "town", "--json")[0])
    assert (found["kind"], found["documents"]) == ("short_documents", 3)
    assert [skip["file"] for skip in found["skipped"]] == ["row 3", "row 5"]
    wider = ("--where", "moderated=0", "--where", "moderated=1")
    assert "Imported 4 documents" in command("importcorpus", path, "--name", "all", *wider)[0]
