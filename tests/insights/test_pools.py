"""Who is given whose insights, and when."""

import json
import shutil
from io import StringIO

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import call_command
from django.utils import timezone

from analysis.models import Measurement
from experiments.corpus.datasets.reading import read_datasets
from experiments.eventlog.messages import MessageError
from experiments.eventlog.streams import begin_stream
from experiments.models import (
    Cohort,
    Contribution,
    FrozenPool,
    Offering,
    Participant,
    Snapshot,
    Study,
)
from experiments.participation import trials
from experiments.participation.describing import describe
from experiments.participation.enrolment import enrol
from experiments.participation.leaving import exclude, withdraw
from experiments.participation.progress import advance, locked
from experiments.versions import picture_of
from studyplatform.backup.rows import dump_rows, load_rows
from studyplatform.backup.schema import stored_fields
from tests import studies
from tests.analysis.support import begin, log, run_jobs
from tests.embed import support as embedding
from tests.insights import designs
from tests.insights.designs import claim, saved, two_part
from tests.insights.test_product import apparatus
from tests.studies import read_table


def command(*arguments):
    call_command(*map(str, arguments), stdout=StringIO(), stderr=StringIO())


@pytest.fixture
def load(db, tmp_path):
    def run(design):
        command("loadstudy", studies.write(tmp_path, design))
        return Study.objects.get(slug=design["slug"])

    return run


def noted(note):
    return claim("outlier", "weight", "Elder", note=note, tags=[f"tag of {note}"])


class Person:
    def __init__(self, study, *notes, cohort=Cohort.REAL):
        """With notes, they explore, and stop on the page before the review."""
        self.pk = enrol(study, cohort).pk
        if notes:
            self.explored = self.work(*map(noted, notes))

    @property
    def step(self):
        return describe(Participant.objects.get(pk=self.pk))["step"]

    def work(self, *claims):
        step = self.step
        with locked(self.pk) as participant:
            trial = begin(participant)
            log(trial, "save", patch=saved(step["config"]["source"], *claims))
            advance(participant, step["id"], last=log(trial, "finish"))
        trial.refresh_from_db()
        return trial

    def arrive(self):
        if (step := self.step)["kind"] == "page":
            with locked(self.pk) as participant:
                advance(participant, step["id"])
        return self.step

    def notes(self):
        pool = self.arrive()["config"]["pool"]
        return sorted(it.get("note") or it["hypothesis"] for it in pool)

    def hypothesise(self, name):
        evidence = [it["id"] for it in self.arrive()["config"]["pool"]]
        return self.work({"type": "hypothesis", "hypothesis": name, "evidence": evidence})


def test_a_frozen_pool_is_what_there_was_when_the_first_reviewer_came(load):
    design = two_part("frozen", "frozen", review="$review")
    study = load(
        design | {"factors": {"review": {"assign": "between", "levels": ["full", "list"]}}}
    )
    first, second, dropped = Person(study, "a", "b"), Person(study, "c"), Person(study, "asleep")
    exclude(dropped.pk, "Fell asleep")
    assert first.notes() == ["a", "b", "c"]
    first.hypothesise("h")
    late = Person(study, "late")
    exclude(first.pk, "Decided afterwards")
    assert second.notes() == late.notes() == ["a", "b", "c"]
    assert {it.levels["review"] for it in (first.explored, second.explored)} == {"full", "list"}
    assert (FrozenPool.objects.count(), Snapshot.objects.count()) == (1, 3)
    pool = second.step["config"]["pool"]
    assert [it["note"] for it in pool if it.get("own")] == ["c"]
    assert len({it["author"] for it in pool}) == 2
    assert "P00" not in json.dumps(pool)


def test_a_live_pool_grows_but_a_trial_keeps_its_snapshot(load):
    study = load(two_part("live", "live"))
    first, second = Person(study, "a"), Person(study, "b")
    assert second.notes() == ["a", "b"]
    first.hypothesise("h")
    assert Person(study, "c").notes() == ["a", "b", "c", "h"]
    assert second.notes() == ["a", "b"]


