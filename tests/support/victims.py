"""What can be killed on each stack, and how it comes back."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import psutil

from tests.support.processes import alive
from tests.support.site import Site


class Victim(NamedTuple):
    """`does_jobs` asks that the kill come in the middle of a job."""

    name: str
    find: Callable[[], list[psutil.Process]]
    revive: Callable[[], object]
    does_jobs: bool = False


def victims_of(site: Site) -> list[Victim]:
    """The site must be serving with two web processes."""

    def busiest() -> list[psutil.Process]:
        return [max(web_processes(site), key=lambda process: len(process.net_connections()))]

    def replaced(find: Callable[[], list[psutil.Process]], number: int) -> Callable[[], None]:
        return lambda: site.processes["serve"].wait_until(lambda: len(find()) >= number)

    def job_worker() -> list[psutil.Process]:
        return running_with(site, "runjobs")

    def restart_without_help() -> None:
        # Nobody tidies up after a real crash: the orphans must let go of the port themselves.
        site.processes["serve"].popen.wait()
        _await_end(orphans)
        site.restart(kill=True)

    def supervisor() -> list[psutil.Process]:
        orphans[:] = site.processes["serve"].family()
        return orphans[:1]

    orphans: list[psutil.Process] = []
    web = Victim("a web process", busiest, replaced(lambda: web_processes(site), 2))
    if site.stack == "embedded":
        return [
            web,
            Victim("the job worker", job_worker, replaced(job_worker, 1), does_jobs=True),
            Victim("the supervisor", supervisor, restart_without_help),
            Victim("the whole server", lambda: site.processes["serve"].family(), site.restart),
        ]
    redis, postgres = site.servers["Redis"], site.servers["PostgreSQL"]
    return [
        web,
        Victim("the worker", lambda: site.processes["worker"].family(), site.start_worker, True),
        Victim("Redis", lambda: redis.process.family(), redis.start),
        Victim("PostgreSQL", lambda: postgres.process.family(), postgres.start),
    ]


def web_processes(site: Site) -> list[psutil.Process]:
    server = psutil.Process(site.processes["serve"].popen.pid)
    return [
        each for each in running_with(site, "--multiprocessing-fork") if each.parent() == server
    ]


def running_with(site: Site, argument: str) -> list[psutil.Process]:
    found = []
    for process in site.processes["serve"].family():
        with suppress(psutil.NoSuchProcess):
            if argument in process.cmdline():
                found.append(process)
    return found


def _await_end(processes: list[psutil.Process]) -> None:
    for _ in range(600):
        if not alive(processes):
            return
        time.sleep(0.1)
    raise AssertionError(f"These outlived their server: {alive(processes)}")
