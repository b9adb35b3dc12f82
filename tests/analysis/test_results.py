"""From event logs to measures and tests, as `analyze` and `export` give them."""

import pytest
from django.core.management import CommandError

from analysis.measures.catalogue import MEASURES
from analysis.measures.kinds import measure_alone, measure_together
from experiments.models import Cohort
from experiments.products import Composition
from tests.analysis.support import PEOPLE, WORKED, load, measured, take_part
from tests.studies import read_table

pytestmark = pytest.mark.django_db

HOARDER = {"integrated": ["c1-text", "a1-image"], "separated": ["c1-text"], "prefers": "same"}


def results_of(folder):
    return {(row["measure"], row["test"]): row for row in read_table(folder, "tests")}


def assert_worked(found):
    for key, expected in WORKED.items():
        assert found[key] == pytest.approx(expected), key


def test_measures_match_the_case_worked_by_hand(study, export):
    found = measured(export())
    assert found.keys() == WORKED.keys()
    assert_worked(found)


def test_an_empty_composition_has_every_measure_and_no_novelty():
    empty = Composition(elements=(), clippings_shown=0)
    values = measure_alone(empty, 3.5) | measure_together([empty])[0]
    assert set(values) == set(Composition.measures) <= set(MEASURES)
    assert (values["fluency"], values["site_novelty"], values["seconds"]) == (0, None, 3.5)


def test_only_this_versions_real_finishers_count_in_novelty(study, export):
    take_part(study, HOARDER, steps=3)
    take_part(study, HOARDER, Cohort.SIMULATED)
    take_part(load(seed=2), HOARDER)
    folder = export()
    found = measured(folder)
    assert_worked(found)
    assert found["P004", "separated"] == (1, 0, 1, 1, 1, None, None, None, 0)
    assert found["P005", "separated"][6] == 1 / 2
    people = [(r["version"], r["in_analysis"]) for r in read_table(folder, "participants")]
    assert people == [("1", "true")] * 3 + [("1", "false"), ("2", "true")]
    sizes = {
        (r["version"], r["n"]) for r in read_table(folder, "tests") if r["measure"] == "fluency"
    }
    assert sizes == {("1", "3"), ("2", "1")}


def test_a_new_finisher_changes_everyones_novelty(study, export):
    export()
    take_part(study, HOARDER)
    # The image a1 is now in 4 compositions.
    assert measured(export())["P001", "integrated"][5] == 1 / 4


def test_the_plan_is_carried_out(study, export):
    tests = results_of(export())
    paired, welch = tests["fluency", "paired_t"], tests["fluency", "welch_t"]
    assert (paired["task"], paired["level_a"], paired["n"]) == ("compose", "separated", "3")
    # R: t.test(c(2, 1, 1), c(3, 4, 2), paired = TRUE), and unpaired.
    names = ("statistic", "df", "p", "ci_low", "ci_high", "mean_b")
    expected = [-2.5, 2, 0.129611720222, -4.53510181983, 1.2017684865, 3]
    assert [float(paired[name]) for name in names] == pytest.approx(expected)
    assert (float(welch["df"]), float(welch["p"])) == pytest.approx((3.2, 0.0824417371617))
    # The least p of three primary measures, of which one is not computable.
    assert float(paired["p_holm"]) == pytest.approx(3 * 0.129611720222)
    assert tests["text_fluency", "paired_t"]["p_holm"] == ""
    # Answers 0, 2, 1 against 1, 1, 1; and two heads in two tosses.
    assert float(tests["fun", "chi_square"]["statistic"]) == 2
    assert (tests["fun", "sign"]["n"], float(tests["fun", "sign"]["p"])) == ("2", 0.5)


def test_s25_s26_the_report_names_the_dropped_and_what_is_not_computable(study, command, export):
    take_part(study, HOARDER, steps=2)
    out, _ = command("analyze", "small")
    assert "Paired t: t(2) = −2.50, p = .130, Holm p = .389" in out
    assert "not computable, as it needs at least 2 people with both values, and has 1" in out
    assert "P002 from image_novelty (compose): no image collected in separated" in out
    assert "P004 from every test: has not finished" in out
    row = results_of(export())["image_novelty", "paired_t"]
    assert (row["n"], row["statistic"], row["p"]) == ("1", "", "")
    assert row["dropped"].startswith("P001: no image collected in separated | P002")
    assert "has 1" in row["reason"]


