"""Who is analysed, and under which plan: exclusions, versions and broken trials."""

import pytest
from django.core.management import CommandError

from analysis import computing
from analysis.combining import regroup
from analysis.report.document import report_of_study
from analysis.sample import read_sample
from analysis.updating import bring_up_to_date
from experiments.models import Job, Trial
from tests.analysis.support import PEOPLE, WORKED, load, measured, run_jobs, take_part
from tests.studies import read_table

pytestmark = pytest.mark.django_db

HOARDER = {"integrated": ["c1-text", "a1-image"], "separated": ["c1-text"], "prefers": "same"}
NEW_PLAN = [{"task": "compose", "compare": "space", "primary": ["fluency", "site_variety"]}]
# R: t.test(c(2, 1, 1), c(3, 4, 2), paired = TRUE)
FLUENCY_P = 0.129611720222


def samples(study, **choices):
    return regroup(study, bring_up_to_date(study, "real", print), **choices)


def measure(sample, name):
    return next(found for found in sample.findings.tasks[0].measures if found.measure == name)


def assert_novelty_as_worked(sample):
    values = {group.level: group.values for group in measure(sample, "document_novelty").groups}
    found = {(who, level): value for level, row in values.items() for who, value in row.items()}
    assert found == pytest.approx({key: row[6] for key, row in WORKED.items()})


def said(command, *options):
    return " ".join(command("analyze", "small", *options)[0].split())


def test_the_excluded_leave_the_tests_and_the_novelties_and_are_listed(study, command):
    take_part(study, HOARDER)
    run_jobs()
    command("exclude", "small", "P004", "--reason", "took a phone call")
    assert report_of_study(read_sample(study.current, "real")).main == []
    run_jobs()
    sample = read_sample(study.current, "real")
    assert sample.analysed
    assert_novelty_as_worked(sample)
    assert measure(sample, "fluency").contrasts[0].results[0].p == pytest.approx(FLUENCY_P)
    assert sample.left_out == {"P004": "excluded: took a phone call"}
    assert "took a phone call" in said(command)


def test_a_later_plan_shows_and_is_followed_only_on_request(study, command):
    load(analysis=NEW_PLAN)
    (frozen,), (changed,) = samples(study), samples(study, plan=2)
    for sample, family in (frozen, 3), (changed, 2):
        lead = measure(sample, "fluency").contrasts[0].results[0]
        assert lead.p_holm == pytest.approx(family * FLUENCY_P)
    assert [measure(s, "site_variety").primary for s in (frozen, changed)] == [False, True]
    assert "Version 2 has another plan, which is not followed here" in said(command)
    out = said(command, "--plan", 2)
    assert "The plan is not the one frozen with version 1" in out
    assert "makes site_variety primary (compose by space); no longer has document_variety" in out
    assert not measure(read_sample(study.versions.get(number=1), "real"), "site_variety").primary


def test_a_version_with_the_same_plan_is_no_change(study):
    load(seed=2)
    assert samples(study)[0].plan_changes == []


@pytest.fixture
def two_versions():
    """The hand-worked people, the last of them in a version with a new plan and step ids."""
    study = load()
    for person in PEOPLE[:2]:
        take_part(study, person)
    sessions = study.current.design.model_dump(mode="json", exclude_defaults=True)["sessions"]
    sessions[0]["name"] = "renamed"
    take_part(study := load(analysis=NEW_PLAN, sessions=sessions), PEOPLE[2])
    return study


def test_versions_are_apart_unless_combined(two_versions):
    assert [len(sample.finishers) for sample in samples(two_versions)] == [2, 1]
    (both,) = samples(two_versions, combine=True)
    assert_novelty_as_worked(both)
    assert measure(both, "fluency").contrasts[0].results[0].p_holm == pytest.approx(3 * FLUENCY_P)
    assert both.findings.preferences[0].counts == {"separated": 0, "integrated": 2, "same": 1}
    assert [len(sample.findings.participants) for sample in samples(two_versions)] == [2, 1]


def test_other_pages_at_the_same_paths_are_other_documents():
    take_part(load(), HOARDER)
    take_part(study := load(pages="Another page "), HOARDER)
    (both,) = samples(study, combine=True)
    # Each one's page c1 is in their own two compositions, and not in all four.
    assert measure(both, "document_novelty").groups[0].values == {"P001": 1 / 2, "P002": 1 / 2}
    assert measure(both, "site_novelty").groups[0].values == {"P001": 1 / 4, "P002": 1 / 4}


def test_the_commands_combine_and_say_so(two_versions, command, export):
    out = said(command, "--combine")
    assert "The analyst combined versions 1 and 2, under the plan of version 1" in out
    assert "The plan is not the one frozen with version 2" in out
    assert "analyst combined" not in said(command, "--combine", "--versions", "1")
    folder = export("--combine")
    assert measured(folder) == {key: pytest.approx(row) for key, row in WORKED.items()}
    assert [row["version"] for row in read_table(folder, "participants")] == ["1", "1", "2"]


def test_what_cannot_be_combined_or_followed_is_refused(study, command):
    take_part(load("between"), PEOPLE[0])
    load(seed=3)
    for options, message in (
        (["--combine"], "Versions 1 and 2 cannot be combined, as their factors or levels"),
        (["--plan", 9], "has no version 9. It has 1, 2, 3"),
        (["--versions", "1,3"], "Version 3 has no real participants"),
        (["--versions", "one"], "no list of version numbers"),
    ):
        with pytest.raises(CommandError, match=message):
            command("analyze", "small", *options)


def test_a_trial_without_a_product_is_flagged_and_blocks_nothing(study, export, monkeypatch):
    broken = Trial.objects.get(participant__number=3, levels__space="separated")
    product_of = computing.product_of
    monkeypatch.setattr(
        computing, "product_of", lambda t: {}["x"] if t == broken else product_of(t)
    )
    run_jobs()
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}
    (sample,) = samples(study)
    assert "KeyError" in sample.flags_of(broken)["not_measured"]
    (fluency,), (seconds,) = (measure(sample, name).contrasts for name in ("fluency", "seconds"))
    assert (fluency.results[0].n, seconds.results[0].n) == (2, 3)
    assert fluency.dropped[0].reason == "a product that could not be computed in separated"
    folder = export()
    assert measured(folder)["P003", "separated"] == (None,) * 9
    assert any(row["trial"] == str(broken.pk) for row in read_table(folder, "events"))

    monkeypatch.undo()
    (sample,) = samples(study)
    assert sample.flags == []
    assert_novelty_as_worked(sample)