@pytest.mark.parametrize("pool", ["frozen", "live"])
def test_cohorts_and_studies_never_mix(load, pool):
    ours, theirs = (load(two_part(slug, pool, pool_versions="all")) for slug in ("ours", "theirs"))
    people = {cohort: Person(ours, cohort, cohort=cohort) for cohort in Cohort.values[::-1]}
    people["elsewhere"] = Person(theirs, "elsewhere")
    assert len(people) == 4
    for note, person in people.items():
        assert person.notes() == [note]


def test_late_events_reach_later_snapshots_and_change_no_earlier_one(load):
    study = load(two_part("late", "live"))
    first = Person(study, "kept", "draft")
    assert first.notes() == ["draft", "kept"]
    source = picture_of(first.explored)["config"]["source"]
    log(first.explored, "save", patch=saved(source, *map(noted, ("kept", "final", "extra"))))
    trials.count_late_events(first.explored)
    assert Person(study, "b").notes() == ["b", "extra", "final", "kept"]
    assert first.notes() == ["draft", "kept"]


def test_newcomers_review_in_a_later_version(load):
    Person(load(designs.study("parts", designs.task("explore"))), "a")
    study = load(designs.study("parts", designs.review("frozen", pool_versions="all")))
    assert Person(study).notes() == ["a"]
    assert Person(load(two_part("parts", "frozen")), "b").notes() == ["b"]


def test_reviewers_wait_for_enough_people_or_for_the_researcher(load, client):
    study = load(two_part("waits", "frozen", pool_people=3))
    client.force_login(User.objects.create_superuser("owner"))
    assert "would stay so" in client.post("/api/v1/studies/waits/pools/1/freeze").json()["message"]
    first = Person(study, "a", "b")
    assert first.arrive()["awaiting"] == {"have": 1, "need": 3}
    with pytest.raises(MessageError, match="waits for its pool"):
        begin_stream(first.pk, Participant.objects.get(pk=first.pk).trials.get(task="review").pk)
    assert Person(study, "s", cohort=Cohort.SIMULATED).notes() == ["s"]
    Person(study, "c")
    page = client.get("/studies/waits/pools/").text
    assert all(it in page for it in ("Not frozen yet", "3 pieces", "2 people", "until 3 have"))
    assert "The pool is frozen" in client.post("/studies/waits/pools/1/", follow=True).text
    Person(study, "d")
    assert first.notes() == ["a", "b", "c"]
    assert len(client.get("/api/v1/studies/waits/pools/1").json()) == 3
    assert "tag of d" in client.get("/studies/waits/pools/1/?everything").text
    assert "tag of d" not in client.get("/studies/waits/pools/1/").text

    study = load(two_part("fills", "frozen", pool_people=2))
    first = Person(study, "a")
    assert "awaiting" in first.arrive()
    Person(study, "b")
    assert first.notes() == ["a", "b"]


def test_nobody_waits_once_a_full_study_has_nobody_left_to_add(load):
    study = load(two_part("full", "frozen", pool_people=2) | {"participants": 2})
    first = Person(study, "a")
    assert "awaiting" in first.arrive()
    idle = Person(study)
    assert "awaiting" in first.arrive()
    idle.work()
    assert idle.notes() == first.notes() == ["a"]


@pytest.mark.parametrize("end", ["closed", "replaced"])
def test_nobody_waits_for_a_live_pool_that_newcomers_cannot_reach(load, end):
    study = load(two_part("ends", "live", pool_people=3))
    first, gone = Person(study, "a"), Person(study)
    if end == "closed":
        Study.objects.update(state=Study.State.CLOSED)
    else:
        load(two_part("ends", "live"))
    assert "awaiting" in first.arrive()
    Participant.objects.filter(pk=gone.pk).update(slot_expires_at=timezone.now())
    assert first.notes() == ["a"]


def test_an_empty_pool_does_not_freeze(load):
    hasty = Person(study := load(two_part("hasty", "frozen")))
    hasty.work()
    assert hasty.notes() == []
    assert Person(study, "a").notes() == Person(study, "late").notes() == ["a"]


