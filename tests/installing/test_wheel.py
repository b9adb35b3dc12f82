"""The product as a user installs it: away from the checkout, and with only what Windows has."""

import os
import re
import signal
import subprocess
from zipfile import ZipFile

import httpx
import pytest

from experiments.apparatus.registry import APPARATUSES
from experiments.bundled import EXAMPLES
from experiments.products import Composition
from tests.installing.support import installed_site, pip, run_python
from tests.running.client import eventually
from tests.studies import read_table
from tests.support.processes import alive
from tests.support.requirements import CHECKOUT

FOLDERS = ("studyplatform", "experiments", "analysis", "templates")


def lacking(wheel, files):
    wanted = {re.sub("^templates/", "studyplatform/templates/", file) for file in files}
    assert {"studyplatform/templates/base.html", "experiments/static/site.css"} <= wanted
    with ZipFile(wheel) as archive:
        return wanted - set(archive.namelist())


def test_the_wheel_holds_every_template_static_file_translation_and_example(wheel):
    files = [
        path.relative_to(CHECKOUT).as_posix()
        for folder in FOLDERS
        for path in (CHECKOUT / folder).rglob("[!.]*")
        if path.is_file() and path.suffix != ".pyc"
    ]
    assert lacking(wheel, files) == set()


@pytest.mark.skipif(not (CHECKOUT / ".git").exists(), reason="This is no clone of the repository.")
def test_pip_builds_the_same_from_the_repository(tmp_path):
    listing = ["git", "ls-tree", "-rz", "--name-only", "HEAD", *FOLDERS]
    files = subprocess.check_output(listing, cwd=CHECKOUT, text=True).split("\0")[:-1]
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir"]
    pip("wheel", *options, "--wheel-dir", tmp_path, f"git+{CHECKOUT.as_uri()}")
    assert lacking(next(tmp_path.glob("*.whl")), files) == set()


def test_the_image_is_built_from_all_that_the_wheel_is(wheel):
    dockerfile = (CHECKOUT / "docker" / "Dockerfile").read_text()
    copied = {word for line in re.findall("^COPY (.*) ", dockerfile, re.M) for word in line.split()}
    let_in = set(re.findall("^!(.*)", (CHECKOUT / ".dockerignore").read_text(), re.M))
    assert {*FOLDERS, "pyproject.toml", "README.md", "LICENSE"} <= copied & let_in
    with ZipFile(wheel) as archive:
        tops = {name.partition("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    assert tops <= set(FOLDERS)


def test_the_demo_prints_links_and_a_login_that_work(python, tmp_path):
    with installed_site(python, tmp_path) as site:
        demo = site.start("demo", "--port", site.port)
        demo.wait_until(lambda: "Password" in demo.output(), seconds=400)
        printed = demo.output()
        assert "Ready" not in printed
        links, results = (re.findall(rf"{label}: +(\S+)", printed) for label in ("part", "Results"))
        assert len(links) == len({path.parent for path in EXAMPLES.glob("*/*.yaml")})
        login = {
            it.lower(): re.search(rf"{it}: +(\S+)", printed)[1] for it in ("Username", "Password")
        }

        with httpx.Client(follow_redirects=True, timeout=120, trust_env=False) as browser:
            for link in links:
                assert link.startswith("http://127.0.0.1:")
                assert "demo" in browser.get(link).raise_for_status().text
            for path in ("site.css", *(f"apparatus/{name}/main.js" for name in APPARATUSES)):
                browser.get(f"{site.url}/static/{path}").raise_for_status()
            lost = browser.get(f"{site.url}/run/nobody", headers={"Accept-Language": "de"})
            assert "Unter diesem Link" in lost.text
            demo.wait_until(lambda: "Ready (1 of" in demo.output(), seconds=400)
            form = browser.get(results[0])
            assert "Fluency" not in form.text
            login["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
            page = browser.post(form.url, data=login)
            assert str(page.url) == results[0]
            assert "Fluency" in page.text
            assert "simulated" in page.text
            assert "ideation-demo" in browser.get(re.search(r"login, at (\S+)", printed)[1]).text

        family = demo.family()
        assert any("--fill" in child.cmdline() for child in family)
        os.killpg(demo.popen.pid, signal.SIGINT)
        demo.popen.wait(60)
        # A child that is still starting sees only afterwards that its parent has gone.
        eventually(lambda: not alive(family))
        assert "Traceback" not in demo.output()

        site.run("export", "ideation-demo", "out", "--simulated", "--tables-only")
    trials = read_table(tmp_path / "out", "trials")
    assert [name for name in Composition.measures if len({row[name] for row in trials}) < 2] == []


@pytest.mark.parametrize(
    ("source", "refusal"),
    [
        ("import os; os.nice(0)", "AttributeError"),
        ("import signal; signal.SIGKILL", "AttributeError"),
        ("import os; os.kill(os.getpid(), 0)", "ends a process at once"),
        ("import fcntl", "ModuleNotFoundError"),
        ("open('a.txt', 'w')", "EncodingWarning"),
        ("open('12:00.txt', 'wb')", "refuses this name"),
        ("import os; file = open('a', 'wb'); os.remove('a')", "keeps a file that is open"),
    ],
)
def test_what_windows_lacks_is_really_taken_away(python, tmp_path, source, refusal):
    with installed_site(python, tmp_path) as site:
        assert refusal in run_python(python, site, f"__name__ = 'experiments.x'; {source}").stderr


def test_no_source_uses_what_differs_on_windows_without_failing_here():
    """Its `strftime` has no flags, and `mimetypes` reads the registry, where .js may be text."""
    differs = re.compile(r"%[-_^][a-zA-Z]|mimetypes\.(guess|types_map)|import guess_type")
    sources = [path for folder in FOLDERS for path in (CHECKOUT / folder).rglob("*.py")]
    assert [path for path in sources if differs.search(path.read_text())] == []
    # Nor has it any time zones, not even UTC.
    assert re.search("^tzdata==.*win32", (CHECKOUT / "requirements/run.txt").read_text(), re.M)
