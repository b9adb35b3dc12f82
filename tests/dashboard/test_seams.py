"""Where rehearsals, commands, upgrades and withdrawals meet the rest of a study."""

import json
from importlib import import_module
from io import StringIO

import pytest
from asgiref.sync import async_to_sync, sync_to_async
from asgiref.testing import ApplicationCommunicator
from celery import current_app
from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import call_command
from django.http import Http404, QueryDict

from analysis import computing, tasks
from analysis.combining import regroup
from analysis.monitor.jobs import _kinds
from analysis.monitor.overview import MonitorFeed, read_overview
from analysis.report.jobs import make_report
from analysis.sample import read_sample
from experiments.access import Role, role_of
from experiments.drafting.building import copy_of
from experiments.drafting.drafts import draft_of
from experiments.errors import InputError
from experiments.eventlog import consumer
from experiments.jobs.queue import enqueue, run_here
from experiments.models import AuditEntry, Cohort, Draft, Job, Participant, Study
from experiments.participation.enrolment import enrol
from experiments.recruitment.doors import set_open_link
from experiments.recruitment.personal import reissue
from tests.dashboard import brief
from tests.dashboard.permissions import Who
from tests.dashboard.world import Script, logged_in, make_team
from tests.steps.support import Person, load

pytestmark = pytest.mark.django_db


def rehearse(study, built):
    """One person who finishes, in place of the last rehearsal."""
    if earlier := draft_of(study).rehearsed:
        earlier.participants.all().delete()
        earlier.delete()
    version = copy_of(built)
    version.number = 0
    version.save()
    Draft.objects.update(rehearsed=version)
    brief.finish(enrol(study, Cohort.SIMULATED, version=version).token)
    return version


def test_the_monitor_follows_a_rehearsal_until_another_replaces_it():
    study = brief.load()
    rehearse(study, study.current)
    feed = MonitorFeed(QueryDict("cohort=simulated&version=0"))
    news = feed.look(study, True)
    assert [person.label for person in news["participants"]] == ["simulated-001"]
    assert [(jobs.title, jobs.queued) for jobs in news["jobs"]] == [("Statistics", 1)]
    rehearse(study, study.current)
    with pytest.raises(Http404):
        feed.look(study, True)
    with pytest.raises(Http404):
        MonitorFeed(QueryDict("cohort=real&version=0")).look(study, True)


def test_an_unpublished_studys_rehearsal_has_results_in_the_api():
    study = brief.load()
    script = Script(make_team(study)[Who.ANALYST])
    Study.objects.update(current=None)
    assert script.get("/studies/brief/results").json()["error"] == "unpublished"
    rehearse(study, study.current)
    found = script.send("post", "/studies/brief/results").json()
    assert (found["version"], found["cohort"], found["pending_jobs"]) == (0, "simulated", 1)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("replaced", [True, False])
def test_a_job_ends_quietly_only_if_its_rehearsal_was_replaced(monkeypatch, replaced):
    study, find = brief.load(), computing.find
    version = rehearse(study, study.current)

    def meanwhile(sample):
        findings = find(sample)
        if not replaced:
            raise ValueError("A fault of ours")
        rehearse(study, study.current)
        return findings

    monkeypatch.setattr(computing, "find", meanwhile)
    asked = [
        enqueue(tasks.analyse_version, version.pk, "simulated"),
        enqueue(make_report, version.pk, "simulated", "a"),
    ]
    for row in Job.objects.filter(pk__in=asked).order_by("pk"):
        run_here(row)
        row.refresh_from_db()
        assert (row.state == "done", "A fault of ours" in row.error) == (replaced, not replaced)


def test_the_monitor_knows_every_job_that_belongs_to_a_study():
    current_app.loader.import_default_modules()
    ours = {name for name in current_app.tasks if name.startswith(("analysis.", "experiments."))}
    others = {name.rpartition(".")[2] for name in ours ^ _kinds(brief.load()).keys()}
    erasing = {"discard_unused", "erase_reports", "erase_uploads", "purge_exports"}
    assert others == {"prepare", "read_upload", "sweep", *erasing}


@pytest.mark.parametrize("page", ["monitor", "results"])
def test_an_empty_page_offers_only_a_link_that_lets_people_in(page):
    study = brief.load()
    client = logged_in(make_team(study)[Who.ANALYST])

    def told():
        text = client.get(f"/studies/brief/{page}/").text
        return [part for part in ("/s/brief/", "by invitation", "is paused") if part in text]

    assert told() == ["/s/brief/"]
    set_open_link(None, study, on=False)
    assert told() == ["by invitation"]
    Study.objects.update(state="paused")
    assert told() == ["is paused"]


def test_the_monitor_names_steps_and_levels_as_the_study_file_does(tmp_path):
    factors = {name: {"assign": "between", "levels": ["a", "b"]} for name in ("longer", "brief")}
    version = load(tmp_path, {"break": "1s"}, {"break": "2s"}, {"debrief": "So."}, factors=factors)
    # As PostgreSQL gives them back: the shortest key first.
    version.sequences = [[dict(sorted(it.items())) for it in order] for order in version.sequences]
    found = read_overview(version.study, version, Cohort.REAL, True)
    assert list(found.balance[0].levels[0]) == ["longer", "brief"]
    titles = [step.title for step in found.steps]
    assert titles == ["Break (main.1)", "Break (main.2)", "Debrief", "End"]


