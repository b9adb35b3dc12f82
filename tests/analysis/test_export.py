import hashlib
import json
from datetime import datetime, timedelta

import pytest
from django.core.management import CommandError
from django.utils import timezone

from analysis.export import logs, package
from analysis.export.cells import cells
from analysis.export.trials import trials_table
from experiments.design.checks import RESERVED
from experiments.models import Cohort, Participant, Trial
from tests.analysis import support
from tests.analysis.support import PEOPLE, take_part
from tests.studies import read_table

pytestmark = pytest.mark.django_db

PROMISED = {
    "participants": "participant status sequence version flags",
    "trials": "participant trial task position seconds timed_out hidden_seconds offline_seconds",
    "elements": "trial kind clipping document site",
    "categories": "trial document category x y mds_x mds_y",
    "responses": "participant question answer",
    "events": "trial stream seq t type data patch folded received_at",
    "layouts": "trial t element change by x y width height",
    "tests": "task measure test level_a level_b n statistic df p",
    "plan": "versions design task measure factor level",
    "wide": "participant version sequence fluency_separated fluency_integrated fun",
    "consent": "version text sha256",
}
PARSERS = {"integer": int, "number": float, "boolean": ["true", "false"].index, "string": str}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_no_factor_can_take_a_fixed_columns_name():
    assert {column.name for column in trials_table([]).columns} <= RESERVED


def test_the_descriptor_describes_every_table(study, export):
    folder = export()
    resources = json.loads((folder / "datapackage.json").read_text())["resources"]
    assert [resource["name"] for resource in resources] == list(PROMISED)
    for resource in resources:
        data, schema = (folder / resource["path"]).read_bytes(), resource["schema"]
        header = data.decode().splitlines()[0].split(",")
        assert header == [field["name"] for field in schema["fields"]]
        assert set(PROMISED[resource["name"]].split()) <= set(header)
        assert resource["hash"] == f"sha256:{hashlib.sha256(data).hexdigest()}"
        rows = read_table(folder, resource["name"])
        for row in rows:
            assert len(row) == len(header)
            for field in schema["fields"]:
                if row[field["name"]] != "":
                    PARSERS.get(field["type"], datetime.fromisoformat)(row[field["name"]])
        if key := schema.get("primaryKey"):
            assert len({tuple(row[name] for name in key) for row in rows}) == len(rows)


def test_practice_is_in_the_logs_only(study, export):
    folder = export()
    practice = {str(trial.pk) for trial in Trial.objects.filter(practice=True)}
    for name, expected in {"trials": 0, "elements": 0, "events": 6, "layouts": 3}.items():
        assert sum(row["trial"] in practice for row in read_table(folder, name)) == expected
    assert len(read_table(folder, "events")) == 28
    assert [row["answer"] for row in read_table(folder, "responses")] == [
        person["prefers"] for person in PEOPLE
    ]


def test_secrets_stay_out(study, export):
    Participant.objects.filter(number=1).update(recruiter_id="recruiter-77")
    everything = b"".join(contents(export()).values()).decode()
    person = Participant.objects.get(number=1)
    for secret in (person.recruiter_id, person.token, person.completion_code):
        assert secret not in everything


def test_text_survives_and_is_no_formula(export):
    texts = ["=1+1", "@SUM(A1)", "-2", "'quoted", '你好 שלום 🙂 "a",\nb\rc', "007"]
    notes = [f"note:{text}" for text in texts]
    take_part(support.load(), {"integrated": notes, "separated": [], "prefers": "same"})
    written = [row["text"] for row in read_table(export(), "elements")]
    assert written[:4] == ["'=1+1", "'@SUM(A1)", "'-2", "''quoted"]
    assert [text.removeprefix("'") for text in written] == texts
    assert list(cells("string", [" =1", "\t1", "+1"])) == ["' =1", '"\'\t1"', "'+1"]
    assert cells("number", [-2.5, None]) == ["-2.5", ""]


def test_simulated_data_are_marked_in_every_row(study, export):
    take_part(study, PEOPLE[0], Cohort.SIMULATED)
    assert b"simulated-0" not in b"".join(contents(export()).values())
    folder = export("--simulated")
    for name in PROMISED.keys() - {"categories", "consent"}:
        marks = {row.get("participant") or row["cohort"] for row in read_table(folder, name)}
        assert marks == {"simulated" if name in ("tests", "plan") else "simulated-001"}
    assert json.loads((folder / "datapackage.json").read_text())["name"] == "small-simulated"


def test_an_overdue_trial_is_closed_first_and_keeps_its_hidden_time(export):
    trial = support.begin(take_part(support.load(), PEOPLE[0], steps=1))
    support.collect(trial, "a1-text")
    support.log(trial, "visibility", {"hidden": True}, t=1_620_000)
    assert read_table(export(), "trials") == []
    past = timezone.now() - timedelta(seconds=1)
    Trial.objects.filter(pk=trial.pk).update(started_at=past - timedelta(minutes=28), deadline=past)
    (row,) = read_table(export(), "trials")
    assert (row["timed_out"], row["seconds"], row["fluency"]) == ("true", "1680.0", "1")
    assert (row["hidden_seconds"], row["flags"]) == ("60.0", "fell_behind")


def fail_at_layouts(monkeypatch, error):
    def fail(trial_id):
        raise error

    monkeypatch.setattr(logs, "layout_changes", fail)


def test_an_interrupted_export_leaves_nothing(study, export, tmp_path, monkeypatch):
    fail_at_layouts(monkeypatch, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        export()
    assert list(tmp_path.iterdir()) == []


def test_a_full_disk_leaves_the_earlier_export(study, export, monkeypatch):
    folder = export()
    before = contents(folder)
    take_part(study, PEOPLE[0])
    fail_at_layouts(monkeypatch, OSError(28, "No space left on device"))
    with pytest.raises(CommandError, match="No space left on device"):
        export()
    assert contents(folder) == before


def test_other_files_are_never_written_over(study, export, command, tmp_path):
    (export() / "notes.txt").write_text("mine")
    assert (export() / "notes.txt").read_text() == "mine"
    (tmp_path / "trials.csv").write_text("mine")
    with pytest.raises(CommandError, match=r"holds trials\.csv, but not as an earlier export"):
        command("export", "small", tmp_path, "--tables-only")
    with pytest.raises(CommandError, match="is a file"):
        command("export", "small", tmp_path / "trials.csv" / "deeper")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "trials.csv"]
    assert (tmp_path / "trials.csv").read_text() == "mine"


def test_events_that_arrive_while_writing_are_in_all_tables(study, export, monkeypatch):
    trial = Trial.objects.get(participant__number=3, levels__space="separated")
    write, late = package._write_table, ["c1-text"]

    def interrupted(table, samples, path):
        if table.name == "responses" and late:
            support.arrive_late(trial, late.pop())
        return write(table, samples, path)

    monkeypatch.setattr(package, "_write_table", interrupted)
    folder = export()
    assert support.measured(folder)["P003", "separated"][0] == 2
    assert sum(row["trial"] == str(trial.pk) for row in read_table(folder, "elements")) == 2
