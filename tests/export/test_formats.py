import csv
import hashlib
import io
import json
import stat
from datetime import UTC

import openpyxl
import pyreadstat
import pytest
from django.core.management import CommandError
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from analysis.export import workbook
from analysis.export.cells import value_of
from analysis.export.csvfiles import Writer
from analysis.export.names import identifiers
from analysis.export.table import Column
from experiments.models import Participant, Response
from tests.analysis import support
from tests.analysis.support import MEASURED, PEOPLE, WORKED, take_part
from tests.studies import read_table

pytestmark = pytest.mark.django_db

TEXTS = ["你好", "שלום", "🙂", 'say "a", b', "one\ntwo\r\nthree", "=1+1", "007", "1-2", "#N/A"]
TEXTS += ["@SUM(A1)", "'quoted", "a;=1+1", "TRUE", "bell\x07", "_x0041_", " 1e5"]


def answer(texts):
    person = Participant.objects.get(number=1)
    for number, text in enumerate(texts):
        Response.objects.create(
            participant=person,
            step="free",
            question=f"q{number}",
            answer=text,
            answered_at=person.finished_at,
        )


def column(sheet, name):
    header, *rows = sheet.iter_rows()
    return [row[[cell.value for cell in header].index(name)] for row in rows]


def test_s23_answers_survive_in_every_format_and_stay_text(study, export):
    answer(TEXTS)
    folder, theirs = export(), slice(1, 1 + len(TEXTS))
    in_csv = [row["answer"] for row in read_table(folder, "responses")][theirs]
    assert [text.removeprefix("'") for text in in_csv] == TEXTS
    assert not any(text.startswith(("=", "@")) for text in in_csv)
    assert b'"a;=1+1"' in (folder / "responses.csv").read_bytes()
    assert "remove one leading apostrophe" in (folder / "codebook.md").read_text()

    cells = column(openpyxl.load_workbook(folder / "data.xlsx")["responses"], "answer")[theirs]
    assert [unescape(cell.value) for cell in cells] == TEXTS
    assert {cell.data_type for cell in cells} == {"s"}
    assert cells[TEXTS.index("007")].number_format == "@"
    assert list(pyreadstat.read_sav(folder / "responses.sav")[0]["answer"])[theirs] == TEXTS


@settings(derandomize=True, database=None, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.text(min_size=1), st.none() | st.floats(allow_nan=False))))
def test_any_text_and_number_reads_back_exactly(rows):
    file = io.StringIO(newline="")
    Writer(file, [Column("text", "string", ""), Column("x", "number", "")]).write(rows)
    _, *read = csv.reader(io.StringIO(file.getvalue(), newline=""))
    assert [(value_of("string", text), value_of("number", x)) for text, x in read] == rows
    assert not any(text.lstrip().startswith(tuple("=+-@")) for text, _ in read)


def test_limits_are_handled_and_said(study, command, no_report, tmp_path, monkeypatch):
    long = "é" * 140_000
    answer([long])
    monkeypatch.setattr(workbook, "SHEET_ROWS", 4)
    _, told = command("export", "small", tmp_path)
    book = openpyxl.load_workbook(tmp_path / "data.xlsx")
    # Three rows fit under a header, so six trials fill two sheets exactly.
    assert [name for name in book.sheetnames if "trials" in name] == ["trials", "trials 2"]
    trials = [cell.value for name in ("trials", "trials 2") for cell in column(book[name], "trial")]
    assert trials == [int(row["trial"]) for row in read_table(tmp_path, "trials")]
    assert column(book["responses"], "answer")[1].value == long[:32_767]
    assert pyreadstat.read_sav(tmp_path / "responses.sav")[0]["answer"][1] == long[:16_383]
    assert long in (tmp_path / "responses.csv").read_text()
    front = " ".join(line for (line,) in book["about"].values)
    for text in (told, front, (tmp_path / "codebook.md").read_text()):
        assert "trials takes 2 sheets" in text
        assert "1 in responses is cut short" in text
    assert "answer is cut short in responses.sav" in told


