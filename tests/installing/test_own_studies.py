"""What `newstudy` writes, run on the installed wheel: a page of one's own, and a package."""

import json
import runpy
import sys
from statistics import fmean

import pytest
from playwright.sync_api import expect

from tests.embed.support import delay_finish
from tests.installing.support import installed_site, pip, run_python
from tests.studies import read_table
from tests.support.accounts import first_login
from tests.support.axe import violations

# One process, since each takes seconds to start.
WITHOUT_THE_PACKAGE = """
import json, os, django
os.environ["DJANGO_SETTINGS_MODULE"] = "studyplatform.settings"
django.setup()
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from experiments.access.pages import TABS
from experiments.models import Trial
from django.urls import reverse

call_command("export", "menus", "later", "--simulated")
call_command("backup", "backup.zip")
client = Client(HTTP_HOST="localhost")
client.force_login(User.objects.get())
trial = Trial.objects.filter(participant__study__slug="menus").first()
paths = [reverse(name, args=["menus"]) for _, name, _ in TABS]
paths += [reverse("replay", args=["menus", trial.pk]), f"/api/v1/studies/menus/trials/{trial.pk}"]
paths += [reverse("studies"), "/s/my-study/", f"/api/v1/run/{os.environ['WAITING']}"]
answers = {path: client.get(path) for path in paths}
answers["enrol"] = client.post("/api/v1/studies/menus/enrol", {"consent": True}, "application/json")
print(json.dumps({path: [it.status_code, it.text] for path, it in answers.items()}))
"""


@pytest.fixture(scope="module")
def site(python, tmp_path_factory):
    folder = tmp_path_factory.mktemp("work")
    with installed_site(python, folder) as site:
        site.run("newstudy", "My study")
        site.run("newstudy", "menus", "--from", "package")
        options = ["--no-deps", "--no-index", "--no-build-isolation", "--target", folder / "target"]
        pip("install", *options, folder / "menus")
        site.env["PYTHONPATH"] = str(folder / "target")
        site.run("loadstudy", "My study/study.yaml")
        site.run("loadstudy", "menus/study.yaml")
        site.serve()
        yield site


def join(page, site, slug):
    page.goto(f"{site.url}/s/{slug}/")
    page.get_by_role("button", name="I agree").click()


def test_the_starter_simulates_and_can_be_taken(site, page):
    site.run("simulate", "my-study", "--participants", 2, "--url", site.url)
    join(page, site, "my-study")
    page.get_by_role("button", name="Continue").click()
    widths = set()
    for _ in range(2):
        page.get_by_role("button", name="Start", exact=True).click()
        frame = page.frame_locator(".stage iframe")
        for done in range(6):
            expect(frame.get_by_role("status")).to_have_text(f"{done} of 6 pressed")
            widths.add(frame.get_by_role("button").evaluate("it => it.offsetWidth"))
            if done == 5:
                delay_finish(frame)
            frame.get_by_role("button").press("Enter")
    assert widths == {48, 120}
    expect(page.get_by_text("easier to press")).to_be_visible()


def test_a_study_runs_on_a_package_and_its_data_outlive_it(site, python, page, monkeypatch):
    effect = ["--effect", "order=shuffled:2"]
    site.run("simulate", "menus", "--participants", 6, *effect, "--url", site.url)
    first_login(page, site)
    join(page, site, "menus")
    page.get_by_role("button", name="Start", exact=True).click()
    for number in range(1, 6):
        expect(prompt := page.locator(".lab-prompt")).to_contain_text(f"{number} of 5")
        page.get_by_role("button", name=prompt.inner_text().split()[-1]).click()
    assert violations(page) == []
    page.get_by_role("button", name="Finish").click()
    page.get_by_role("button", name="Yes, go on").click()
    page.get_by_role("button", name="Start", exact=True).wait_for()
    site.env["WAITING"] = page.url.rstrip("/").rpartition("/")[2]

    site.run("export", "menus", "out", "--simulated")
    out = site.cwd / "out"
    trials, events = read_table(out, "trials"), read_table(out, "events")
    assert len(trials) == 12
    for trial in trials:
        own = [it for it in events if (it["trial"], it["type"]) == (trial["trial"], "choose")]
        times = [json.loads(event["data"])["ms"] for event in own]
        assert float(trial["selection_time"]) == pytest.approx(fmean(times))
        assert float(trial["slowest_selection"]) == max(times)
    paired = {it["measure"]: it for it in read_table(out, "tests") if it["test"] == "paired_t"}
    assert float(paired["selection_time"]["p"]) < 0.01
    monkeypatch.setattr(sys, "argv", ["analysis.py", str(site.cwd / "again.csv")])
    runpy.run_path(str(out / "analysis.py"), run_name="__main__")
    again = {(it["measure"], it["test"]): it["p"] for it in read_table(site.cwd, "again")}
    assert float(again["slowest_selection", "paired_t"]) == pytest.approx(
        float(paired["slowest_selection"]["p"])
    )

    page.goto(f"{site.url}/studies/menus/trials/{trials[0]['trial']}/replay/")
    page.locator("#replay[data-ready]").wait_for()
    expect(page.locator(".lab-prompt")).to_contain_text("1 of 5")
    page.keyboard.press("End")
    expect(page.locator(".lab-prompt")).to_have_text("That was the last word.")
    page.goto((out / "report.html").as_uri())
    for told in ("Slowest selection (ms)", "from a menu of 11", "the package lab-menus 1.0"):
        expect(page.locator("body")).to_contain_text(told)
    page.locator("#gallery summary").click()
    expect(page.locator("[data-drawn] .lab-menu")).to_have_count(12)

    site.stop()
    assert "Traceback" not in site.logs()["serve"]
    del site.env["PYTHONPATH"]
    result = run_python(python, site, WITHOUT_THE_PACKAGE)
    assert result.returncode == 0, result.stderr
    gone = "needs lab-menus 1.0. Install that package"
    assert gone in result.stderr
    for table in ("trials", "tests", "events", "wide"):
        assert read_table(site.cwd / "later", table) == read_table(out, table)
    assert "Slowest selection" in (site.cwd / "later" / "report.html").read_text()
    assert (site.cwd / "backup.zip").exists()
    answers = json.loads(result.stdout.splitlines()[-1])
    assert answers.pop(f"/api/v1/run/{site.env['WAITING']}")[0] == 503
    assert json.loads(answers.pop("enrol")[1])["error"] == "paused"
    for path, (status, text) in answers.items():
        assert status in (200, 409), path
        assert (gone in text) == path.startswith("/studies/menus/"), path
