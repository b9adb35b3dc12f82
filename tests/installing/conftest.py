import subprocess
import sys

import pytest

from tests.installing.support import bare_environment, pip
from tests.support.requirements import CHECKOUT


@pytest.fixture(scope="package")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", "-d", folder]
    subprocess.run(build, cwd=CHECKOUT, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="package")
def python(wheel, tmp_path_factory):
    """That of a fresh environment with the wheel in it."""
    found = bare_environment(tmp_path_factory.mktemp("environment"))
    before = subprocess.run([found, "-I", "-c", "import experiments"], capture_output=True)
    assert b"No module named 'experiments'" in before.stderr
    alone = ["--no-deps", "--no-index", "--no-compile", "--ignore-installed"]
    pip("--python", found, "install", *alone, wheel)
    return found
