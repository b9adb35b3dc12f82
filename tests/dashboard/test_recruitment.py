"""The ways into a study, the ways back, and the list for paying."""

import csv
import io
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from experiments.limits import Allowance
from experiments.models import AuditEntry, Cohort, Participant, PersonalLink, Recruit
from experiments.participation.enrolment import enrol
from experiments.recruitment import lab
from tests.dashboard import brief
from tests.dashboard.brief import arrive, finish, place, post
from tests.dashboard.permissions import Who
from tests.dashboard.world import Script, logged_in, make_team

pytestmark = pytest.mark.django_db
PAGE, API = "/studies/brief/recruitment/", "/studies/brief/recruitment"


@pytest.fixture(autouse=True)
def study():
    return brief.load()


@pytest.fixture
def users(study):
    return make_team(study)


@pytest.fixture
def researcher(users):
    return logged_in(users[Who.RESEARCHER])


@pytest.fixture
def script(users):
    return Script(users[Who.RESEARCHER])


def table(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"), newline="")))


def from_prolific(script, pid):
    link = script.get(API).json()["prolific_url"]
    return link.replace("{{%PROLIFIC_PID%}}", pid).replace("{{%SESSION_ID%}}", f"s{pid}")


def test_s20_another_studys_keys_and_guessed_ids_open_nothing(script, users, client):
    brief.load("other")
    elsewhere = Script(users[Who.SUPERUSER])
    theirs = elsewhere.send("patch", "/studies/other/recruitment", lab_code=True).json()
    link = elsewhere.send("post", "/studies/other/recruitment/links", unnamed=1).json()[0]["link"]
    foreign = arrive(slug="other", retry_key="key", recruiter_id="abc")["token"]
    mine = arrive(from_prolific(script, "abc"), retry_key="mine")["token"]
    assert mine != foreign

    for guess in (
        {"link": "?PROLIFIC_PID=abc"},
        {"link": "?survey_code=abc"},
        {"recruiter_id": "abc"},
    ):
        for key in (None, "abc", "key", foreign):
            assert arrive(**guess, retry_key=key)["error"] == "already_enrolled"
    assert mine not in client.get("/s/brief/?PROLIFIC_PID=abc").text
    assert client.get("/run/abc").status_code == client.get("/api/v1/run/abc").status_code == 404
    as_researcher = {"Authorization": f"Bearer {foreign}"}
    assert client.get("/api/v1/studies/brief", headers=as_researcher).status_code == 401

    script.send("patch", API, open_link=False)
    doors = link, f"?lab={theirs['lab_code']}", "?lab=", f"?personal={foreign}"
    assert [arrive(door)["error"] for door in doors] == ["dead_link"] * 4
    assert arrive(theirs["prolific_url"].replace("{{%", "").replace("%}}", ""))["error"] == (
        "invitation_only"
    )
    assert Participant.objects.filter(study__slug="brief").count() == 1


def test_with_the_open_link_off_only_the_other_ways_work(script, client):
    early = arrive(retry_key="early")
    ways = script.send("patch", API, open_link=False, lab_code=True).json()
    for door in ("", "?PROLIFIC_PID=abc", "?survey_code=12&entry="):
        assert arrive(door)["error"] == "invitation_only"
    assert 'data-state="invitation_only"' in client.get("/s/brief/").text
    assert arrive(retry_key="early") == early
    assert (
        arrive(ways["prolific_url"])["error"] == arrive(ways["sona_url"])["error"] == "missing_id"
    )

    typed = f" {ways['lab_code'][:3].lower()}-{ways['lab_code'][3:]} "
    door = client.get("/join/", {"code": typed}).url
    for link in (door, door, from_prolific(script, "abc")):
        assert arrive(link)["token"]
    script.send("patch", API, lab_code=True)
    assert arrive(door)["error"] == "dead_link"
    assert client.get("/join/", {"code": typed + "\0"}).status_code == 404


def test_lab_codes_cannot_be_tried_without_end(client, monkeypatch):
    monkeypatch.setattr(lab, "_tries", Allowance(2, 1e-9))
    assert [client.get("/join/?code=AAAAAA").status_code for _ in range(3)] == [404, 404, 429]


def test_personal_links_admit_once_and_stay_text_in_a_spreadsheet(researcher):
    names = '=1+1\r\n\r\n  名前;  "one" \r\n@two'
    refused = researcher.post(f"{PAGE}links", {"names": f"{names}\n@TWO"})
    assert "Line 5: @TWO is on line 4 too" in refused.text
    assert "名前;  &quot;one&quot;" in refused.text
    assert not PersonalLink.objects.exists()

    researcher.post(f"{PAGE}links", {"names": names, "count": 1})
    assert "has a link already" in researcher.post(f"{PAGE}links", {"names": "=1+1"}).text
    rows = table(researcher.get(f"{PAGE}links.csv"))
    assert [row["name"] for row in rows] == ["'=1+1", '名前; "one"', "'@two", ""]
    token = arrive(rows[0]["link"], retry_key="key")["token"]
    assert arrive(rows[0]["link"], retry_key="key")["token"] == token
    assert arrive(rows[0]["link"], recruiter_id="another")["error"] == "already_enrolled"
    assert arrive(rows[1]["link"][:-1])["error"] == "dead_link"

    researcher.post(f"{PAGE}links/revoke", {"who": "@two"})
    assert arrive(rows[2]["link"])["error"] == "dead_link"
    assert len(table(researcher.get(f"{PAGE}links.csv"))) == 3
    researcher.post(f"{PAGE}links/revoke", {"all": ""})
    assert [row["status"] for row in table(researcher.get(f"{PAGE}links.csv"))] == ["active"]

    post(f"run/{token}/withdraw", erase=True)
    assert PersonalLink.objects.count() == Recruit.objects.count() == 0
    assert "1+1" not in str(list(AuditEntry.objects.values()))


def test_prolific_gets_the_code_for_each_ending(script, client):
    back = "https://app.prolific.com/submissions/complete?cc="
    passed, failed = (arrive(from_prolific(script, pid))["token"] for pid in ("abc", "def"))
    assert "DONE1" not in str(place(passed))
    assert finish(passed)["return"] == {"name": "Prolific", "url": f"{back}DONE1"}
    assert finish(failed, "red")["return"]["url"] == f"{back}OUT1"
    assert place(failed)["step"]["return"]["url"] == f"{back}OUT1"
    assert f"{back}NO1" in client.get(from_prolific(script, "ghi")).text
    assert "return" not in finish(arrive(recruiter_id="jkl")["token"])


def test_a_reissued_link_resumes_and_may_end_the_old_one(script):
    def reissue(who, **options):
        return script.send("post", f"{API}/reissue", who=who, **options).json()

    old = arrive(recruiter_id="abc", retry_key="key")["token"]
    assert reissue("p1")["link"].endswith(f"/run/{old}")
    new = reissue("abc", replace=True)["link"].rpartition("/")[2]
    assert place(old)["error"] == "unknown_token"
    assert arrive(recruiter_id="abc", retry_key="key")["error"] == "already_enrolled"
    assert finish(new)["code"] == "DONE1"
    arrive(recruiter_id="P001")
    assert "More than one" in reissue("P001")["message"]
    arrive()
    assert all("No participant" in reissue(who)["message"] for who in ("", "P9", "P²", "\0"))


def test_the_list_for_paying(study, researcher, script):
    finish(arrive(from_prolific(script, "abc"))["token"])
    finish(arrive(recruiter_id="=cmd()")["token"], "red")
    arrive(recruiter_id="slow")
    post(f"run/{arrive(recruiter_id='gone')['token']}/withdraw", erase=True)
    for cohort in (Cohort.SIMULATED, Cohort.PREVIEW):
        enrol(study, cohort, "unreal")
    first = Participant.objects.filter(recruiter_id="abc")
    first.update(consented_at=F("finished_at") - timedelta(seconds=750))

    file = researcher.get(f"{PAGE}payments.csv")
    columns = "recruiter_id", "channel", "submission", "status", "code", "minutes"
    assert [tuple(row[name] for name in columns) for row in table(file)] == [
        ("'=cmd()", "open", "", "screened_out", "OUT1", ""),
        ("slow", "open", "", "active", "", ""),
        ("abc", "prolific", "sabc", "finished", "DONE1", "12.5"),
    ]
    assert "P00" not in file.text

    def mark(*references):
        return script.send("post", "/studies/brief/payments", references=references).json()

    screened, _, finisher = (row["reference"] for row in table(file))
    assert "Nothing was changed" in mark(finisher, "unknown")["message"]
    assert 'aria-label="Prolific ids" value="abc"' in researcher.get(f"{PAGE}payments/").text
    assert [mark(screened, finisher), mark(finisher)] == [{"count": 2}, {"count": 0}]
    assert "Prolific ids" not in researcher.get(f"{PAGE}payments/").text
    paid = [bool(each["paid_at"]) for each in script.get("/studies/brief/payments").json()]
    assert paid == [True, False, True]


def test_more_people_cost_no_more_queries(users, script):
    owner = logged_in(users[Who.OWNER])
    pages = [PAGE + page for page in ("", "payments/", "payments.csv", "links.csv")]
    pages += [f"/studies/brief/{page}/" for page in ("team", "audit", "exports", "material")]
    pages += [f"/api/v1/studies{path}" for path in ("", "/brief", "/brief/payments")]
    counts = []
    for people in (["a"], list("bcdef")):
        for made in script.send("post", f"{API}/links", names=people).json():
            finish(arrive(made["link"])["token"])
            arrive(from_prolific(script, made["name"]))
        counts.append({})
        for page in ("/", *pages):
            with CaptureQueriesContext(connection) as queries:
                assert owner.get(page).status_code == 200
            counts[-1][page] = len(queries)
    assert counts[0] == counts[1]
