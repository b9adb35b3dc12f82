"""The tutorial's commands are taken from its page and run, and what it quotes is checked."""

import csv
import json
import shlex
import sys

import httpx
from ruamel.yaml import YAML

from tests.manual.pages import blocks, read

# One interpreter runs them all, since importing the libraries is most of a command's time.
SHELL = """
import json, runpy, sys
from studyplatform.cli import main

for program, *arguments in json.loads(sys.argv[1]):
    if program == "python":
        sys.argv = arguments
        try:
            runpy.run_path(arguments[0], run_name="__main__")
        except SystemExit as end:
            if end.code:
                raise
    else:
        assert program == "studyplatform", program
        sys.argv = [program, *arguments]
        main()
"""
SERVE = ["studyplatform", "serve"]


def holds(whole, excerpt):
    if isinstance(excerpt, dict):
        return isinstance(whole, dict) and all(holds(whole.get(k), v) for k, v in excerpt.items())
    if isinstance(excerpt, list):
        return all(any(holds(item, part) for item in whole or ()) for part in excerpt)
    return whole == excerpt


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_tutorial_leads_from_an_empty_folder_to_a_results_section(site, tmp_path):
    page = read("tutorial.md")
    commands = [shlex.split(line) for block in blocks(page, "sh") for line in block.splitlines()]
    # `serve` never returns, so it runs beside the rest, and spares `simulate` a second server.
    commands.remove(SERVE)
    url = site.serve()
    commands = [[*words, "--url", url] if "simulate" in words else words for words in commands]
    site.cwd, site.command = tmp_path, [sys.executable, "-c", SHELL]
    printed = site.run(json.dumps(commands)).stdout.splitlines()

    quoted = [line for block in blocks(page, "text") for line in block.splitlines()]
    assert quoted
    assert [line for line in quoted if line not in printed] == []

    yaml = YAML(typ="safe")
    study = yaml.load(tmp_path / "buttons" / "study.yaml")
    factor, task, plan = map(yaml.load, blocks(page, "yaml"))
    assert holds(study, factor | plan | {"sessions": [{"steps": task}]})

    report = (tmp_path / "rehearsal" / "report.html").read_text(encoding="utf-8")
    assert "Press time was higher in small than in large" in report
    assert len(rows(tmp_path / "rehearsal" / "trials.csv")) == 24
    assert rows(tmp_path / "results" / "participants.csv") == []
    assert (tmp_path / "site.zip").is_file()

    assert "Make the first one at" in site.logs()["serve"]
    assert "<http://127.0.0.1:8000/s/buttons/>" in page
    assert study["title"] in httpx.get(f"{url}/s/buttons/", trust_env=False).text
