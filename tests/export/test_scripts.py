import random

import pytest

from experiments.models import Study
from experiments.participation.leaving import exclude, withdraw
from tests.analysis import support
from tests.analysis.support import PEOPLE, take_part
from tests.document_map import support as maps
from tests.export.support import check_scripts, run_scripts
from tests.studies import read_table

pytestmark = pytest.mark.django_db

CLIPPINGS = [f"{name}-{kind}" for name in support.SITES for kind in ("image", "text")]
# R would read these as missing, as a number and in the wrong encoding.
AWKWARD = ("NA", "007", "größer 大")


def people(levels, count):
    draw = random.Random(count)
    return [
        {
            level: draw.sample(CLIPPINGS, draw.randint(1, 4 + rank))
            for rank, level in enumerate(levels)
        }
        | {"prefers": draw.choice([*levels, levels[-1], "same"])}
        for _ in range(count)
    ]


@pytest.mark.parametrize(
    ("assign", "count", "tests"),
    [
        ("within", 7, {"rm_anova", "paired_t", "chi_square", "sign"}),
        ("between", 13, {"welch_anova", "welch_t", "student_t"}),
    ],
)
def test_three_levels_with_people_left_out(export, assign, count, tests):
    study = support.load(assign, AWKWARD, participants=18)
    first, second, *_ = [take_part(study, person) for person in people(AWKWARD, count)]
    take_part(study, people(AWKWARD, 1)[0], steps=1)
    exclude(first.pk, "=asleep")
    withdraw(second.pk)
    folder = export()
    rows = check_scripts(folder)
    assert {row["test"] for row in rows if row["p"]} == tests
    assert (rows[0]["measure"], rows[0]["n"]) == ("fluency", str(count - 2))
    reasons = [row["left_out"] for row in read_table(folder, "participants")]
    assert list(filter(None, reasons)) == ["excluded: =asleep", "withdrew", "has not finished"]


def test_a_timed_out_map_has_a_time_but_no_hull(export, command, tmp_path):
    plan = [{"task": "sort", "compare": "display", "primary": ["seconds", "hull_perimeter"]}]
    command("loadstudy", maps.write_study(tmp_path, "between", analysis=plan))
    study = Study.objects.get()
    for number in range(6):
        maps.take_part(study, lambda _, n=number: 50 + n * n)
    maps.take_part(study, lambda _: 900, lambda dots: maps.by_label(dots[:9]))
    rows = check_scripts(export("--simulated"))
    assert {row["measure"]: row["n"] for row in rows} == {"seconds": "7", "hull_perimeter": "6"}


@pytest.mark.parametrize(("options", "versions"), [([], {"1", "2"}), (["--combine"], {"1+2"})])
def test_versions_apart_and_combined(study, export, options, versions):
    sessions = study.current.design.model_dump(mode="json", exclude_defaults=True)["sessions"]
    sessions[0]["name"] = "renamed"
    second = support.load(title="Retitled", participants=12, sessions=sessions)
    for person in people(["separated", "integrated"], 12 if options else 1):
        take_part(second, person)
    folder = export(*options)
    rows = check_scripts(folder)
    assert {row["versions"] for row in rows} == versions
    # Apart, some tests cannot be computed. Combined, 15 answers suffice for the usual chi-square.
    assert any(row["reason"] for row in rows) != bool(options)
    assert [row["version"] for row in read_table(folder, "wide")][:4] == ["1", "1", "1", "2"]
    assert "Retitled" in (folder / "study.json").read_text()
    assert "Retitled" not in (folder / "study-version-1.json").read_text()


def test_the_scripts_name_the_tests_that_differ(study, export):
    take_part(study, PEOPLE[0])
    folder = export()
    trials = (folder / "trials.csv").read_text().splitlines()
    fluency, cells = trials[0].split(",").index("fluency"), trials[1].split(",")
    cells[fluency] = "9"
    (folder / "trials.csv").write_text("\n".join([trials[0], ",".join(cells), *trials[2:], ""]))
    for outcome in run_scripts(folder):
        assert outcome.returncode == 1
        assert "1|compose|fluency|space|paired_t|separated|integrated" in outcome.stderr
        assert "sign" not in outcome.stderr
