from concurrent.futures import ThreadPoolExecutor

import pytest

from analysis import computing
from analysis.models import Analysis, Measurement
from analysis.sample import read_sample
from analysis.tasks import analyse_version, measure_trial
from experiments.jobs.queue import enqueue, run_here
from experiments.models import Job, Trial
from tests.analysis.support import WORKED, arrive_late, measured, run_jobs


def sample_of(study):
    return read_sample(study.current, "real")


def fluencies(study):
    """Each person's in the separated space, as the stored findings have them."""
    return list(sample_of(study).findings.tasks[0].measures[0].groups[0].values.values())


def last_trial():
    return Trial.objects.get(participant__number=3, levels__space="separated")


def test_each_trial_gets_a_job_and_the_study_one(study):
    tasks = list(Job.objects.values_list("task", flat=True))
    assert (tasks.count(measure_trial.name), tasks.count(analyse_version.name)) == (6, 1)
    assert not Measurement.objects.exists()
    run_jobs()
    assert sample_of(study).analysed
    assert fluencies(study) == [2, 1, 1]


def test_jobs_may_run_in_any_order_and_twice(study):
    run_here(Job.objects.get(task=analyse_version.name))
    first = Analysis.objects.values().get()
    run_jobs()
    enqueue(measure_trial, last_trial().pk)
    run_jobs()
    assert Analysis.objects.values().get() == first
    assert Measurement.objects.count() == 6
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}


def test_late_events_run_the_jobs_again(study):
    run_jobs()
    arrive_late(last_trial(), "c1-text")
    assert not sample_of(study).analysed
    run_jobs()
    assert fluencies(study) == [2, 1, 2]
    assert "late_events" in sample_of(study).flags_of(last_trial())


def test_a_slow_measuring_job_does_not_undo_a_newer_one(study, monkeypatch):
    read = computing.product_of

    def overtaken(trial):
        product = read(trial)
        monkeypatch.undo()
        arrive_late(last_trial(), "c1-text")
        run_jobs()
        return product

    monkeypatch.setattr(computing, "product_of", overtaken)
    computing.measure(last_trial())
    assert last_trial().measurement.values["fluency"] == 2


def test_a_slow_analysis_does_not_undo_a_newer_one(study):
    for trial in Trial.objects.all():
        computing.measure(trial)
    old = sample_of(study)
    arrive_late(last_trial(), "c1-text")
    run_jobs()
    computing.analyse(old)
    assert sample_of(study).analysed
    assert fluencies(study) == [2, 1, 2]


def test_results_are_rebuilt_from_the_log(study, export):
    before = measured(export())
    Measurement.objects.all().delete()
    Analysis.objects.all().delete()
    assert measured(export()) == before


RACE = """
from concurrent.futures import ThreadPoolExecutor
from django.db import connection
from analysis import computing, plan
from analysis.models import Analysis, Measurement
from analysis.sample import read_sample
from tests.analysis.support import populate

version = populate().current

def analyse(sample):
    computing.analyse(sample)
    connection.close()

for _ in range(5):
    Measurement.objects.all().delete()
    Analysis.objects.all().delete()
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(analyse, [read_sample(version, "real") for _ in range(4)]))
    assert read_sample(version, "real").analysed
"""


def test_jobs_and_commands_may_run_at_once(each_site, tmp_path):
    each_site.run("migrate")
    each_site.run("shell", "-c", f"exec({RACE!r}, {{}})")
    folders = [tmp_path / "one", tmp_path / "two"]
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(lambda folder: each_site.run("export", "small", folder), folders))
    for folder in folders:
        assert measured(folder) == {key: pytest.approx(values) for key, values in WORKED.items()}
