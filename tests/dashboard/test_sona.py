"""SONA credit, against a local stand-in."""

import logging

import pytest
from django.utils import timezone

from experiments.errors import InputError
from experiments.jobs.queue import run_here
from experiments.models import AuditEntry, Job, Recruit, Recruitment
from experiments.recruitment import credit, outbound
from experiments.recruitment.sona import read_url
from tests.dashboard import brief
from tests.dashboard.brief import arrive, finish, place, post
from tests.dashboard.permissions import Who
from tests.dashboard.services import SERVICE, open_services
from tests.dashboard.world import SONA_TOKEN, Script, logged_in, make_team

pytestmark = pytest.mark.django_db
API = "/studies/brief"


@pytest.fixture
def sona(settings):
    settings.PRIVATE_HOSTS = ["127.0.0.1"]
    with open_services() as services:
        yield services


@pytest.fixture
def researcher():
    return make_team(brief.load())[Who.RESEARCHER]


@pytest.fixture
def script(researcher, sona):
    script = Script(researcher)
    assert paste(script, sona.completion_url)["sona_credit"]
    return script


def paste(script, url):
    return script.send("patch", f"{API}/recruitment", sona_completion_url=url).json()


def come(code="1234"):
    return arrive(f"?survey_code={code}")["token"]


def waiting():
    return Job.objects.filter(task=credit.grant_credit.name, state=Job.State.QUEUED).order_by("pk")


def attempt():
    """Run the waiting jobs without their waits, and say how the last person's credit stands."""
    for row in list(waiting()):
        run_here(row)
    return Recruit.objects.values_list("credit", "credit_error").order_by("pk").last()


def test_a_finisher_is_credited_once_by_a_job(script, sona):
    token = come("0077")
    assert not waiting()
    end = finish(token)
    assert (end["return"], sona.connections) == ({"name": "SONA", "url": f"{sona.url}/"}, 0)
    row = waiting().get()
    assert attempt() == ("granted", "")

    Job.objects.filter(pk=row.pk).update(state=Job.State.QUEUED)
    finish(token)
    paste(script, sona.completion_url)
    assert attempt() == ("granted", "")
    assert (sona.credited, sona.connections) == (["0077"], 1)


def test_it_is_tried_again_later_until_sona_answers(script, sona):
    bomb = '<!DOCTYPE a [<!ENTITY g "G">]><a><credit_status>&g;</credit_status></a>'
    sona.faults = [(503, ""), (200, "<p>Down for maintenance"), (200, bomb), "lose"]
    finish(come())
    for cause, wait in zip(("503", "nothing", "nothing", "cut off"), credit.WAITS, strict=False):
        before = timezone.now()
        state, error = attempt()
        assert (state, cause in error) == ("pending", True)
        assert (waiting().get().run_after - before).total_seconds() >= wait
    # SONA granted the last one, and now says so as an error.
    assert attempt() == ("granted", "")
    assert (sona.credited, waiting().count()) == (["1234"], 0)


def test_it_gives_up_in_the_end_and_can_be_asked_again(script, sona, monkeypatch):
    monkeypatch.setattr(credit, "WAITS", (5,))
    sona.faults = [(500, "")] * 3
    finish(come())
    assert [attempt()[0], attempt()[0], waiting().count()] == ["pending", "failed", 0]
    references = [script.get(f"{API}/payments").json()[0]["reference"]]
    for outcome in ("pending", "granted"):
        script.send("post", f"{API}/payments/credit", references=references)
        assert attempt()[0] == outcome
    assert sona.connections == 4


