"""Finding what tests need from the machine, and saying how to get what is not there."""

import os
import shutil
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


class Missing(Exception):
    """The machine lacks something. In a test or fixture this becomes a skip."""


def shared_data() -> Path:
    """Return the folder of real pages and reference results."""
    folder = (CHECKOUT / (os.environ.get("STUDYPLATFORM_TEST_DATA") or "../shared/data")).resolve()
    if not folder.is_dir():
        raise Missing(f"No real test data in {folder}. Set STUDYPLATFORM_TEST_DATA to its folder.")
    return folder


def postgres_folder() -> Path:
    """Return the folder of PostgreSQL's server programs, which packages keep off PATH."""
    folders = [Path(found).resolve().parent] if (found := shutil.which("initdb")) else []
    for pattern in (
        "usr/lib/postgresql/*/bin",
        "usr/pgsql-*/bin",
        "opt/homebrew/opt/postgresql*/bin",
        "usr/local/opt/postgresql*/bin",
        "home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
    ):
        folders += sorted(Path("/").glob(pattern), reverse=True)
    for folder in folders:
        if (folder / "initdb").exists() and (folder / "postgres").exists():
            return folder
    raise Missing(
        "No PostgreSQL server. Run `sudo apt-get install postgresql` or "
        "`brew install postgresql@17`, or put its initdb on PATH."
    )


def redis_server() -> Path:
    if found := shutil.which("redis-server"):
        return Path(found)
    raise Missing(
        "No redis-server on PATH. Run `sudo apt-get install redis-server` or `brew install redis`."
    )


def rscript() -> Path:
    if found := shutil.which("Rscript"):
        return Path(found)
    raise Missing("No Rscript on PATH. Run `sudo apt-get install r-base-core` or `brew install r`.")


def caddy() -> Path:
    if found := shutil.which("caddy"):
        return Path(found)
    raise Missing("No caddy on PATH. Run `sudo apt-get install caddy` or `brew install caddy`.")


def wget() -> Path:
    if found := shutil.which("wget"):
        return Path(found)
    raise Missing("No wget on PATH. Run `sudo apt-get install wget` or `brew install wget`.")


def xgettext() -> Path:
    if found := shutil.which("xgettext"):
        return Path(found)
    raise Missing("No xgettext. Run `sudo apt-get install gettext` or `brew install gettext`.")


def chromium() -> Path:
    if setting := os.environ.get("STUDYPLATFORM_TEST_CHROMIUM"):
        if found := shutil.which(setting):
            return Path(found)
        raise Missing(f"STUDYPLATFORM_TEST_CHROMIUM is {setting!r}, which is not a program.")
    for name in (
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ):
        if found := shutil.which(name):
            return Path(found)
    raise Missing(
        "No Chromium. Run `sudo apt-get install chromium` or `brew install --cask google-chrome`, "
        "or set STUDYPLATFORM_TEST_CHROMIUM to its path."
    )


def headless_shell() -> Path:
    if found := shutil.which("chromium-headless-shell"):
        return Path(found)
    raise Missing("No chromium-headless-shell, so they will use Chromium, which takes longer.")


def firefox() -> Path:
    if setting := os.environ.get("STUDYPLATFORM_TEST_FIREFOX"):
        if found := shutil.which(setting):
            return Path(found)
        raise Missing(f"STUDYPLATFORM_TEST_FIREFOX is {setting!r}, which is not a program.")
    for name in ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"):
        if found := shutil.which(name):
            return Path(found)
    raise Missing(
        "No Firefox. Run `sudo apt-get install firefox-esr` or `brew install --cask firefox`, "
        "or set STUDYPLATFORM_TEST_FIREFOX to its path."
    )
