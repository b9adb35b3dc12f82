import json
from io import StringIO

import pytest
from django.core.management import call_command

from tests.analysis import support


@pytest.fixture
def study(db):
    """The hand-worked study, with three finishers and its jobs still waiting."""
    return support.populate()


@pytest.fixture
def command():
    """Run a command in this process, and return its standard output and error."""

    def run(*arguments):
        out, err = StringIO(), StringIO()
        call_command(*map(str, arguments), stdout=out, stderr=err)
        return out.getvalue(), err.getvalue()

    return run


@pytest.fixture
def export(command, tmp_path):
    def run(*options):
        command("export", "small", tmp_path / "out", "--tables-only", *options)
        return tmp_path / "out"

    return run


@pytest.fixture(scope="session")
def reference(shared_data):
    """What R gave for the published data."""
    return json.loads((shared_data / "expected_statistics.json").read_text())
