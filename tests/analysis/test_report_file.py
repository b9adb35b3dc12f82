"""A study's report: what it must disclose, its downloads, and the file that a job writes."""

import re
from html import unescape

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError

from analysis.report import file
from analysis.report.figures import pdf
from experiments.models import Cohort, Job, Participant
from experiments.participation.leaving import exclude, withdraw
from tests.analysis.support import PEOPLE, load, populate, run_jobs, take_part

RESULTS = "/studies/small/results/"


@pytest.fixture
def no_pdfs(monkeypatch):
    """A dozen PDFs cost seconds. Other tests make real ones."""
    monkeypatch.setattr(pdf, "to_pdf", lambda drawing: b"")


def words(response):
    return " ".join(unescape(re.sub("</?(i|b|sub)>", "", response.text)).split())


def test_the_report_discloses_who_left_and_each_change_of_plan(study, admin_client):
    withdraw(take_part(study, PEOPLE[0]).pk)
    exclude(take_part(study, PEOPLE[1]).pk, "used a <phone>")
    take_part(study, PEOPLE[0], steps=2)
    load(analysis=[{"task": "compose", "compare": "space", "primary": ["annotations"]}])
    run_jobs()
    response = admin_client.get(RESULTS)
    assert "<phone>" not in response.text
    for said in (
        "Consented: 6. Finished: 4. Analysed: 3.",
        "1 did not finish, 1 withdrew and 1 was excluded (used a <phone>: 1), which left 3",
        "P005 excluded: used a <phone>",
        "P001 from image_novelty (compose): no image collected in separated",
        "Version 2 has another plan, which is not followed here: it makes annotations primary",
    ):
        assert said in words(response)


def test_the_method_and_sentences_follow_the_design(study, admin_client):
    run_jobs()
    page = words(admin_client.get(RESULTS))
    for said in (
        "We varied space (separated and integrated) within subjects.",
        "“warm-up” (1 practice trial, not analysed)",
        "“compose” (2 trials), they collected ideas from a stream of clippings (one every 5 min;",
        "The 3 primary tests were Holm-corrected as one family.",
        "<p>Fluency did not differ significantly",
        "<p>In an exploratory analysis, text fluency",
        "0 chose separated, 2 chose integrated and 1 answered “the same”",
    ):
        assert said in page


def test_a_study_between_subjects_is_described_as_one(db, admin_client):
    study = load(assign="between")
    for person in [*PEOPLE, PEOPLE[0]]:
        take_part(study, person)
    run_jobs()
    page = words(admin_client.get(RESULTS))
    assert "(separated and integrated) between subjects." in page
    assert "Groups were compared by two-sided Welch's t tests" in page
    assert not re.search("paired|mixed model|counterbalanced|A line joins", page)


def test_every_download_on_a_simulated_page_works_and_is_marked(db, admin_client):
    populate(Cohort.SIMULATED)
    run_jobs()
    page = admin_client.get(RESULTS).text
    links = re.findall(r'href="([^"]+\.(?:svg|tex)\?[^"]+)" download', page)
    assert len(links) > 20
    for link in [*links[::4], f"{RESULTS}flow.pdf"]:
        response = admin_client.get(unescape(link))
        assert 'attachment; filename="simulated-small-' in response["Content-Disposition"]
        assert b"simulated data" in response.content.lower()
    for missing in ("flow.tex", "balance.svg", "nothing.pdf"):
        assert admin_client.get(RESULTS + missing).status_code == 404


def test_a_job_writes_the_file_and_a_withdrawal_erases_it(
    study, admin_client, no_pdfs, django_capture_on_commit_callbacks
):
    waiting = admin_client.post("/studies/small/reports/").url
    assert "being written" in admin_client.get(waiting).text
    assert admin_client.get(f"{waiting}report.html").status_code == 404
    run_jobs()
    saved = admin_client.get(f"{waiting}report.html")
    assert "<i>t</i>(2) = −2.50" in saved.text
    assert saved["Content-Disposition"] == 'attachment; filename="small-version-1.html"'
    assert saved["Content-Security-Policy"].startswith("sandbox")
    assert admin_client.get(waiting.replace("small", load(slug="other").slug)).status_code == 404

    with django_capture_on_commit_callbacks(execute=True):
        withdraw(Participant.objects.first().pk)
    assert default_storage.listdir(f"reports/{study.pk}")[1] == []
    assert "This copy was deleted" in admin_client.get(waiting).text


def test_a_withdrawal_during_the_job_leaves_no_file(study, admin_client, monkeypatch):
    def write_slowly(sample, progress):
        withdraw(sample.finishers[0].pk)
        return "their data"

    monkeypatch.setattr(file, "study_report", write_slowly)
    waiting = admin_client.post("/studies/small/reports/").url
    run_jobs()
    assert "This copy was deleted" in admin_client.get(waiting).text


def test_a_failed_job_is_shown(study, admin_client):
    waiting = admin_client.post("/studies/small/reports/").url
    Job.objects.update(state="failed", error="Traceback\nOSError: full")
    assert "could not be written: OSError: full" in admin_client.get(waiting).text


def test_the_command_writes_a_file_for_each_version(study, command, tmp_path, no_pdfs, monkeypatch):
    monkeypatch.setattr(file, "GALLERY_PEOPLE", 2)
    with pytest.raises(CommandError, match=r"named like report\.html"):
        command("analyze", "small", "--report", tmp_path / "data.csv")
    take_part(load(seed=2), PEOPLE[0], steps=1)
    command("analyze", "small", "--report", tmp_path / "r.html")
    assert "the first 2 of 3 people" in (tmp_path / "r-version-1.html").read_text()
    assert "Nobody has finished yet" in (tmp_path / "r-version-2.html").read_text()


def test_the_study_has_its_sample_size_and_power_curve(db, admin_client):
    load(analysis=[{"task": "compose", "compare": "space", "primary": ["fluency"]}])
    # R: power.t.test(delta = 0.6, power = 0.9, type = "paired")$n is 31.17.
    page = words(admin_client.get("/studies/small/power/?effect=0.6&power=0.9"))
    assert "with 90% power, a two-sided paired t test at α = .05 needs 32 participants." in page
    curve = admin_client.get("/studies/small/power/space-power.svg?effect=0.6&power=0.9")
    assert "32 participants: 90.8%" in curve.text
    for typed, said in (("0", "above 0"), ("big", "Enter a number"), ("nan", "Enter a number")):
        refused = admin_client.get(f"/studies/small/power/?effect={typed}").text
        assert said in refused
        assert f'value="{typed}"' in refused
