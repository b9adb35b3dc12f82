"""The fixtures must not let a fault pass unseen, so they are run here on tests that go wrong."""

import os
import subprocess
import sys
from textwrap import dedent

import psycopg
import pytest
import redis

from tests.support import requirements
from tests.support.servers import fresh_database, fresh_redis


@pytest.fixture
def run_tests(tmp_path):
    def run(source, **settings):
        (tmp_path / "test_inner.py").write_text(dedent(source))
        configuration = ["-c", "pyproject.toml", "-p", "tests.conftest", "-p", "no:cacheprovider"]
        return subprocess.run(
            [sys.executable, "-m", "pytest", *configuration, tmp_path],
            cwd=requirements.CHECKOUT,
            env=os.environ | {"CI": ""} | settings,
            capture_output=True,
            text=True,
        ).stdout

    return run


@pytest.mark.parametrize(("ci", "outcome"), [("", "2 skipped"), ("true", "1 failed, 1 error")])
def test_what_is_missing_is_named_and_fails_in_ci(run_tests, tmp_path, ci, outcome):
    output = run_tests(
        """
        import pytest
        def test_data(shared_data): pass
        def test_plain(): pytest.skip("for no good reason")
        """,
        CI=ci,
        STUDYPLATFORM_TEST_DATA=str(tmp_path / "absent"),
    )
    assert f" {outcome} in " in output
    assert f"{tmp_path / 'absent'}. Set STUDYPLATFORM_TEST_DATA" in output


def test_a_failure_shows_the_logs_of_its_site(run_tests):
    output = run_tests(
        """
        def test_fails(site):
            site.start("help").popen.wait()
            assert False
        """
    )
    assert "help log (embedded stack)" in output
    assert "Available subcommands" in output


def test_a_page_error_fails_its_test_and_the_browser_upsets_no_other(run_tests):
    requirements.chromium()
    output = run_tests(
        """
        import asyncio
        def test_throws(page):
            page.set_content("<script>undeclared()</script>")
        def test_needs_no_running_loop():
            asyncio.run(asyncio.sleep(0))
        """
    )
    assert " 2 passed, 1 error in " in output
    assert "undeclared is not defined" in output


def test_sites_share_no_data():
    with (
        fresh_database() as first,
        fresh_database() as second,
        psycopg.connect(first, autocommit=True) as writer,
        psycopg.connect(second) as reader,
    ):
        writer.execute("CREATE TABLE mine ()")
        assert reader.execute("SELECT to_regclass('mine')").fetchone() == (None,)
    with fresh_redis() as first, fresh_redis() as second:
        redis.Redis.from_url(first).set("mine", 1)
        assert redis.Redis.from_url(second).get("mine") is None


def test_the_worker_stops_and_starts_again(full_site):
    first = full_site.processes["worker"]
    full_site.stop_worker()
    assert first.popen.returncode == 0
    full_site.start_worker()
    assert full_site.logs()["worker"].count(" ready.") == 2
    assert full_site.processes["beat"].running
