import io
import zipfile

import pytest
from asgiref.sync import async_to_sync
from django.core.files.storage import default_storage

from analysis.export import archive, package, storing
from analysis.export.models import Export
from experiments.access import Role, grant
from experiments.jobs.queue import ATTEMPTS, run_here
from experiments.models import Job, Participant, Study
from experiments.participation.leaving import withdraw
from tests.analysis.support import run_jobs

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("study", "no_report")]

PAGE = "/studies/small/exports/"


@pytest.fixture(autouse=True)
def stored(settings, tmp_path):
    settings.MEDIA_ROOT, settings.DATA_FOLDER = tmp_path / "files", tmp_path
    return lambda: [path for path in tmp_path.glob("**/*exports/**/*") if path.is_file()]


def ask(client):
    assert client.post(PAGE).url == f"{PAGE}?cohort=real"
    return f"{PAGE}{Export.objects.latest('pk').pk}.zip"


def withdraw_first():
    withdraw(Participant.objects.get(number=1).pk)


def test_an_export_is_offered_once_its_job_is_done(
    admin_client, stored, django_capture_on_commit_callbacks
):
    link = ask(admin_client)
    assert ask(admin_client) == link
    assert link not in admin_client.get(PAGE).text
    assert admin_client.get(link).status_code == 404
    run_jobs()
    assert link in admin_client.get(PAGE).text
    response = admin_client.get(link)
    assert response.is_async

    async def read():
        return b"".join([chunk async for chunk in response])

    content = async_to_sync(read)()
    assert len(content) == int(response["Content-Length"])
    name = Export.objects.get().name
    assert response["Content-Disposition"] == f'attachment; filename="{name}.zip"'
    assert b"P003" in zipfile.ZipFile(io.BytesIO(content)).read(f"{name}/trials.csv")
    assert admin_client.get(link.replace("small", "other")).status_code == 404

    with django_capture_on_commit_callbacks(execute=True):
        admin_client.post(link.replace(".zip", "/delete"))
    assert (Export.objects.count(), stored()) == (0, [])


def test_an_outsider_gets_nothing(client, admin_client, django_user_model):
    Participant.objects.filter(number=1).update(recruiter_id="recruiter-77")
    link, key = ask(admin_client), f"{PAGE}recruiter-key"
    answers = [client.get(PAGE), client.get(link)]
    answers += map(client.post, (PAGE, key, link.replace(".zip", "/delete")))
    assert all(answer.url.startswith("/login/") for answer in answers)
    client.force_login(researcher := django_user_model.objects.create_user("researcher"))
    grant(Study.objects.get(), researcher, Role.RESEARCHER)
    assert client.post(key).status_code == 403
    assert "P001,recruiter-77,finished" in admin_client.post(key).text
    assert admin_client.get(f"{PAGE}?cohort=other").status_code == 404


def test_a_withdrawal_deletes_stored_exports(
    admin_client, stored, django_capture_on_commit_callbacks
):
    link = ask(admin_client)
    run_jobs()
    assert len(stored()) == 1
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_first()
    assert stored() == []
    assert admin_client.get(link).status_code == 404
    assert "because a participant withdrew" in admin_client.get(PAGE).text


def test_a_withdrawal_discards_the_export_that_is_being_made(admin_client, stored, monkeypatch):
    store = storing.store
    monkeypatch.setattr(storing, "store", lambda *given: (withdraw_first(), store(*given)))
    link = ask(admin_client)
    run_here(Export.objects.get().job)
    assert stored() == []
    assert admin_client.get(link).status_code == 404


def test_the_command_starts_again_after_a_withdrawal(export, monkeypatch):
    write = package._write_table

    def interrupted(table, samples, folder):
        if table.name == "elements":
            withdraw_first()
        return write(table, samples, folder)

    monkeypatch.setattr(package, "_write_table", interrupted)
    holding = [p.name for p in export("--tables-only").iterdir() if b"P001" in p.read_bytes()]
    assert holding == ["participants.csv"]


def test_a_failure_is_shown_and_leaves_no_file(admin_client, stored, monkeypatch):
    def half_stored(name, content):
        save(name, io.BytesIO(content.read(100)))
        raise OSError(28, "No space left on device")

    save = default_storage.save
    monkeypatch.setattr(default_storage, "save", half_stored)
    link = ask(admin_client)
    Job.objects.filter(pk=Export.objects.get().job_id).update(attempts=ATTEMPTS - 1)
    run_jobs()
    assert "No space left on device" in admin_client.get(PAGE).text
    assert admin_client.get(link).status_code == 404
    assert stored() == []


def test_a_lost_file_is_offered_no_more(admin_client):
    link = ask(admin_client)
    Export.objects.update(file="exports/gone.zip")
    page = admin_client.get(link, follow=True).text
    assert "no longer stored" in page
    assert link not in page


def test_progress_is_recorded_in_rising_hundredths():
    recorded = []
    advance = archive._in_steps(recorded.append)
    for share in (0.001, 0.02, 0.025, 0.5, 0.1, 1):
        advance(share)
    assert recorded == [0.02, 0.5, 1]
