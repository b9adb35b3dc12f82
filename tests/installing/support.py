import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import contextmanager
from pathlib import Path

from tests.support.site import open_site


def pip(*arguments):
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def bare_environment(folder):
    """It borrows the libraries that the tests have, but reads none of their .pth files.

    One of those is what puts the checkout on the path.
    """
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder}))
    shutil.copy(Path(__file__).with_name("like_windows.py"), packages)
    (packages / "tests.pth").write_text(f"{sysconfig.get_path('purelib')}\nimport like_windows\n")
    return folder / "bin" / "python"


@contextmanager
def installed_site(python, folder):
    """A site that runs outside the checkout, with no other program on its PATH."""
    with open_site(bare=True) as site:
        site.command, site.cwd = [str(python.with_name("studyplatform"))], folder
        site.env.pop("PYTHONPATH", None)
        site.env |= {"PATH": str(python.parent), "PYTHONWARNDEFAULTENCODING": "1"}
        # Every export has a script of this name, which must not pass for our package.
        (folder / "analysis.py").write_text("raise SystemExit('The wrong analysis was imported')")
        yield site


def run_python(python, site, source):
    command = [python, "-P", "-c", source]
    return subprocess.run(command, env=site.env, cwd=site.cwd, capture_output=True, text=True)
