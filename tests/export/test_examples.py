"""The bundled examples, exported by real processes, some of which are killed."""

import io
import re
import signal
import sqlite3
import zipfile
from contextlib import closing

import httpx
import pytest

from tests.export.support import check_scripts, run_scripts
from tests.support.site import open_site

EXAMPLES = {"ideation-demo": "ideation/study.yaml", "sorting-demo": "sorting/within.yaml"}
# From 17% on, the job is writing the logs or what comes after them.
WRITING = r'<progress value="(1[7-9]|[2-7]\d)"'
LOGIN = {"username": "analyst", "password": "a synthetic password"}


@pytest.fixture(scope="module")
def served():
    with open_site() as site:
        site.env["DJANGO_SUPERUSER_PASSWORD"] = LOGIN["password"]
        site.run("createsuperuser", "--no-input", "--username", "analyst", "--email", "a@a.example")
        site.serve()
        for slug, file in EXAMPLES.items():
            site.run("loadstudy", f"experiments/examples/{file}")
            site.run("simulate", slug, "--participants", 4, "--url", site.url)
        yield site


def post(client, url, fields=()):
    client.get(url)
    return client.post(
        url, data={"csrfmiddlewaretoken": client.cookies["csrftoken"], **dict(fields)}
    )


def test_s22_a_killed_job_offers_no_file_and_is_made_again(served, tmp_path):
    page = "/studies/ideation-demo/exports/"
    with httpx.Client(base_url=served.url, timeout=60, trust_env=False) as client:
        post(client, "/login/", LOGIN)
        post(client, page)
        unfinished = served.home / "unfinished-exports"
        served.processes["serve"].wait_until(lambda: re.search(WRITING, client.get(page).text))
        served.restart(kill=True)
        assert any(unfinished.glob("*/*/events.csv"))
        assert "1.zip" not in client.get(page).text
        assert client.get(f"{page}1.zip").status_code == 404

        # Spare the wait for the dead worker's lease to run out.
        with closing(sqlite3.connect(served.home / "studyplatform.sqlite3", timeout=30)) as db, db:
            db.execute("UPDATE experiments_job SET stale_at = created_at WHERE state = 'running'")
        served.processes["serve"].wait_until(
            lambda: not any(unfinished.iterdir()) and "1.zip" in client.get(page).text, 300
        )
        zipfile.ZipFile(io.BytesIO(client.get(f"{page}1.zip").content)).extractall(tmp_path)
    (folder,) = tmp_path.iterdir()
    assert "Fluency" in (folder / "report.html").read_text()
    assert len(check_scripts(folder)) == 3 + 3 * 2


def test_s22_a_killed_command_leaves_no_folder_and_can_run_again(served, tmp_path):
    folder = tmp_path / "an export"
    command = served.start("export", "sorting-demo", folder, "--simulated")
    command.wait_until(lambda: any(tmp_path.glob(".unfinished-export-*/*/layouts.csv")), 120)
    command.stop(signal.SIGKILL)
    assert not folder.exists()

    served.run("export", "sorting-demo", folder, "--simulated")
    for outcome in run_scripts(folder):
        assert "All 7 tests agree with tests.csv" in outcome.stdout
    assert len(check_scripts(folder)) == 3 + 2 * 2
