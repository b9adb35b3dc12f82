import re
import subprocess
import sys
from zipfile import ZipFile

from tests.support.requirements import CHECKOUT

PLACES_IN_WHEEL = {
    "studyplatform": "studyplatform",
    "experiments": "experiments",
    "analysis": "analysis",
    "templates": "studyplatform/templates",
}


def test_the_wheel_holds_every_template_static_file_and_example(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", "-d", tmp_path]
    subprocess.run(build, cwd=CHECKOUT, check=True)
    expected = {
        f"{place}/{path.relative_to(CHECKOUT / folder)}"
        for folder, place in PLACES_IN_WHEEL.items()
        for path in (CHECKOUT / folder).rglob("[!.]*")
        if path.is_file() and path.suffix != ".pyc"
    }
    assert {"studyplatform/templates/base.html", "experiments/static/site.css"} <= expected
    with ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert expected - set(wheel.namelist()) == set()


def test_lock_files_hold_versions_and_no_addresses():
    assert '"resolved"' not in (CHECKOUT / "package-lock.json").read_text()
    for name in ("run.txt", "dev.txt"):
        for line in (CHECKOUT / "requirements" / name).read_text().splitlines():
            assert re.fullmatch(r"#[^/]*|[\w.-]+==[\w.]+( ; [^/]+)?", line)