def test_a_frozen_pool_whose_authors_have_all_withdrawn_freezes_anew(load):
    pilot = Person(study := load(two_part("pilot", "frozen")), "trying it out")
    assert pilot.notes() == ["trying it out"]
    withdraw(pilot.pk)
    assert Person(study, "a").notes() == Person(study, "late").notes() == ["a"]


def test_an_earlier_versions_task_without_a_corpus_adds_nothing(load, tmp_path):
    embedding.fill(tmp_path, {"site/index.html": "<p>Nothing to pool."})
    first = Person(load(embedding.study("changed", embedding.task("explore"))))
    with locked(first.pk) as participant:
        trial = begin(participant)
        advance(participant, trial.step, last=log(trial, "finish"))
    study = load(two_part("changed", "frozen", pool_versions="all"))
    assert Person(study, "a").notes() == ["a"]


def test_pools_come_back_from_a_backups_rows(load):
    first = Person(study := load(two_part("kept", "frozen")), "a", "שלום")
    before = first.arrive()["config"]
    dumped = {
        model: [line.encode() for lines in dump_rows(model) for line in lines]
        for model in (Offering, Contribution, FrozenPool, Snapshot)
    }
    for model in dumped:
        model.objects.all().delete()
    for model, lines in dumped.items():
        load_rows(model, list(stored_fields(model)), lines)
    assert first.step["config"] == before
    assert Person(study, "late").notes() == ["a", "שלום"]


@pytest.mark.parametrize("pool", ["frozen", "live"])
def test_a_withdrawn_persons_insights_leave_every_pool_and_snapshot(load, tmp_path, pool):
    study = load(two_part("leaves", pool))
    leaver, stayer, reading = Person(study, "secret"), Person(study, "b"), Person(study, "c")
    reviewed = stayer.hypothesise("h")
    assert "secret" in reading.notes()
    run_jobs()
    assert Measurement.objects.get(trial=reviewed).values["insights_cited"] == 2
    assert "secret" in json.dumps(picture_of(reviewed))
    assert "secret" not in json.dumps(picture_of(reviewed, kept=True))
    key, gone = Contribution.objects.values_list("key", "piece").get(content__contains="secret")

    withdraw(leaver.pk)
    assert "secret" not in reading.notes() + Person(study, "d").notes()
    assert "secret" not in json.dumps(picture_of(reviewed))
    run_jobs()
    stored = str([list(model.objects.values()) for model in apps.get_models()])
    assert ("tag of b" in stored, "secret" in stored, key in stored) == (True, False, False)
    assert Measurement.objects.get(trial=reviewed).values["insights_cited"] == 1
    assert gone not in json.dumps(Person(study, "e").arrive())
    command("export", "leaves", tmp_path / "out", "--tables-only")
    given = [
        it["piece"]
        for it in read_table(tmp_path / "out", "pools")
        if it["trial"] == str(reviewed.pk)
    ]
    notes = {it["insight"]: it["note"] for it in read_table(tmp_path / "out", "insights")}
    assert sorted(notes[id] for id in given) == ["b", "c"]


def test_an_export_can_be_imported_as_a_pool(load, tmp_path):
    study = load(two_part("again", "live"))
    Person(study, "=1+1", 'שלום, "two"\nlines').hypothesise("@all")
    command("export", "again", tmp_path / "out", "--tables-only")
    figures = read_table(tmp_path / "out", "insight_figures")
    assert [(it["figure"], it["value"]) for it in figures[1:3]] == [
        ("mean", "10.0"),
        ("others_mean", "2.5"),
    ]
    (folder := tmp_path / "corpus").mkdir()
    for file in (designs.FRUIT, tmp_path / "out" / "insights.csv"):
        shutil.copy(file, folder)
    pool = apparatus(read_datasets(folder).content, review="full").config(1)["pool"]
    assert [it.get("note") or it["hypothesis"] for it in pool] == [
        "=1+1",
        'שלום, "two"\nlines',
        "@all",
    ]
    assert sorted(pool[2]["evidence"]) == [it["id"] for it in pool[:2]]
