"""Results of a task whose own page reports its measures."""

import pytest
from django.core.management import CommandError

from analysis.report.document import report_of_study
from analysis.updating import bring_up_to_date
from experiments.models import Cohort, Study, Trial
from experiments.participation.enrolment import enrol
from experiments.participation.progress import advance, locked, steps_of
from tests import studies
from tests.analysis.support import begin, log
from tests.embed.support import fill, study, task

pytestmark = pytest.mark.django_db


@pytest.fixture
def load(command, tmp_path):
    def run(measure):
        fill(tmp_path / "site", {"index.html": "<!doctype html><p>Synthetic"})
        step = task(measures=[measure], limit="1m") | {"for_each": ["size"]}
        factors = {"size": {"assign": "within", "levels": ["a", "b"]}}
        plan = [{"task": "try", "compare": "size", "primary": [measure]}]
        definition = study("small", step, factors=factors, analysis=plan)
        command("loadstudy", studies.write(tmp_path, definition))
        return Study.objects.get()

    return run


def take_part(study, **endings):
    """By level, the second at which the trial ends and whether its page said that it was done."""
    joined = enrol(study, Cohort.SIMULATED)
    for step in steps_of(joined)[:-1]:
        with locked(joined.pk) as participant:
            trial = begin(participant)
            seconds, done = endings.get(trial.levels["size"], (9, True))
            log(trial, "done", patch={"finished": done, "measures": {"f1": 1}})
            advance(participant, step.id, last=log(trial, "finish", t=seconds * 1000))


def report_on(study):
    (sample,) = bring_up_to_date(study, Cohort.SIMULATED, print)
    return report_of_study(sample)


def test_the_report_counts_trials_that_timed_out_failed_or_were_skipped(load):
    loaded = load("f1")
    take_part(loaded, a=(60, False))
    take_part(loaded, b=(5, False))
    Trial.objects.filter(levels__size="a").update(flags={"page_error": "x"})
    Trial.objects.filter(finish_t=5000).update(flags={"page_hung": "x"})
    report = report_on(loaded)
    failed = (
        "Trials whose page had an error: 2 of 2 in a, 0 of 2 in b. "
        "Trials whose page hung: 0 of 2 in a, 1 of 2 in b. They count like any other."
    )
    assert report.main[0].cautions == [
        "Trials that timed out: 1 of 2 in a, 0 of 2 in b. They count as they stood.",
        failed,
        "Trials that were skipped: 0 of 2 in a, 1 of 2 in b. They count as they stood.",
    ]
    late, _, skipped = report.exploratory[0].cautions
    assert late.endswith("Their time counts as the limit, which understates it.")
    assert skipped.endswith("They are left out here.")


def test_the_method_does_not_take_a_reported_measure_for_ours_of_that_name(load):
    take_part(loaded := load("f1"))
    assert "target query" not in report_on(loaded).method["Measures"]


def test_a_plan_whose_measure_a_version_lacks_is_refused(load, command):
    take_part(load("f1"))
    load("slips")
    with pytest.raises(CommandError, match="has the measure 'slips', which version 1 lacks"):
        command("analyze", "small", "--simulated", "--plan", 2)
