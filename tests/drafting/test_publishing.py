"""Previews, new versions and the study's state, as participants and analysts meet them."""

import io

from django.core.management import call_command

from analysis.models import Analysis, Measurement
from experiments.models import Cohort, Errand, Job, Participant, Study
from experiments.participation.enrolment import enrol
from tests.drafting.support import IDEAS, finish, work


def exported(folder):
    call_command("export", "small", folder, stdout=io.StringIO(), stderr=io.StringIO())
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


def test_s8_five_previews_change_no_count_statistic_or_export(desk, tmp_path):
    desk.start()
    desk.publish()
    finish(desk, desk.enrol()["token"])
    work()

    def seen():
        api = [desk.call("get", f"/api/v1/studies{path}") for path in ("", "/small/results")]
        monitor = desk.client.get("/studies/small/monitor/").context
        rows = [list(model.objects.values()) for model in (Analysis, Measurement)]
        return api, [monitor[name] for name in ("cohorts", "versions", "joined")], rows

    tables, before = exported(tmp_path / "before"), seen()
    desk.edit("The first wording.", "The second wording.")
    tokens = [desk.preview(sequence=2, step=f"main.{step}") for step in (1, 2.1, 2.2, 3, 1)]
    jobs = Job.objects.count()
    steps = [desk.step(token) for token in tokens]
    assert "second wording" in steps[0]["html"]
    assert [step["kind"] for step in steps] == ["page", "task", "task", "preference", "page"]
    reached = Participant.objects.get(token=tokens[2]).trials.get(pk=steps[2]["trial"])
    assert reached.levels == {"display": "mds"}
    for token in tokens:
        finish(desk, token)
    desk.call("post", f"/api/v1/run/{tokens[0]}/withdraw", {"erase": True})

    assert Job.objects.count() == jobs
    assert seen() == before
    assert exported(tmp_path / "after") == tables
    # The last slot is still free, and leads to the published text.
    assert "first wording" in desk.step(desk.enrol()["token"])["html"]
    assert Participant.objects.filter(cohort=Cohort.REAL).last().label == "P002"


def test_only_a_preview_can_skip_a_step(desk):
    desk.start()
    desk.publish()
    real, preview = desk.enrol()["token"], desk.preview()
    for token, status, kind in ((real, 404, "page"), (preview, 302, "task")):
        assert ("Skip this step" in desk.client.get(f"/run/{token}").text) == (token == preview)
        skipped = desk.client.post("/studies/small/design/preview", {"token": token})
        assert (skipped.status_code, desk.step(token)["kind"]) == (status, kind)
    assert "no sequence 3" in desk.built("/previews", {"sequence": 3}, 422)["message"]
    assert "no step" in desk.built("/previews", {"step": "main.9"}, 422)["message"]
    assert Participant.objects.count() == 2


def test_a_rehearsal_stays_out_of_a_published_studys_pages(desk):
    desk.start()
    desk.publish()
    study, built = Study.objects.get(), Errand.objects.get(kind="build").version
    enrol(study, Cohort.SIMULATED, version=built)
    for page in ("monitor", "results", "exports"):
        assert desk.client.get(f"/studies/small/{page}/").context["cohort"] == "real"


def test_s19_an_edit_leaves_running_people_and_old_scores_on_their_version(desk):
    desk.start()
    desk.publish()
    finish(desk, desk.enrol()["token"])
    running = desk.enrol()["token"]
    assert desk.enrol(409)["error"] == "full"
    work()
    scores = list(Measurement.objects.values())

    desk.edit("The first wording.", "The second wording.")
    desk.edit("limit: 5m", "limit: 2m")
    desk.upload("/files", "ideas.csv", IDEAS + "Ponds in parks\n", 200)
    changes = desk.built("/changes")
    lines = [line for hunk in changes["hunks"] for line in hunk if line["change"] != "same"]
    assert [(line["old"], line["new"]) for line in lines] == [
        (15, None),
        (None, 15),
        (19, None),
        (None, 19),
    ]
    assert "7 documents, where it had 6" in changes["material"][0]
    assert (changes["becomes"], changes["running"], changes["finished"]) == (2, 1, 1)
    assert desk.built("/publish", changes) == {"version": 2, "new": True}

    newcomers = [desk.enrol()["token"] for _ in range(2)]
    assert "first wording" in desk.step(running)["html"]
    assert "second wording" in desk.step(newcomers[0])["html"]
    assert list(Measurement.objects.values()) == scores
    finish(desk, running)
    finish(desk, newcomers[0])
    work()
    people = Participant.objects.values_list("version__number", "sequence")
    assert sorted(people) == [(1, 1), (1, 2), (2, 1), (2, 2)]
    measured = Measurement.objects.values_list(
        "trial__participant__version__number", "trial__finish_t"
    )
    assert sorted(measured) == [(1, 300_000)] * 4 + [(2, 120_000)] * 2


def test_only_what_was_shown_is_published(desk):
    desk.start()
    desk.publish()
    desk.edit("A small", "A second")
    shown = desk.built("/changes")
    desk.edit("A second", "A third")
    assert "edited meanwhile" in desk.built("/publish", shown, 409)["message"]
    shown = desk.built("/changes")
    assert "Version 1 was" in desk.built("/publish", shown | {"replaces": 0}, 409)["message"]
    assert [desk.built("/publish", shown)["new"] for _ in range(2)] == [True, False]
    desk.edit("A third", "A small")
    assert desk.publish() == {"version": 1, "new": False}
    assert Study.objects.get().current.number == 1


def test_pausing_and_closing_turn_away_only_newcomers(desk):
    desk.start()
    address = "/api/v1/studies/small/state"
    desk.call("put", address, {"state": "open"}, 422)
    desk.publish()
    token = desk.enrol(retry_key="mine")["token"]
    for state, words in (("paused", "Please try later"), ("closed", "has ended")):
        desk.call("put", address, {"state": state})
        assert desk.enrol(409)["error"] == state
        assert words in desk.client.get("/s/small/").text
        assert desk.enrol(retry_key="mine")["token"] == token
    assert desk.step(desk.preview())["kind"] == "page"
    assert finish(desk, token)["code"]
    desk.edit("A small", "A later")
    desk.publish()
    desk.enrol(409)
    desk.call("put", address, {"state": "open"})
    desk.enrol()