def test_a_refusal_is_shown_without_the_token_and_a_new_url_mends_it(
    script, sona, researcher, caplog
):
    caplog.set_level(logging.DEBUG)
    paste(script, sona.completion_url.replace("=123&", "=999&"))
    token = come()
    finish(token)
    state, error = attempt()
    assert (state, waiting().count()) == ("failed", 0)
    assert error.startswith("SONA refused: Invalid experiment_id or credit_token")

    browser, page = logged_in(researcher), "/studies/brief/recruitment/"
    mistaken = browser.post(f"{page}sona", {"url": sona.completion_url.replace("Webstudy", "")})
    assert mistaken.status_code == 400
    seen = [browser.get(page + part).text for part in ("", "payments/", "payments.csv")]
    assert "SONA credit failed for 1 person" in seen[0]
    seen += [mistaken.text, caplog.text, place(token)]
    seen += [list(model.objects.values()) for model in (Job, AuditEntry, Recruit)]
    assert SONA_TOKEN not in str(seen)

    paste(script, sona.completion_url)
    assert attempt() == ("granted", "")


def test_only_finishers_from_sona_are_credited_unasked(script, sona):
    finish(arrive(recruiter_id="1234")["token"])
    finish(leaver := come("4321"))
    post(f"run/{leaver}/withdraw", erase=True)
    finish(come("0077"), "red")
    paste(script, sona.completion_url)
    assert (attempt(), sona.connections) == (("", ""), 0)
    references = [each["reference"] for each in script.get(f"{API}/payments").json()]
    script.send("post", f"{API}/payments/credit", references=references)
    attempt()
    assert sona.credited == ["0077"]


def test_credit_waits_for_a_completion_url(script, sona):
    paste(script, "")
    assert Recruitment.objects.get().sona_token == ""
    finish(come())
    assert "no completion URL" in attempt()[1]
    paste(script, sona.completion_url)
    assert attempt() == ("granted", "")


def test_a_redirect_is_not_followed(script, sona):
    sona.faults = [(302, "", [("Location", sona.completion_url.replace("XXXX", "1234"))])]
    finish(come())
    assert (attempt()[0], sona.connections) == ("failed", 1)


def test_a_private_address_is_called_only_if_the_operator_allows_it(script, sona, settings):
    settings.PRIVATE_HOSTS = []
    assert "not a public address" in paste(script, sona.completion_url)["message"]
    finish(come())
    assert "STUDYPLATFORM_PRIVATE_HOSTS" in attempt()[1]
    # These pass for public until they are looked up.
    for host in ("localhost", "2130706433", "127.1"):
        paste(script, sona.completion_url.replace("http://127.0.0.1", f"https://{host}"))
        assert attempt()[0] == "failed"
    assert sona.connections == 0


def test_which_numbers_are_public():
    private = "10.1.2.3 192.168.0.1 169.254.1.1 100.64.0.1 0.0.0.0 224.0.0.1 :: ::1 fe80::1 fd00::1"
    wrapped = "::ffff:127.0.0.1 64:ff9b::a01:203 2002:7f00:1:: ::127.0.0.1 fec0::1"
    assert not list(filter(outbound.is_public, f"{private} {wrapped}".split()))
    assert all(map(outbound.is_public, ("11.0.0.1", "2600::1", "64:ff9b::b00:1")))


@pytest.mark.parametrize(
    ("pasted", "cause"),
    [
        ("https://pool.example/webstudy_credit.aspx?experiment_id=1&credit_token=abcd", "client"),
        (f"http://pool.example{SERVICE}?experiment_id=1&credit_token=abcd", "overheard"),
        (f"https://a@pool.example{SERVICE}?experiment_id=1&credit_token=abcd", "host's name"),
        (f"https://pool.example:x{SERVICE}?experiment_id=1&credit_token=abcd", "not a web"),
        (f"https://pool.example/other#{SERVICE}?experiment_id=1&credit_token=abcd", "before its"),
        (f"https://pool.example{SERVICE}?credit_token=abcd", "no experiment_id"),
        (f"https://pool.example{SERVICE}?experiment_id=1", "no credit_token"),
    ],
)
def test_a_wrong_url_is_refused_with_its_cause(pasted, cause):
    with pytest.raises(InputError, match=cause):
        read_url(pasted)
