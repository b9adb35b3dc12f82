"""The `stats` command. No test here may touch the database, which pytest-django sees to."""

import json
import random

import openpyxl
import pytest
from django.core.management import CommandError

COLUMNS = "--participant", "who", "--condition", "tool", "--measure", "time"
# Synthetic. R: t.test(c(12, 15, 9, 20, 14, 11), c(10, 11, 10, 14, 9, 11), paired = TRUE)
TIMES = {"Maus": [12.5, 15.5, 9.5, 20.5, 14.5, 11.5], "Stäbe": [10.5, 11.5, 10.5, 14.5, 9.5, 11.5]}
ROWS = [(f"P{who}", tool, time) for tool, row in TIMES.items() for who, time in enumerate(row)]
TEXT = "who,tool,time\n" + "".join(f"{who},{tool},{time}\n" for who, tool, time in ROWS)
T = pytest.approx(2.32889003896)


def close(expected):
    return pytest.approx(expected, rel=1e-7, abs=0)


@pytest.fixture
def stats(command, tmp_path):
    def run(content, *options):
        path = tmp_path / "trials.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return json.loads(command("stats", path, *COLUMNS, *options, "--json")[0])

    return run


@pytest.fixture
def jansen(command, shared_data, reference):
    def run(*options):
        path = shared_data / reference["jansen2013"]["file"]
        columns = "--participant", "subjectname", "--condition", "modalityname", "--measure", "time"
        return json.loads(command("stats", path, *columns, *options, "--json")[0])

    return run


def named(found, name):
    return [test for test in found["tests"] if test["test"] == name]


def test_two_published_conditions_match_the_reference(jansen, reference):
    expected, levels = reference["jansen2013"], ["physical-touch", "virtual-mouse"]
    within, between = jansen("--levels", *levels), jansen("--levels", *levels, "--between")
    for found, name in (within, "paired"), (between, "welch"), (between, "student"):
        (test,), r = named(found, f"{name}_t"), expected[name]
        assert [test["statistic"], test["df"], test["p"]] == close([r["t"], r["df"], r["p"]])
        assert (test["levels"], test["ci"]) == (levels, close(r["ci"]))
    paired = within["tests"][0]
    assert (within["n"], within["dropped"], within["warnings"]) == (expected["n"], [], [])
    assert paired["means"] == close(expected["means"])
    assert (paired["effect"]["name"], paired["effect"]["value"]) == ("d_z", close(expected["d_z"]))
    assert named(within, "wilcoxon")[0]["p"] == close(expected["wilcoxon_exact_p"])
    assert "16 of 16 participants are in more than one group" in between["warnings"][0]

    logs, r = jansen("--levels", *levels, "--log")["tests"][0], expected["log_time"]
    assert [logs["ratio"]["value"], *logs["ratio"]["ci"]] == close([r["ratio"], *r["ci"]])
    assert logs["p"] == close(r["p"])


def test_four_published_conditions_match_the_reference(jansen, reference):
    found, expected = jansen("--order", "conditionrank"), reference["jansen2013"]
    (anova,), r = named(found, "rm_anova"), expected["repeated_measures_anova"]
    assert [anova["statistic"], *anova["df"], anova["p"]] == close([r["F"], *r["df"], r["p"]])
    assert anova["epsilon"] == close(r["greenhouse_geisser_epsilon"])
    (friedman,), r = named(found, "friedman"), expected["friedman"]
    assert [friedman["statistic"], friedman["p"]] == close([r["chi2"], r["p"]])
    for test, r in zip(named(found, "paired_t"), expected["holm"], strict=True):
        assert test["levels"] == [r["a"], r["b"]]
        assert [test["p"], test["p_holm"]] == close([r["p"], r["p_holm"]])
    # nlme::lme(time ~ modalityname + factor(conditionrank), random = ~ 1 | subjectname)
    mixed, second = named(found, "mixed_model")[0], found["model"]["terms"][0]["result"]
    assert [mixed["statistic"], mixed["df"], mixed["p"]] == close([3.0821298253, 42, 0.0036218117])
    assert [second["estimate"], second["p"]] == close([-3.12984375, 0.158622550931])


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace(",", ";").replace(".", ","),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", "\n\n,,\n"),
        "Times of the pilot\n" + TEXT,
        TEXT.replace("who,tool,time", "WHO,Tool,Time"),
    ],
    ids=["plain", "bom", "utf16", "cp1252", "semicolons", "cr", "gaps", "title", "case"],
)
def test_however_the_table_was_saved(stats, content):
    test = stats(content)["tests"][0]
    assert (test["levels"], test["n"], test["statistic"]) == (["Maus", "Stäbe"], 6, T)


