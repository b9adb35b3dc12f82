import importlib
import sys
from textwrap import dedent

import pytest

from experiments import versions
from experiments.apparatus.registry import OUTSIDE_APPARATUSES
from experiments.design.jsonschema import study_schema
from experiments.outside_measures import OUTSIDE_MEASURES


class Packages:
    """Lays packages out as pip does. Each change is followed by what a restart would forget."""

    def __init__(self, folder):
        self.folder = folder

    def add(self, name, source, release="1.0", static=("main.js", "style.css"), **groups):
        (self.folder / name / "static").mkdir(parents=True, exist_ok=True)
        (self.folder / name / "__init__.py").write_text(dedent(source))
        for file in static:
            (self.folder / name / "static" / file).touch()
        (about := self.folder / f"{name}.dist-info").mkdir(exist_ok=True)
        (about / "METADATA").write_text(f"Name: {name}\nVersion: {release}\n")
        lines = [f"[studyplatform.{group}]\n{entries}\n" for group, entries in groups.items()]
        (about / "entry_points.txt").write_text("".join(lines))
        self.restart()

    def remove(self, name):
        (self.folder / f"{name}.dist-info" / "entry_points.txt").unlink()
        self.restart()

    def restart(self):
        for package in self.folder.iterdir():
            sys.modules.pop(package.name, None)
        importlib.invalidate_caches()
        for group in (OUTSIDE_APPARATUSES, OUTSIDE_MEASURES):
            vars(group).pop("entries", None)
            vars(group).update(_loaded={}, _failed={})
        study_schema.cache_clear()
        versions._build.cache_clear()


@pytest.fixture
def packages(tmp_path, monkeypatch):
    (folder := tmp_path / "packages").mkdir()
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield (found := Packages(folder))
    found.restart()
