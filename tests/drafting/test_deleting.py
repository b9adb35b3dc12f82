"""Deleting a study leaves nothing of it, and takes nothing from another."""

from datetime import timedelta

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.utils import timezone

from analysis.report import file as report_file
from experiments.deleting.studies import delete_study
from experiments.drafting.building import copy_of
from experiments.errors import InputError
from experiments.models import AuditEntry, Participant, Study, Version
from experiments.versions import release
from tests.drafting.support import IDEAS, SOURCE, finish, work, zipped
from tests.watching.support import Page

STUDY, PAGE = "/api/v1/studies/small", "/studies/small/delete/"
OWN_PAGE = """\
      - task: embed
        name: own
        settings: {folder: pages, prompt: Look., limit: 1m}
analysis:"""
DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{0}"><rect width="9"/></svg>'


@pytest.fixture
def committing(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


@pytest.fixture
def everything(settings):
    """Each stored file, and each table's rows but for the jobs and the site's own log."""

    def look():
        models = [it for app in ("experiments", "analysis") for it in apps.all_models[app].values()]
        rows = {it.__name__: it._base_manager.count() for it in models if it.__name__ != "Job"}
        rows["AuditEntry"] -= AuditEntry.objects.filter(study=None).count()
        return rows, {path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()}

    return look


def start(desk, slug, size, **files):
    """It shares a script and a picture with any other that is started so."""
    desk.slug = slug
    page = {"pages/index.html": f"<p>{slug}", "pages/shared.js": "// Shared."}
    desk.start(SOURCE.replace("analysis:", OWN_PAGE), **page, **files)
    pictures = {"own.svg": DRAWING.format(size), "shared.svg": DRAWING.format(200)}
    desk.upload("/corpora/pictures", "pictures.zip", zipped(pictures), 202)
    desk.publish()


@pytest.mark.parametrize("files", [{}, {"ideas.csv": IDEAS.replace("More", "Fewer")}])
def test_nothing_is_left_but_what_another_study_shares(desk, everything, committing, files):
    start(desk, "other", 300)
    before = everything()
    start(desk, "small", 400, **files)
    finish(desk, desk.enrol(recruiter_id="someone")["token"])
    desk.call("post", f"/api/v1/run/{(token := desk.enrol()['token'])}/next", {"step": "main.1"})
    Page(Participant.objects.get(token=token).trials.get()).log("note", 1)
    desk.call("post", f"{STUDY}/recruitment/links", {"names": ["Somebody"]})
    for folder in ("exports", "reports"):
        desk.client.post(f"/studies/small/{folder}/")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(report_file, "study_report", lambda *_: "A report")
        work()
    added = {path.relative_to(path.parents[1]).parts[0] for path in everything()[1] - before[1]}
    assert added >= {"corpora", "pictures", "media"}
    assert {"exports", "reports", "drafts"} <= {p.parents[1].name for p in everything()[1]}

    desk.call("put", f"{STUDY}/state", {"state": "closed"})
    assert "2 real participants" in desk.client.get(PAGE).text
    with committing():
        assert desk.client.post(PAGE, {"confirm": "small"}).url == "/"
    work()
    assert everything() == before
    desk.call("get", f"/api/v1/run/{token}", status=404)
    assert list(AuditEntry.objects.filter(study=None).values_list("actor", "action", "detail")) == [
        ("first-editor", "deleted a study", "small, with 2 real participants")
    ]


def test_it_needs_the_address_a_closed_study_and_no_job_at_work(desk, everything, committing):
    def refusal(confirm, status):
        before = everything()
        with committing():
            answer = desk.call("delete", f"{STUDY}?confirm={confirm}", status=status)
            assert desk.client.post(PAGE, {"confirm": confirm}).status_code == 400
        assert everything() == before
        return answer["error"]

    empty = everything()
    desk.start()
    desk.call("post", "/changes", status=202)
    assert refusal("small", 409) == "not_ready"
    work()
    assert refusal("", 422) == refusal("smal", 422) == "invalid"
    desk.preview(step="main.3")
    with committing():
        assert desk.call("delete", f"{STUDY}?confirm=small") == []
    work()
    assert everything() == empty

    desk.start()
    desk.publish()
    assert refusal("small", 409) == "not_closed"


def test_a_report_that_is_being_written_is_not_left_behind(desk, settings, monkeypatch):
    def meanwhile(sample, progress):
        Study.objects.update(state="closed")
        delete_study(User.objects.get(), Study.objects.get(), "small")
        return "A report"

    desk.start()
    desk.publish()
    finish(desk, desk.enrol()["token"])
    desk.client.post("/studies/small/reports/")
    monkeypatch.setattr(report_file, "study_report", meanwhile)
    work()
    assert (Study.objects.count(), list(settings.MEDIA_ROOT.glob("reports/*/*"))) == (0, [])


def test_no_version_is_saved_whose_material_went_with_another_study(desk):
    start(desk, "small", 400)
    assembled = copy_of(Version.objects.get(number=1))
    Study.objects.update(state="closed")
    delete_study(User.objects.get(), Study.objects.get(), "small")
    work()
    with pytest.raises(InputError, match="erased just now"):
        release(assembled)
    assert not Study.objects.exists()


def test_an_old_previews_pages_go_with_it(desk, settings):
    def stored():
        return {it.read_bytes() for it in settings.MEDIA_ROOT.glob("media/*.bin")}

    desk.start(SOURCE.replace("analysis:", OWN_PAGE), **{"pages/index.html": "<p>Old"})
    desk.preview()
    assert stored() == {b"<p>Old"}
    long_ago = timezone.now() - timedelta(days=8)
    Version.objects.update(published_at=long_ago)
    Participant.objects.update(consented_at=long_ago)
    desk.upload("/files", "new.zip", zipped({"pages/index.html": "<p>New", "notes.txt": ""}), 200)
    desk.preview()
    work()
    assert stored() == {b"<p>New"}
