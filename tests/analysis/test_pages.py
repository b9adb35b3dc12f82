import pytest
from playwright.sync_api import expect

from analysis.models import Analysis
from analysis.tasks import analyse_version
from experiments.models import Cohort, Job, Trial
from tests.analysis.support import PEOPLE, arrive_late, load, populate, run_jobs, take_part
from tests.support.site import open_site

RESULTS = "/studies/small/results/"


@pytest.fixture
def read(admin_client):
    def get(url):
        response = admin_client.get(url)
        assert response.status_code == 200
        return response.text

    return get


def test_an_outsider_is_sent_to_log_in(study, client):
    picture = f"/studies/small/trials/{Trial.objects.last().pk}/picture"
    reports = "/studies/small/reports/1/", "/studies/small/reports/1/report.html"
    power = "/studies/small/power/", "/studies/small/power/space-power.svg"
    tables = "/tables/", "/tables/a/b/", "/tables/a/b/report.html"
    for url in ("/studies/small/reports/", "/tables/", "/tables/a/b/", "/tables/a/delete"):
        assert client.post(url).headers["Location"] == f"/login/?next={url}"
    others = "/", picture, f"{RESULTS}flow.svg", "/studies/unknown/results/"
    for url in (RESULTS, *others, *reports, *power, *tables):
        assert client.get(url).headers["Location"] == f"/login/?next={url}"


def test_what_does_not_exist_is_not_found(study, admin_client):
    load(slug="other")
    elsewhere = f"/studies/other/trials/{Trial.objects.last().pk}/picture"
    for url in ("/studies/no/results/", f"{RESULTS}?cohort=x", f"{RESULTS}?version=²", elsewhere):
        assert admin_client.get(url).status_code == 404


def test_empty_pages_say_what_to_do(read):
    assert "studyplatform loadstudy" in read("/")
    study = load()
    assert "http://testserver/s/small/" in read("/")
    assert "studyplatform simulate small --participants 4" in read(RESULTS)
    take_part(study, PEOPLE[0], steps=2)
    run_jobs()
    assert "Nobody has finished yet" in read(RESULTS)


def test_the_page_shows_the_findings_and_keeps_text_as_text(study, read):
    run_jobs()
    page = read(RESULTS)
    assert "<i>t</i>(2) = −2.50" in page
    assert "as it needs at least 2 people with both values, and has 1." in page
    assert "no image collected in separated" in page
    assert "separated: 0. the same: 1. integrated: 2." in page
    assert "More &lt;i&gt;fun&lt;/i&gt;?" in page
    assert "<small>" not in page + read("/")
    assert "These participants are simulated" not in page


def test_the_page_runs_no_job_and_says_when_it_is_behind(study, read, admin_client):
    assert "7 jobs pending" in read(RESULTS)
    assert set(Job.objects.values_list("state", flat=True)) == {"queued"}
    run_jobs()
    assert "pending" not in read(RESULTS)
    arrive_late(Trial.objects.last(), "c1-text")
    assert "1 job pending" in read(RESULTS)
    Job.objects.filter(state="queued").delete()
    assert "These results are out of date" in read(RESULTS)
    assert "2 jobs pending" in admin_client.post(f"{RESULTS}update", follow=True).text
    run_jobs()
    assert "out of date" not in read(RESULTS)


def test_findings_that_an_earlier_release_stored_are_not_read(study, read):
    run_jobs()
    Analysis.objects.update(fingerprint="3-earlier", content='{"another": "shape"}')
    assert "These results are out of date" in read(RESULTS)


def test_a_failed_job_is_shown_until_the_work_is_done(study, read, command):
    Job.objects.filter(task=analyse_version.name).update(state="failed", error="a\nOSError: full")
    assert "OSError: full" in read(RESULTS)
    command("analyze", "small")
    assert "OSError" not in read(RESULTS)


def test_cohorts_and_versions_stand_apart(read):
    study = populate(Cohort.SIMULATED)
    run_jobs()
    assert "These participants are simulated" in read(RESULTS)
    take_part(study, PEOPLE[0])
    study = load(seed=2)
    run_jobs()
    assert "P001" in read(RESULTS)
    assert "simulated-001" not in read(RESULTS)
    assert "No participants yet" in read(f"{RESULTS}?version=2")
    assert "P001" not in read(f"{RESULTS}?cohort=simulated")


def test_more_people_cost_no_more_queries(study, read, django_assert_num_queries):
    for newcomers in ([], PEOPLE[:1]):
        for person in newcomers:
            take_part(study, person)
        run_jobs()
        with django_assert_num_queries(15):
            read(RESULTS)


SET_UP = """
from django.contrib.auth.models import User
from tests.analysis.support import populate, run_jobs
User.objects.create_superuser("researcher", password="only for this test")
populate()
run_jobs()
"""
VISIT = f"""
import sys
import studyplatform.asgi
from django.contrib.auth.models import User
from django.test import Client
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.get())
assert "Paired t" in client.get({RESULTS!r}).text
HEAVY = "scipy.stats", "statsmodels", "pandas", "matplotlib"
print([name for name in HEAVY if name in sys.modules])
"""


@pytest.fixture(scope="module")
def filled_site():
    with open_site("embedded") as site:
        site.run("migrate")
        site.run("shell", "-c", SET_UP)
        yield site


def test_the_web_process_imports_no_statistics(filled_site):
    visit = filled_site.run("shell", "-v0", "-c", f"exec({VISIT!r}, {{}})")
    assert visit.stdout.strip() == "[]"


def test_a_researcher_logs_in_and_looks_at_compositions(filled_site, page):
    page.goto(filled_site.serve())
    page.get_by_label("Username").fill("researcher")
    page.get_by_label("Password").fill("wrong")
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("alert")).to_contain_text("do not match")
    page.get_by_label("Password").fill("only for this test")
    page.get_by_role("button", name="Log in").click()
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("link", name="Results").click()
    expect(page.get_by_role("img", name="Fluency. separated: mean 1.33").first).to_be_visible()
    page.wait_for_load_state("networkidle")
    assert not [url for url in asked if url.endswith("/picture")]

    page.get_by_role("link", name="Gallery").click()
    expect(page.locator("#gallery [data-drawn]")).to_have_count(6)
    page.get_by_role("button", name="Enlarge P002, separated").click()
    expect(page.locator("dialog")).to_contain_text("<b>two</b>")
    page.keyboard.press("Escape")
    with page.expect_download() as saving:
        page.get_by_role("link", name="SVG of compose-fluency").click()
    assert saving.value.suggested_filename == "small-compose-fluency.svg"
    page.get_by_role("button", name="Log out").click()
    page.goto(filled_site.url + RESULTS)
    expect(page.get_by_role("heading", name="Log in")).to_be_visible()


def test_the_report_file_works_from_disk_and_asks_for_nothing(filled_site, page, tmp_path):
    filled_site.run("analyze", "small", "--report", str(tmp_path / "report.html"))
    asked, complaints = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((tmp_path / "report.html").as_uri())
    page.get_by_role("link", name="Gallery").click()
    expect(page.locator("#gallery [data-drawn]")).to_have_count(6)
    expect(page.locator("#gallery")).to_contain_text("<b>two</b>")
    expect(page.locator("#gallery img").first).to_have_js_property("naturalWidth", 9)
    with page.expect_download() as saving:
        page.get_by_role("link", name="PDF of compose-fluency").click()
    assert saving.value.path().read_bytes().startswith(b"%PDF")
    assert [url for url in asked if not url.startswith("data:")] == [
        f"file://{tmp_path}/report.html"
    ]
    assert complaints == []
