"""Runs an export's scripts, and holds what they find against its tests.csv."""

import subprocess
import sys

import pytest

from tests.studies import read_table
from tests.support.requirements import rscript

KEYS = ["versions", "task", "measure", "factor", "test", "level_a", "level_b"]
FIGURES = ["n", "statistic", "df", "df2", "p", "p_gg", "p_holm"]
FIGURES += ["estimate", "ci_low", "ci_high", "effect"]


def run_scripts(folder):
    """Yield each one's outcome. It is run from another folder, and writes found.csv there."""
    for program, script in (([rscript()], "analysis.R"), ([sys.executable, "-I"], "analysis.py")):
        (folder.parent / "found.csv").unlink(missing_ok=True)
        words = [*program, folder / script, "found.csv"]
        yield subprocess.run(words, cwd=folder.parent, capture_output=True, text=True)


def figures(rows):
    return {
        tuple(row[key] for key in KEYS): [float(row[n] or "nan") for n in FIGURES] for row in rows
    }


def check_scripts(folder):
    """Both must find every deciding test without tests.csv. Return the rows that they matched."""
    expected = [
        row
        for row in read_table(folder, "tests")
        if row["test"] in ("chi_square", "sign")
        or (row["primary"] == "true" and (row["leading"] == "true" or row["test"] == "student_t"))
    ]
    assert any(row["p"] for row in expected)
    (folder / "tests.csv").unlink()
    for outcome in run_scripts(folder):
        assert (outcome.returncode, outcome.stderr) == (0, ""), outcome.stderr
        found = figures(read_table(folder.parent, "found"))
        assert found.keys() == figures(expected).keys()
        for key, values in figures(expected).items():
            close = pytest.approx(values, rel=1e-7, abs=1e-11, nan_ok=True)
            assert found[key] == close, (outcome.args, key)
    return expected
