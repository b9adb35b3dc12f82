"""What a script gets from the researcher's API."""

import io
import zipfile
from collections import defaultdict

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from ninja import Schema

from experiments.models import Study
from experiments.participation.leaving import exclude
from tests.analysis.support import PEOPLE, populate, run_jobs, take_part
from tests.dashboard.permissions import Who
from tests.dashboard.test_permissions import body_of
from tests.dashboard.world import Script, make_team

STUDY = "/studies/small"


def test_findings_that_hold_someone_since_excluded_are_withheld(db):
    study = populate()
    script = Script(make_team(study)[Who.ANALYST])
    run_jobs()
    exclude(study.participants.get(number=1, cohort="real").pk, "Did not follow the task")
    assert script.get(f"{STUDY}/results").json()["findings"] is None
    run_jobs()
    assert script.get(f"{STUDY}/results").json()["findings"]["participants"] == ["P002", "P003"]


def test_an_analyst_gets_from_the_list_to_the_results_and_the_data(db):
    study = populate()
    users = make_team(study)
    script = Script(users[Who.ANALYST])
    listed = script.get("/studies").json()[0]
    assert (listed["title"], listed["finished"], listed["planned"]) == ("A <small> study", 3, 4)
    early = script.get(f"{STUDY}/results").json()
    assert (early["up_to_date"], early["findings"]) == (False, None)
    export = script.send("post", f"{STUDY}/exports").json()
    file = f"{STUDY}/exports/{export['id']}/file"
    assert script.get(file).json() == {"error": "not_ready", "message": "This export is queued."}

    run_jobs()
    with CaptureQueriesContext(connection) as queries:
        results = script.get(f"{STUDY}/results?cohort=real&version=1").json()
    count = len(queries)
    fluency = results["findings"]["tasks"][0]["measures"][0]
    # From `WORKED`: 2, 1 and 1 clippings in one space, and 3, 4 and 2 in the other.
    assert {group["level"]: list(group["values"].values()) for group in fluency["groups"]} == {
        "separated": [2, 1, 1],
        "integrated": [3, 4, 2],
    }
    assert "compose-fluency" in results["files"]
    assert script.get(f"{STUDY}/results/compose-fluency.svg").content.startswith(b"<svg")
    names = zipfile.ZipFile(io.BytesIO(body_of(script.get(file)))).namelist()
    assert any(name.endswith("/trials.csv") for name in names)
    logged = Script(users[Who.OWNER]).get(f"{STUDY}/audit").json()["entries"]
    assert [(each["actor"], each["action"]) for each in logged] == [
        ("analyst", "downloaded an export")
    ]

    take_part(study, PEOPLE[0])
    run_jobs()
    with CaptureQueriesContext(connection) as queries:
        assert len(script.get(f"{STUDY}/results").json()["findings"]["participants"]) == 4
    assert len(queries) <= count
    # R: power.t.test(delta = 0.5, power = 0.8, sig.level = 0.05 / 3, type = "paired") gives 44.78.
    assert script.get(f"{STUDY}/power?effect=0.5").json()[0]["n"] == 45

    Study.objects.create(slug="draft")
    script = Script(users[Who.SUPERUSER])
    for path, status, error in (
        ("/studies/draft/results", 409, "unpublished"),
        (f"{STUDY}/results?version=9", 404, "not_found"),
        (f"{STUDY}/results?cohort=preview", 422, "invalid"),
        (f"{STUDY}/power?effect=0", 422, "invalid"),
        (f"{STUDY}/power?effect=nan", 422, "invalid"),
        (f"{STUDY}/exports/{10**30}", 404, "not_found"),
        ("/studies/%00", 404, "not_found"),
    ):
        answer = script.get(path)
        assert (path, answer.status_code, answer.json()["error"]) == (path, status, error)


@pytest.fixture
def document(client):
    return client.get("/api/v1/openapi.json").json()


def test_every_operation_is_described_and_on_the_reference_page(client, document):
    page = client.get("/api/v1/reference").text
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            assert operation.get("description"), f"{method} {path} has no docstring"
            assert f"{method.upper()}</b> <code>{path}</code>" in page


def test_no_two_schemas_share_a_name(document):
    """The document would silently describe both as one of them."""
    modules, classes = defaultdict(set), [Schema]
    while classes:
        found = classes.pop()
        classes += found.__subclasses__()
        if found.__name__ in document["components"]["schemas"]:
            modules[found.__name__].add(found.__module__)
    assert {name: places for name, places in modules.items() if len(places) > 1} == {}


def test_operations_have_ids_of_their_own_that_name_no_module(document):
    ids = [it["operationId"] for methods in document["paths"].values() for it in methods.values()]
    assert "list_studies" in ids
    assert [id for id in ids if ids.count(id) > 1] == []
