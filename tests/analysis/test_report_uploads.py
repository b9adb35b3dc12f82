"""The page that analyses an uploaded table."""

import os
import re
import time

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.uploads import forms, store
from tests.analysis.support import run_jobs
from tests.analysis.test_report_wording import SLEEP

ROWS = [f"S{i};{drug};{x}" for drug, xs in SLEEP.items() for i, x in enumerate(xs)]
TABLE = "\n".join(["who;<b>drug;extra", *ROWS]).replace(".", ",")
CHOICES = {"participant": "who", "condition": "<b>drug", "measure": "extra"}


def table(text):
    return SimpleUploadedFile("my <sleep>.csv", text.encode("utf-16"))


@pytest.fixture
def send(admin_client):
    """Post a form, let the job run, and give the address that it leads to with that page."""

    def post(url, **fields):
        url = admin_client.post(url, fields).url
        assert "The table is being read" in admin_client.get(url).text
        run_jobs()
        return url, admin_client.get(url).text

    return post


def selected(page):
    return [value for value in re.findall(r'<option value="([^"]*)" selected', page) if value]


def test_a_table_is_uploaded_analysed_downloaded_and_deleted(send, admin_client, admin_user):
    url, page = send("/tables/", file=table(TABLE))
    assert '<option value="&lt;b&gt;drug">' in page
    url, page = send(url, **CHOICES)
    assert "<i>t</i>(9) = −4.06, <i>p</i> = .003" in page.replace("\xa0", " ")
    assert not re.search("<b>drug|<sleep>", page)
    assert "<i>t</i>(9) = −4.06" in admin_client.get(f"{url}report.html").text
    assert r"\textit{t}(9) = $-$4.06" in admin_client.get(f"{url}tests.tex").text

    admin_client.post(url.rsplit("/", 2)[0] + "/delete")
    assert admin_client.get(url).status_code == 404
    assert not default_storage.exists(store.folder_of(admin_user.pk, url.split("/")[2]))


def test_a_refusal_keeps_the_file_and_the_choices(send, admin_client):
    url, _ = send("/tables/", file=table(TABLE.replace("3,7", "many")))
    refused = admin_client.post(url, CHOICES | {"level_a": "two", "between": "on"})
    assert refused.status_code == 400
    assert "Name both levels" in refused.text
    assert selected(refused.text) == ["who", "&lt;b&gt;drug", "extra"]
    assert re.search('name="between"[^>]* checked', refused.text)

    url, page = send(url, **CHOICES, level_a="two", level_b="one")
    assert re.search("my &lt;sleep&gt;.csv, row 8.*many", page)
    assert selected(page) == ["who", "&lt;b&gt;drug", "extra"]
    assert 'name="level_a" value="two"' in page
    assert admin_client.get(f"{url}report.html").status_code == 404

    url, page = send(url, **CHOICES, file=SimpleUploadedFile("old.xls", b"\xd0\xcf\x11\xe0"))
    assert "Save it as .xlsx" in page
    assert selected(page) == ["who", "&lt;b&gt;drug", "extra"]


def test_a_missing_empty_or_large_file_is_refused(admin_client, monkeypatch):
    monkeypatch.setattr(forms, "LARGEST_MEGABYTES", 0)
    for fields, said in (
        ({}, "required"),
        ({"file": SimpleUploadedFile("a.csv", b"")}, "is empty"),
        ({"file": table(TABLE)}, "has more than 0 MB"),
    ):
        response = admin_client.post("/tables/", fields)
        assert response.status_code == 400
        assert said in response.text


def test_only_its_owner_can_open_or_delete_a_table(send, admin_client, client, django_user_model):
    url, _ = send("/tables/", file=table(TABLE))
    client.force_login(django_user_model.objects.create_user("other"))
    assert client.get(url).status_code == client.post(url, CHOICES).status_code == 404
    client.post(url.rsplit("/", 2)[0] + "/delete")
    assert admin_client.get(url).status_code == 200


def test_an_unused_table_is_deleted_by_a_later_upload(send, admin_client, admin_user):
    old, _ = send("/tables/", file=table(TABLE))
    recent, _ = send("/tables/", file=table(TABLE))
    folder = store.folder_of(admin_user.pk, old.split("/")[2])
    long_ago = time.time() - store.KEPT.total_seconds() - 60
    for name in default_storage.listdir(folder)[1]:
        os.utime(default_storage.path(f"{folder}/{name}"), (long_ago, long_ago))
    send("/tables/", file=table(TABLE))
    assert [admin_client.get(url).status_code for url in (old, recent)] == [404, 200]