def test_a_workbook_and_its_sheet(command, tmp_path):
    book = openpyxl.Workbook()
    for sheet, rows in (book.active, ROWS[:3]), (book.create_sheet("Main"), ROWS):
        for row in [("who", "tool", "time"), *rows]:
            sheet.append(row)
    book.save(path := tmp_path / "trials.xlsx")
    with pytest.raises(CommandError, match="several sheets"):
        command("stats", path, *COLUMNS)
    out, _ = command("stats", path, *COLUMNS, "--sheet", "Main", "--json")
    assert json.loads(out)["tests"][0]["statistic"] == T


def test_reading_options(stats):
    text = "x|y|z\n" + TEXT.replace(",", "|").replace(".5", ",500")
    options = "--delimiter", "|", "--encoding", "cp850", "--header-row", 2
    for mark, mean in (",", 14), (".", 14000):
        found = stats(text.encode("cp850"), *options, "--decimal", mark)
        assert found["groups"][0]["mean"] == mean
        assert found["groups"][1]["level"] == "Stäbe"
        assert "row 1: left out" in found["notes"][0]


def test_s25_shuffled_rows_and_a_missing_condition(stats):
    header, *lines = (TEXT + "Q,Maus,3\nR,Maus,NA\nR,Stäbe,2\n").splitlines()
    ordered = stats("\n".join([header, *lines]))
    random.Random(1).shuffle(lines)
    assert stats("\n".join([header, *lines])) == ordered
    assert (ordered["n"], ordered["tests"][0]["statistic"]) == (6, T)
    assert ordered["dropped"] == [
        {"participant": "Q", "reason": "no trial in Stäbe"},
        {"participant": "R", "reason": "no value in Maus"},
    ]


def test_s26_null_figures_and_a_reason(stats):
    for test in stats("who,tool,time\n1,a,2\n1,b,3\n")["tests"]:
        assert [test[key] for key in ("statistic", "df", "p", "ci", "effect")] == [None] * 5
        assert "at least 2" in test["reason"]


def test_names_that_differ_only_in_case_are_kept_apart_with_a_warning(stats):
    found = stats(TEXT.replace("P2,Maus", "P2,maus").replace("P3,Maus", "p3,Maus"))
    assert "'P3' (row 11) and 'p3' (row 5) differ only in letter case" in found["warnings"][0]
    assert "'Maus' (row 2) and 'maus' (row 4) differ only" in found["warnings"][1]
    assert len(found["groups"]) == 3
    for slip in ("Maus.", "Ｍaus"):
        assert "differ only" in stats(TEXT.replace("P2,Maus", f"P2,{slip}"))["warnings"][0]
    assert "Only one participant" in stats(TEXT.replace("P2,Maus", "P2,Muas"))["warnings"][0]


def test_an_order_that_counts_trials_is_ranked(stats):
    def table(order):
        rows = [
            f"{who},{tool},{time + step},{order((tool == 'Maus') == (who < 'P3'), step)}"
            for who, tool, time in ROWS
            for step in (0, 1)
        ]
        return stats("\n".join(["who,tool,time,n", *rows]), "--order", "n")["model"]

    counted = table(lambda late, step: 1 + 2 * late + step)
    assert counted == table(lambda late, step: 1 + late)
    # Maus minus Stäbe is 5/3 where Maus came second, and 11/3 where it came first.
    assert counted["terms"][0]["result"]["estimate"] == pytest.approx(-1)
    with pytest.raises(CommandError, match="same number in two conditions"):
        table(lambda late, step: 1 + step)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TEXT.replace("9.5", "slow", 1), [], "row 4, column 'time': 'slow' is not a number"),
        (TEXT.replace("P1,Maus", ",Maus"), [], "row 3, column 'who': this is empty"),
        (TEXT.replace("9.5", "0", 1), ["--log"], "row 4, column 'time': 0 has no logarithm"),
        (TEXT.replace("9.5", '"1,234"', 1), [], "row 4, column 'time': '1,234' could be"),
        (TEXT, ["--levels", "maus", "Stäbe"], "no row has 'maus'. Did you mean 'Maus'"),
        (TEXT, ["--levels", "Maus", "Maus"], "both levels are"),
        (TEXT.replace("Stäbe", "Maus"), [], "nothing to compare"),
        (TEXT, ["--order", "who"], "named for two purposes"),
        (TEXT.replace("\n", ",AB\n"), ["--order", "AB"], "same in all of a participant's rows"),
        (TEXT, ["--report", "trials.csv"], "a file of its own"),
        (TEXT, ["--report", "no/such/folder/report.html"], "cannot be written"),
    ],
)
def test_what_is_unclear_is_refused(stats, content, options, message):
    with pytest.raises(CommandError, match=message):
        stats(content, *options)


def test_the_printed_results_and_the_report(command, tmp_path):
    (path := tmp_path / "trials.csv").write_text(TEXT.replace("Maus", "<i>Maus"))
    out, err = command("stats", path, *COLUMNS, "--report", report := tmp_path / "report.html")
    assert "t(5) = 2.33, p = .067" in " ".join(out.split())
    assert "Wrote" in err
    assert "&lt;i&gt;Maus" in report.read_text()
    assert "<i>Maus" not in report.read_text()
