"""The fixtures that every test may use. docs/development.md describes them."""

import os
import signal

import pytest

from tests.support import requirements
from tests.support.browser import open_browser
from tests.support.site import STACKS, open_site, open_sites

LOG_LINES = 100
# These start first, so that no process is left alone with one of them at the end.
SLOW = (
    "tests/faults/",
    "tests/test_end_to_end",
    "tests/installing/",
    "tests/browser/",
    "tests/running/",
    "tests/embed/",
    "tests/reach/",
)


@pytest.fixture(scope="session")
def shared_data():
    return requirements.shared_data()


@pytest.fixture
def site():
    with open_site("embedded") as site:
        yield site


@pytest.fixture
def bare_site():
    with open_site("embedded", bare=True) as site:
        yield site


@pytest.fixture
def full_site():
    with open_site("full") as site:
        yield site


@pytest.fixture(params=STACKS)
def each_site(request):
    with open_site(request.param) as site:
        yield site


@pytest.fixture(scope="module")
def browser(request):
    # An embedded page that hangs must have a process of its own, as in people's browsers.
    with open_browser(light=request.path.parent.name != "embed") as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A tab in a profile of its own. An uncaught error in any tab of it fails the test."""
    errors = []
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        context.on("weberror", lambda event: errors.append(event.error.stack or str(event.error)))
        yield context.new_page()
    if errors:
        pytest.fail("Uncaught in the page:\n" + "\n".join(errors), pytrace=False)


def pytest_configure():
    # Tests start hundreds of processes. These spare each the compiling, and idle threads' spinning.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Being told to stop then runs the teardowns, as Ctrl-C does, so no server is left behind.
    signal.signal(signal.SIGTERM, signal.default_int_handler)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Run each module's browser tests last.

    An open browser keeps an event loop running in the main thread, where Django's ORM and
    `asyncio.run` then refuse to work. It closes with the module, so no other test meets it.
    """
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))
    modules = list(dict.fromkeys(item.path for item in items))
    items.sort(key=lambda item: (modules.index(item.path), "browser" in item.fixturenames))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if call.excinfo and call.excinfo.errisinstance(requirements.Missing):
        report.outcome = "skipped"
        report.longrepr = (str(item.path), item.location[1] + 1, f"Skipped: {call.excinfo.value}")
    if report.failed:
        for site in open_sites:
            for name, log in site.logs().items():
                tail = "\n".join(log.splitlines()[-LOG_LINES:])
                report.sections.append((f"{name} log ({site.stack} stack)", tail))
    return forbid_skip_in_ci(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return forbid_skip_in_ci((yield))


def forbid_skip_in_ci(report):
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"{report.longrepr[2]} (CI is set, so a skip fails.)"
    return report
