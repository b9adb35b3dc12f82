"""From the study file to its statistics, by the commands that a researcher types."""

from collections import Counter

import pytest

from tests.running.client import eventually
from tests.studies import read_table, study, write
from tests.support.database import count, execute
from tests.support.site import open_site

DELETE = """
from django.contrib.auth.models import User
from experiments.deleting.studies import delete_study
from experiments.models import Study
Study.objects.update(state="closed")
delete_study(User.objects.create_superuser("owner"), Study.objects.get(), "integration")
"""


def test_the_ideation_study_finds_a_planted_effect(each_site, shared_data, tmp_path):
    site = each_site
    site.run("loadstudy", shared_data.parent / "studies" / "integration.yaml")
    site.run("simulate", "integration", "--participants", 8, "--effect", "space=integrated:1.5")
    report = site.run("analyze", "integration", "--simulated").stdout
    site.run("export", "integration", tmp_path / "out", "--simulated", "--tables-only")

    people, trials = (read_table(tmp_path / "out", name) for name in ("participants", "trials"))
    assert Counter(person["sequence"] for person in people) == {"1": 2, "2": 2, "3": 2, "4": 2}
    assert {person["status"] for person in people} == {"finished"}
    assert all("simulated" in trial["participant"] for trial in trials)
    assert "simulated" in report
    assert Counter(trial["task"] for trial in trials) == {"compose": 16}
    assert len(read_table(tmp_path / "out", "responses")) == 8 * 8
    elements = read_table(tmp_path / "out", "elements")
    collected = Counter(row["trial"] for row in elements if row["kind"] != "annotation")
    assert collected == {trial["trial"]: float(trial["fluency"]) for trial in trials}
    (test,) = (
        row
        for row in read_table(tmp_path / "out", "tests")
        if (row["measure"], row["test"]) == ("fluency", "paired_t")
    )
    assert (test["level_a"], test["n"]) == ("separated", "8")
    assert float(test["statistic"]) < 0
    assert float(test["p"]) < 0.05
    workers = {
        worker.partition(":")[0]
        for (worker,) in execute(site, "SELECT worker FROM experiments_job WHERE state = 'done'")
    }
    assert workers == {"celery" if site.stack == "full" else "process"}

    if site.stack == "full":
        # Only PostgreSQL takes the deletion's locks.
        assert any((site.home / "files").glob("pictures/*"))
        site.run("shell", "-c", DELETE)
        eventually(lambda: not any((site.home / "files").glob("*/*")))
        assert count(site, "experiments_event") == count(site, "experiments_study") == 0


@pytest.fixture(scope="module")
def loaded():
    with open_site() as site:
        site.run("loadstudy", write(site.home, study("small")))
        yield site


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["smal"], "Did you mean 'small'?"),
        (["small", "--effect", "space=integrate:2"], "Did you mean 'integrated'?"),
        (["small", "--effect", "space"], "FACTOR=LEVEL:RATIO"),
        (["small", "--url", "{url}"], "no studyplatform server answers"),
    ],
)
def test_simulate_names_a_mistake(loaded, arguments, cause):
    words = [word.format(url=loaded.url) for word in arguments]
    result = loaded.run("simulate", *words, "--participants", 1, check=False)
    assert result.returncode == 1
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
