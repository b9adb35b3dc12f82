"""One running site for each stack, with two web processes, shared by the tests here."""

from contextlib import contextmanager

import pytest

from tests import studies
from tests.insights.designs import two_part
from tests.studies import PAGE, PREFERENCE, study, task
from tests.support.site import STACKS, open_site

LATER = {"name": "later", "opens_after": "2d", "steps": [PAGE]}
STUDIES = [
    study("plain"),
    study("task", task(), PREFERENCE),
    study("short", task("1s", "1s"), grace="10m"),
    study("strict", task("1s", "1s", finish_early=False), grace="1s"),
    two_part("pooled", "frozen"),
    study("crowd", PAGE, participants=40),
    study("wait", sessions=[{"name": "first", "steps": [PAGE]}, LATER]),
]


@contextmanager
def running(stack, definitions, *options):
    with open_site(stack) as site:
        files = [str(studies.write(site.home / "studies", each)) for each in definitions]
        site.run_all(*(("loadstudy", file) for file in files))
        site.serve(*options)
        yield site


@pytest.fixture(scope="package")
def embedded():
    with running("embedded", STUDIES, "--workers", 2) as site:
        yield site


@pytest.fixture(scope="package")
def full():
    with running("full", STUDIES, "--workers", 2) as site:
        yield site


@pytest.fixture(params=STACKS)
def live(request):
    return request.getfixturevalue(request.param)
