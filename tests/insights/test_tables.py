"""Reading data tables, and an existing pool of insights."""

import json
import shutil

import pytest
from openpyxl import Workbook

from experiments.corpus.datasets.reading import read_datasets
from experiments.corpus.kinds import recognise
from experiments.errors import InputError
from tests.insights.designs import FRUIT
from tests.insights.test_product import apparatus


def test_csv_xlsx_and_json_give_the_same_table(tmp_path):
    header, *rows = [line.split(",") for line in FRUIT.read_text().splitlines()]
    rows = [[int(it) if it.isdigit() else None if it == "NA" else it for it in row] for row in rows]
    (tmp_path / "fruit.json").write_text(
        json.dumps([dict(zip(header, it, strict=True)) for it in rows])
    )
    book = Workbook()
    for row in (header, *rows):
        book.active.append(row)
    book.save(tmp_path / "fruit.xlsx")
    for path in (FRUIT, tmp_path / "fruit.json", tmp_path / "fruit.xlsx"):
        (table,) = read_datasets(path).content.documents
        assert table.items == ("Apple", "Berry", "Cherry", "Date", "Elder")
        assert table.dimensions == {
            "weight": (1, 2, 3, 4, 10),
            "sugar": (2, 4, 5, 4, None),
            "flat": (7,) * 5,
        }
        assert table.categories == {"kind": ("pome", "soft", "stone", "stone", "soft")}


def test_the_real_tables(shared_data):
    folder = shared_data / "tables"
    assert {recognise(path, {}) for path in (folder, *folder.iterdir())} == {"tables"}
    polis = shared_data / "comments" / "polis" / "vtaiwan.uberx" / "comments.csv"
    assert recognise(polis, {}) == "short_documents"
    cars, food, drivers, crimes = read_datasets(folder).content.documents
    assert (len(set(food.items)), len(food.dimensions), list(food.categories)) == (
        515,
        14,
        ["restaurant"],
    )
    assert food.dimensions["vit_a"].count(None) == 214
    assert (len(set(cars.items)), cars.dimensions["Horsepower"].count(None)) == (406, 6)
    assert len(set(drivers.items) & set(crimes.items)) == 51


def test_repeated_and_missing_names_are_told_apart(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("item,shop,x\nPie,A,5\npie,B,1\nPie,A,2\nPie (A),B,9\n,A,3\n")
    (table,) = read_datasets(path, id="item").content.documents
    assert table.items == ("Pie (A, 2)", "pie (B)", "Pie (A, 3)", "Pie (A)", "t #5")


def test_a_panels_items_keep_their_names_and_nameless_tables_share_none(tmp_path):
    rows = "".join(f"State {n % 40},{n * n}\n" for n in range(120))
    (tmp_path / "panel.csv").write_text(f"state,x\n{rows}")
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text("x,y\n5,1\n3,2\n4,4\n")
    a, b, panel = read_datasets(tmp_path).content.documents
    assert (a.items[2], b.items[2], panel.items[41]) == ("a #3", "b #3", "State 1 (2)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,x\na,1\nb,2\n", "from 3 to 10,000 rows, not 2"),
        ("name,x\na,5%\nb,2%\nc,7%\n", "columns of numbers, not 0"),
        ("name,x\n" + "a,5\n" * 9 + "b,five\n", "row 11, column 'x': 'five' is not a number"),
        ("name,x,x\na,5,1\nb,2,1\nc,7,1\n", "both named 'x'"),
    ],
)
def test_a_bad_table_names_its_fault(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_datasets(tmp_path / "t.csv")


def test_an_imported_pool_gets_its_figures_from_the_table(tmp_path):
    shutil.copy(FRUIT, tmp_path)
    (tmp_path / "insights.csv").write_text(
        "id,author,time,type,table,dimensions,items,tags,hypothesis,evidence,mean\n"
        "a,Writer one,2026-03-01 10:00,Cluster,,WEIGHT,apple; Berry,light;small,,,999\n"
        'b,Writer two,2026-03-01 11:00,rank,rivers,length,"[""Long; wide""]",,,,\n'
        "c,Writer one,2026-03-02,hypothesis,,,,,Small is light,a;b;e,\n"
        "d,Writer one,2026-03-03,outlier,,weight,Apple;Berry,,,,\n"
        "e,Writer one,,outlier,,weight,Fig,,,,\n"
        "f,simulated-001,,outlier,,weight,Elder,,,,\n"
        "g,Writer one,yesterday,outlier,,weight,Elder,,,,\n"
    )
    imported = read_datasets(tmp_path)
    assert [(it.file, it.reason) for it in imported.skipped] == [
        ("insights.csv, row 6", "the table 'fruit' has no item 'Fig'."),
        ("insights.csv, row 7", "simulated-001 is no person, so people must not be shown it."),
        ("insights.csv, row 8", "the time 'yesterday' is not like 2026-03-01 14:30."),
    ]
    assert "Writer" not in imported.content.model_dump_json()
    reviewing = apparatus(imported.content, review="list")
    cluster, elsewhere, hypothesis = reviewing.config(1)["pool"]
    assert cluster["figures"] == [{"mean": 1.5, "min": 1, "max": 2}]
    assert (cluster["tags"], cluster["at"]) == (["light", "small"], 1772359200000)
    assert (elsewhere["items"], "figures" in elsewhere) == (["Long; wide"], False)
    assert hypothesis["evidence"] == [cluster["id"], elsewhere["id"]]
    assert cluster["author"] == hypothesis["author"] != elsewhere["author"]
    assert "1 imported insights of the type 'outlier' are left out" in reviewing.warnings()[0]
    assert apparatus(imported.content).config(1)["pool"] == []
