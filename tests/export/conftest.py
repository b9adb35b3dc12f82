import pytest

from analysis.export import companions
from tests.analysis.conftest import command, study

__all__ = ["command", "study"]


@pytest.fixture
def export(command, tmp_path, no_report):
    def run(*options):
        command("export", "small", tmp_path / "out", *options)
        return tmp_path / "out"

    return run


@pytest.fixture
def no_report(monkeypatch):
    """Drawing it takes seconds. test_examples.py has the real one."""
    monkeypatch.setattr(companions, "_report", lambda sample, path: companions._text("", path))
