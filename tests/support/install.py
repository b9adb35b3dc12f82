"""Install the servers, R and the browsers that tests need, where that takes no password."""

import os
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tests.support import requirements


@dataclass(frozen=True)
class Program:
    find: Callable[[], Path]
    apt: str
    brew: str | None
    lacking: str = "Some tests cannot run."

    def problem(self) -> str | None:
        try:
            self.find()
        except requirements.Missing as missing:
            return str(missing)
        return None


PROGRAMS = [
    Program(requirements.postgres_folder, apt="postgresql", brew="postgresql@17"),
    Program(requirements.redis_server, apt="redis-server", brew="redis"),
    Program(requirements.rscript, apt="r-base-core", brew="r"),
    Program(requirements.caddy, apt="caddy", brew="caddy"),
    Program(requirements.wget, apt="wget", brew="wget"),
    Program(requirements.xgettext, apt="gettext", brew="gettext"),
    # Homebrew has browsers only as desktop applications, which are the user's to choose.
    Program(requirements.chromium, apt="chromium", brew=None),
    Program(requirements.headless_shell, "chromium-headless-shell", None, "Tests can run."),
    Program(requirements.firefox, apt="firefox-esr", brew=None),
]


def apt_get() -> list[str] | None:
    """Return the command that runs apt-get without a question, if this user has one."""
    if not shutil.which("apt-get"):
        return None
    command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--yes", "--quiet"]
    if os.geteuid() == 0:
        return command
    if shutil.which("sudo") and not subprocess.call(
        ["sudo", "-n", "true"], stderr=subprocess.DEVNULL
    ):
        return ["sudo", "-n", *command]
    return None


def install(programs: list[Program]) -> None:
    """Install each one by itself, so that a package which cannot be had does not stop the rest."""
    if apt := apt_get():
        commands = [[*apt, "update"]]
        commands += [[*apt, "install", "--no-install-recommends", each.apt] for each in programs]
    elif shutil.which("brew"):
        commands = [["brew", "install", each.brew] for each in programs if each.brew]
    else:
        commands = []
    for command in commands:
        print(" ".join(command), flush=True)
        subprocess.call(command, stdin=subprocess.DEVNULL)


def main() -> None:
    if missing := [program for program in PROGRAMS if program.problem()]:
        install(missing)
    for program in missing:
        if problem := program.problem():
            print(program.lacking, problem)


if __name__ == "__main__":
    main()