def test_spss_and_the_wide_table_hold_the_worked_values(study, export):
    take_part(study, PEOPLE[0], steps=2)
    folder = export()
    wide, about = pyreadstat.read_sav(folder / "wide.sav", output_format="dict")
    rows = read_table(folder, "wide")
    assert (
        list(wide["participant"])
        == [row["participant"] for row in rows]
        == ["P001", "P002", "P003"]
    )
    for (who, level), values in WORKED.items():
        place, names = int(who[1:]) - 1, [f"{measure}_{level}" for measure in MEASURED]
        assert [wide[name][place] for name in names] == pytest.approx(values)
        assert [value_of("number", rows[place][name]) for name in names] == pytest.approx(values)
    assert about.variable_value_labels["fun"] == {1: "separated", 2: "integrated", 3: "same"}
    assert list(wide["fun"]) == [2, 2, 3]
    assert about.column_names_to_labels["fun"] == "More <i>fun</i>?"
    assert (about.variable_measure["fun"], about.variable_measure["fluency_separated"]) == (
        "nominal",
        "scale",
    )
    people, about = pyreadstat.read_sav(folder / "participants.sav", apply_value_formats=True)
    assert list(people["in_analysis"]) == ["true"] * 3 + ["false"]
    assert list(people["finished_at"].isna()) == [False] * 3 + [True]
    joined = people["consented_at"][0].replace(tzinfo=UTC)
    assert abs(joined - Participant.objects.get(number=1).consented_at).total_seconds() < 1


def test_crossed_factors_get_a_column_for_each_cell_and_each_compared_level(export):
    factors = {
        "space": {"assign": "within", "levels": ["separated", "integrated"]},
        "with": {"assign": "between", "levels": ["a", "b"]},
        "block": {"assign": "within", "levels": [1, 2]},
    }
    settings = {"corpus": "pages", "prompt": "Why?", "queries": ["rivers"], "pace": "5m"}
    task = {"task": "composition", "name": "compose", "for_each": ["space", "block"]}
    sessions = [{"name": "main", "steps": [task | {"settings": settings}]}]
    turns = iter([["a1-text"], ["a1-text", "a2-text"], [], ["a1-text", "b1-text", "c1-text"]])

    class Person:
        def __getitem__(self, level):
            return next(turns)

    take_part(support.load(factors=factors, sessions=sessions), Person())
    folder = export()
    (row,) = read_table(folder, "wide")
    cells = {(t["space"], t["block"]): float(t["fluency"]) for t in read_table(folder, "trials")}
    assert {key: float(row["fluency_{}_{}".format(*key)]) for key in cells} == cells
    assert (
        float(row["fluency_separated"]) == (cells["separated", "1"] + cells["separated", "2"]) / 2
    )
    assert row["v_with"] in ("a", "b")
    assert "In trials.sav, with is called v_with." in (folder / "codebook.md").read_text()


def test_names_suit_spss():
    names = ["a-b", "A b", "by", "_x", "é" * 40, "é" * 41]
    assert identifiers(names) == ["a_b", "A_b_2", "v_by", "v__x", "é" * 32, "é" * 31 + "_2"]


def test_an_empty_study_exports_every_file_with_its_checksum_and_meaning(export):
    support.load()
    folder = export()
    sums = dict(line.split("  ")[::-1] for line in (folder / "SHA256SUMS").read_text().splitlines())
    files = {path.name: path.read_bytes() for path in folder.iterdir() if path.name != "SHA256SUMS"}
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    assert {"data.xlsx", "wide.sav", "study.json", "analysis.R", "analysis.py"} <= files.keys()
    codebook = files.pop("codebook.md").decode()
    assert codebook.startswith("# Codebook: A \\<small> study\n")
    assert all(f"`{name}`" in codebook for name in files)
    for table in json.loads(files["datapackage.json"])["resources"]:
        section = codebook.split(f"## {table['path']}")[1].split("\n## ")[0]
        assert all(f"| `{field['name']}` |" in section for field in table["schema"]["fields"])


def test_a_new_export_leaves_no_stale_file_and_spares_an_edited_one(study, export):
    script = export() / "analysis.R"
    script.write_text("mine")
    with pytest.raises(CommandError, match=r"holds analysis\.R, but not as an earlier export"):
        export()
    assert not (export("--tables-only") / "data.xlsx").exists()
    assert script.read_text() == "mine"


def test_recruiter_ids_are_written_only_on_request_and_apart(study, export, tmp_path):
    Participant.objects.filter(number=2).update(recruiter_id="=recruiter-77")
    key = tmp_path / "key.csv"
    with pytest.raises(CommandError, match="would be shared with the export"):
        export("--recruiter-key", tmp_path / "out" / "key.csv")
    folder = export("--recruiter-key", key)
    assert not any(b"recruiter-77" in path.read_bytes() for path in folder.iterdir())
    (row,) = read_table(tmp_path, "key")
    assert (row["participant"], row["recruiter_id"]) == ("P002", "'=recruiter-77")
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    with pytest.raises(CommandError, match="exists already"):
        export("--recruiter-key", key)


def test_a_report_that_fails_keeps_nobody_from_their_data(study, command, tmp_path, monkeypatch):
    monkeypatch.setattr("analysis.report.file.study_report", lambda sample: 1 / 0)
    assert "report.html could not be made" in command("export", "small", tmp_path)[1]
    assert "ZeroDivisionError" in (tmp_path / "report.html").read_text()
    assert len(read_table(tmp_path, "trials")) == 6
