"""Backups of running sites, across both databases and across releases."""

import threading
from contextlib import contextmanager

import httpx

from tests import studies
from tests.deployment.support import ADD_LOGIN, log_in, postgres_site, script, table
from tests.running.client import Person, event, eventually, stored
from tests.studies import PREFERENCE, study, task
from tests.support.database import execute
from tests.support.site import open_site

NOTES = "from tests.deployment.later import notes\nnotes."


@contextmanager
def working(person):
    """Send events without a pause. Yields the list of those that have been acknowledged."""
    acknowledged, stop = [], threading.Event()

    def work(tab):
        while not stop.wait(0.004):
            seq = len(acknowledged) + 1
            acknowledged.append(tab.send(event(seq, {"count": {"n": seq}}))["seq"])

    with person.tab() as tab:
        thread = threading.Thread(target=work, args=[tab])
        thread.start()
        try:
            eventually(lambda: acknowledged)
            yield acknowledged
        finally:
            stop.set()
            thread.join()


def back_up_while_working(site, person, file):
    """Return the last event of the person's newest stream that the backup holds."""
    with working(person) as acknowledged:
        before = acknowledged[-1]
        site.run("backup", file)
        after = acknowledged[-1]
    # The two tables are read at different times, so they agree only in a snapshot.
    stream = table(file, "experiments.stream")[-1]
    place = stream["trial_id"], stream["number"]
    events = [e for e in table(file, "experiments.event") if (e["trial_id"], e["stream"]) == place]
    assert [each["seq"] for each in events] == list(range(1, stream["seq"] + 1))
    assert before <= stream["seq"] < after
    return stream["seq"]


def files(site):
    folder = site.home / "files"
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_a_running_study_moves_to_postgresql_and_back(site, tmp_path):
    file = studies.write(tmp_path, study("task", task(), PREFERENCE))
    script(site, ["loadstudy", file], ADD_LOGIN)
    corpus = files(site)
    (site.home / "files" / "exports").mkdir()
    (site.home / "files" / "exports" / "old.zip").write_text("It can be made again.")
    site.serve()
    person = Person(site, "task")
    trial, first, second = person.step["trial"], tmp_path / "first.zip", tmp_path / "second.zip"
    last = back_up_while_working(site, person, first)
    site.stop()
    assert first.stat().st_mode & 0o777 == 0o600

    with postgres_site() as moved:
        printed = moved.run("restore", first).stdout
        assert f"Restored 1 study, 1 participant, {last:,} events, 1 login" in printed
        assert files(moved) == corpus != {}
        moved.serve()
        person = Person(moved, token=person.token)
        with person.tab(trial) as tab:
            assert tab.opened["state"] == {"count": {"n": last}}
        assert Person(moved, "task").step["trial"] > trial
        with httpx.Client(trust_env=False) as client:
            assert log_in(client, moved.url).status_code == 302
            session = client.cookies["sessionid"]
        back_up_while_working(moved, person, second)

    with open_site() as back:
        script(back, ["restore", second], ["backup", tmp_path / "third.zip"])
        assert session.encode() not in (back.home / "studyplatform.sqlite3").read_bytes()
        assert len(stored(back, trial)) == len(table(second, "experiments.event"))
        assert files(back) == corpus
    for label in ("experiments.event", "experiments.participant", "auth.user"):
        assert table(tmp_path / "third.zip", label) == table(second, label)
    assert table(second, "experiments.event")[:last] == table(first, "experiments.event")


def test_a_later_release_migrates_what_it_restores(bare_site, tmp_path):
    site = bare_site
    old, spoilt, new = (tmp_path / f"{name}.zip" for name in ("old", "spoilt", "new"))
    later = {"DJANGO_SETTINGS_MODULE": "tests.deployment.later.settings"}
    site.env |= later
    script(site, NOTES + "write()", ["backup", old], NOTES + "spoil()", ["backup", spoilt])
    assert execute(site, "SELECT name FROM django_migrations") == [("0001_initial",)]

    with postgres_site() as moved:
        moved.env |= later
        refused = moved.run("restore", spoilt, check=False)
        assert "refuses a row of tables/later.note.jsonl" in refused.stderr
        assert execute(moved, "SELECT * FROM pg_tables WHERE schemaname = 'public'") == []
        # As under Compose, where the database is migrated before anyone can restore.
        script(moved, ["migrate"], ["restore", old], NOTES + "verify()", ["backup", new])

    with open_site(bare=True) as back:
        back.env |= later
        script(back, ["migrate"], ["restore", new], NOTES + "verify()")