def test_the_list_of_studies_counts_nobody_who_is_out():
    script = Script(make_team(brief.load())[Who.ANALYST])
    done, excluded, screened, withdrawn, _ = (brief.arrive()["token"] for _ in range(5))
    for token, answer in ((done, "blue"), (excluded, "blue"), (screened, "red")):
        brief.finish(token, answer)
    call_command("exclude", "brief", "P002", reason="Asleep")
    brief.post(f"run/{withdrawn}/withdraw", erase=True)
    [found] = script.get("/studies").json()
    assert (found["finished"], found["unfinished"]) == (1, 1)


def test_commands_that_change_a_study_are_in_its_audit_log(tmp_path):
    path, said = tmp_path / "study.json", StringIO()
    path.write_text(json.dumps(brief.definition()))
    call_command("loadstudy", path)
    brief.arrive()
    call_command("exclude", "brief", "P001", reason="A private reason")
    call_command("exclude", "brief", "P001", undo=True)
    Study.objects.update(state="closed")
    call_command("loadstudy", path, stderr=said)
    assert "was closed, and is now open" in said.getvalue()
    assert list(AuditEntry.objects.order_by("pk").values_list("actor", "action", "detail")) == [
        ("Command line", "published a version", "version 1"),
        ("Command line", "excluded a participant", "P001"),
        ("Command line", "readmitted a participant", "P001"),
        ("Command line", "opened the study", ""),
    ]


def test_accounts_from_before_roles_keep_their_studies_and_later_ones_gain_none():
    upgrade = import_module("experiments.migrations.0008_roles_for_earlier_accounts")
    study, earlier = brief.load(), User.objects.create_user("earlier")
    upgrade.keep_their_studies(apps, None)
    later = User.objects.create_user("later")
    upgrade.keep_their_studies(apps, None)
    assert (role_of(earlier, study), role_of(later, study)) == (Role.ANALYST, None)


def test_a_withdrawal_leaves_no_sign_of_how_far_someone_got():
    brief.load()
    tokens = [brief.arrive()["token"] for _ in range(3)]
    brief.finish(tokens[0])
    brief.finish(tokens[1], "red")
    for token in tokens:
        brief.post(f"run/{token}/withdraw", erase=True)
    kept = {"id", "number", "token", "consented_at"}
    first, *others = (
        {name: it for name, it in row.items() if name not in kept}
        for row in Participant.objects.values()
    )
    assert others == [first, first]


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("kind", "seconds"), [("open", 3600), ("events", 0)])
def test_replacing_a_link_closes_its_socket(monkeypatch, kind, seconds):
    monkeypatch.setattr(consumer, "RECHECK_SECONDS", seconds)
    study, route = brief.load(), {"kwargs": {"token": brief.arrive()["token"]}}
    scope = {"type": "websocket", "headers": [], "url_route": route}
    message = {"type": "websocket.receive", "text": json.dumps({"type": kind})}

    async def talk():
        socket, heard = ApplicationCommunicator(consumer.TrialConsumer.as_asgi(), scope), []
        for sent in ({"type": "websocket.connect"}, message, message):
            if len(heard) == 2:
                await sync_to_async(reissue)(None, study, "P001", replace=True)
            await socket.send_input(sent)
            heard.append((await socket.receive_output(60))["type"])
        await socket.send_input({"type": "websocket.disconnect"})
        await socket.wait(60)
        return heard

    assert async_to_sync(talk)() == ["websocket.accept", "websocket.send", "websocket.close"]


def test_versions_with_scores_pool_unless_they_are_scored_differently(tmp_path):
    def version(method, *before):
        mood = {
            "questionnaire": "mood",
            "scale": {"min": 1, "max": 9},
            "items": {"calm": "Calm?", "glad": "Glad?"},
            "scores": {"ease": {"method": method, "items": ["calm", "glad"]}},
        }
        factors = {"group": {"assign": "between", "levels": ["a", "b"]}}
        plan = [{"task": "mood", "compare": "group", "primary": ["ease"]}]
        return load(tmp_path, *before, mood, factors=factors, analysis=plan)

    def sample(version, answers):
        for _ in range(4):
            person = Person()
            if person.step["kind"] == "page":
                person.next()
            group = version.sequences[person.row.sequence - 1][0]["group"]
            person.next({"calm": answers[group].pop(), "glad": 1})
        return read_sample(version, Cohort.REAL)

    first = sample(version("mean"), {"a": [1, 3], "b": [5, 7]})
    second = sample(version("mean", {"page": "Hello."}), {"a": [3, 5], "b": [9, 7]})
    [combined] = regroup(first.version.study, [first, second], combine=True)
    [measure] = combined.findings.tasks[0].measures
    scores = {group.level: sorted(group.values.values()) for group in measure.groups}
    assert scores == {"a": [1, 2, 2, 3], "b": [3, 4, 4, 5]}
    # Each variance is 2/3, so t is -2 over the root of 1/3.
    assert measure.contrasts[0].results[0].statistic == pytest.approx(-(12**0.5))

    third = read_sample(version("sum"), Cohort.REAL)
    with pytest.raises(InputError, match="their scores differ"):
        regroup(first.version.study, [first, third], combine=True)