def test_between_subjects_welch_leads_and_student_stands_beside(export):
    study, sizes = load("between"), {"separated": [1, 2], "integrated": [2, 4]}
    items = ["a1-text", "a2-text", "b1-text", "c1-text"]

    class Person(dict):
        def __missing__(self, level):
            return items[: sizes[level].pop()]

    for _ in range(4):
        take_part(study, Person())
    rows = [row for row in read_table(export(), "tests") if row["measure"] == "fluency"]
    assert [(row["test"], row["leading"], row["n"]) for row in rows] == [
        ("welch_t", "true", "4"),
        ("student_t", "false", "4"),
        ("mann_whitney", "false", "4"),
    ]
    del rows[2]
    # Means 1.5 and 3, variances 0.5 and 2.
    assert [float(row["statistic"]) for row in rows] == pytest.approx([-1.5 / 1.25**0.5] * 2)
    assert [float(row["df"]) for row in rows] == pytest.approx([1.25**2 / (0.25**2 + 1), 2])


def test_three_levels_are_compared_in_corrected_pairs(export, admin_client):
    study = load(levels=["separated", "integrated", "third"])
    for person, third in zip(PEOPLE, (["c1-text"], [], ["a1-text", "b1-text"]), strict=True):
        take_part(study, person | {"third": third})
    rows = [row for row in read_table(export(), "tests") if row["leading"] == "true"]
    anova, *fluency = [row for row in rows if row["measure"] == "fluency"]
    assert (anova["test"], float(anova["df"])) == ("rm_anova", 2)
    assert [(row["level_a"], row["level_b"]) for row in fluency] == [
        ("separated", "integrated"),
        ("separated", "third"),
        ("integrated", "third"),
    ]
    assert [float(row["estimate"]) for row in fluency] == pytest.approx([-5 / 3, 1 / 3, 2])
    # The least p of three primary measures with three pairs each, times nine, is above 1.
    assert (float(fluency[0]["p"]), fluency[0]["p_holm"]) == (pytest.approx(0.12961172), "1.0")
    # Two of the three sign tests have two people, both for one level: p = 0.5.
    assert [row["p_holm"] for row in rows if row["test"] == "sign"] == ["1.0", "", "1.0"]
    page = admin_client.get("/studies/small/results/").text
    assert "integrated − third" in page
    assert "Their 3 tests of all levels were Holm-corrected as a family of their own." in page


def test_a_task_without_a_plan_gets_means_and_no_tests(command):
    study = load(analysis=[])
    for person in PEOPLE:
        take_part(study, person)
    out, _ = command("analyze", "small")
    assert "integrated  mean 3.00" in out
    assert "Paired t" not in out


def test_an_effect_is_reported_with_its_direction(command):
    study = load()
    for extra in ([], [], [], ["c1-text"]):
        many = ["a1-text", "a1-image", "a2-text", "a2-image", "b1-text", *extra]
        take_part(study, {"integrated": many, "separated": ["a1-text"], "prefers": "integrated"})
    out = " ".join(command("analyze", "small")[0].split())
    assert "Fluency and document variety were higher in integrated than in separated." in out
    assert "2 of 3 primary effects found" in out


def test_only_simulated_participants_point_to_the_option(command, export):
    take_part(load(), PEOPLE[0], Cohort.SIMULATED)
    assert "Add --simulated for the 1 simulated" in command("analyze", "small")[0]
    assert "These participants are simulated" in command("analyze", "small", "--simulated")[0]
    assert "Add --simulated" in command("export", "small", export())[1]
    assert read_table(export(), "trials") == []
    assert [row["seconds"] for row in read_table(export("--simulated"), "trials")] == ["90.5"] * 2


def test_nobody_and_nobody_finished(command, export):
    study = load()
    assert "Send people to /s/small/" in command("analyze", "small")[0]
    take_part(study, PEOPLE[0], steps=0)
    assert "nobody has finished yet" in command("analyze", "small")[0]
    assert {(row["n"], row["p"]) for row in read_table(export(), "tests")} == {("0", "")}


def test_a_misspelt_slug(study, command):
    with pytest.raises(CommandError, match="Did you mean 'small'"):
        command("analyze", "smal")
