import json
import math
import re
from xml.etree import ElementTree

import pytest

from experiments.models import Study, Trial
from experiments.participation.describing import describe
from experiments.participation.enrolment import enrol
from tests.document_map.support import by_label, take_part, write_study
from tests.studies import read_table

pytestmark = pytest.mark.django_db

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def load(command, tmp_path):
    def run(*arguments, **changes):
        command("loadstudy", write_study(tmp_path, *arguments, **changes))
        return Study.objects.get()

    return run


@pytest.fixture
def export(command, tmp_path):
    def run(*names):
        command("export", "small", tmp_path / "out", "--simulated", "--tables-only")
        return [read_table(tmp_path / "out", name) for name in names]

    return run


def test_a_real_participant_is_told_no_label_and_no_condition(load):
    study = load("between")
    for _ in range(2):
        told = json.dumps(describe(enrol(study, "real")))
        assert "More " in told
        assert not re.search("ref-|mds|random|label|seed", told)


@pytest.mark.parametrize("score_unfinished", [False, True])
def test_a_timed_out_map_counts_as_the_limit_and_is_reported(
    load, command, export, score_unfinished
):
    study = load(settings={"score_unfinished": score_unfinished})
    take_part(study)
    take_part(study)
    take_part(study, lambda display: 900 if display == "random" else 50, lambda d: by_label(d[:9]))
    (trials,) = export("trials")
    (late,) = [row for row in trials if "timed_out" in row["flags"]]
    assert (float(late["seconds"]), late["assigned"], late["timed_out"]) == (600, "9", "true")
    assert bool(late["hull_perimeter"]) == bool(late["adjusted_rand"]) == score_unfinished
    assert [float(row["adjusted_rand"]) for row in trials[:4]] == [1] * 4
    report = " ".join(command("analyze", "small", "--simulated")[0].split())
    assert "timed out: 0 of 3 in mds, 1 of 3 in random. Their time counts as the limit" in report
    assert ("They are left out here" in report) != score_unfinished
    assert "even when people categorise identically" in report
    assert "when people merely group nearby dots" in report


def test_between_subjects_gives_the_papers_four_comparisons(load, export):
    study, times = load("between"), {"mds": [10, 20, 30], "random": [30, 50, 70]}
    for _ in range(6):
        take_part(study, lambda display: times[display].pop())
    tests = {(row["measure"], row["test"]): row for row in export("tests")[0]}
    for measure in ("seconds", "hull_perimeter", "mds_hull_perimeter", "categories"):
        assert {(measure, "student_t"), (measure, "welch_t")} <= tests.keys()
    # The variances are 100 and 400, so the pooled one is 250.
    student = tests["seconds", "student_t"]
    assert float(student["statistic"]) == pytest.approx(-30 / math.sqrt(250 * 2 / 3))
    assert float(student["df"]) == 4


def test_without_labels_there_is_no_rand_index_and_nobody_is_dropped(load, command):
    study = load(corpora={"ideas": {"path": "ideas.csv", "text": "idea"}})
    take_part(study)
    report = command("analyze", "small", "--simulated")[0]
    assert "(adjusted_rand" not in report
    assert "Dropped" not in report


def test_only_researchers_see_maps_and_hulls(load, command, client, admin_client):
    study = load()
    material = admin_client.get("/studies/small/material/").text
    assert "/studies/small/material/" in admin_client.get("/studies/small/team/").text
    assert material.count("<h3>Shepard plot") == material.count("stress-1") == 2
    assert material.count("<title>More ") == 24
    assert admin_client.get("/studies/small/material/?version=x").status_code == 404

    take_part(study, sort=lambda dots: by_label(dots, lambda id: f"<b>\x01&{id}"))
    command("analyze", "small", "--simulated")
    results = admin_client.get("/studies/small/results/").text
    for trial in Trial.objects.all():
        address = f"/studies/small/trials/{trial.pk}/hulls.svg"
        assert address in results
        picture = ElementTree.fromstring(admin_client.get(address).content)
        panels = 2 if trial.levels["display"] == "random" else 1
        assert len(picture.findall(f".//{SVG}path")) == 3 * panels
        assert "<b>&k1" in "".join(picture.itertext())
        assert client.get(address).url.startswith("/login/")
    assert client.get("/studies/small/material/").url.startswith("/login/")
