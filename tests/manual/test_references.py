"""The manual's references are complete, and its links lead somewhere."""

import re
from argparse import SUPPRESS
from urllib.parse import urlsplit

from django.core.management import BaseCommand, get_commands, load_command_class

from experiments.apparatus.registry import APPARATUSES
from experiments.design.jsonschema import study_schema
from studyplatform.cli import USAGE
from tests.manual.pages import DOCS, PAGES, README, code, read, tokens
from tests.support.requirements import CHECKOUT

PACKAGES = ("studyplatform", "experiments", "analysis")
DJANGOS_OWN = {"changepassword", "migrate"}
# Where an apparatus's page sends the reader for settings that it shares.
SHARED_SETTINGS = {
    "composition": ["messy-organizer.md"],
    "info_crystal": ["searching.md", "collections.md"],
    "pivot_paths": ["collections.md"],
    "result_list": ["searching.md", "collections.md"],
}


def public_commands():
    ours = {name: app for name, app in get_commands().items() if app in PACKAGES}
    loaded = {name: load_command_class(app, name) for name, app in ours.items()}
    return {name: it for name, it in loaded.items() if not it.help.startswith("Internal:")}


def options(command):
    actions = command.create_parser("studyplatform", "command")._actions
    return {flag for it in actions if it.help != SUPPRESS for flag in it.option_strings}


def command_sections():
    parts = re.split(r"^## (.+)$", read("commands.md"), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def test_the_help_and_the_reference_list_the_commands_that_exist():
    commands = public_commands().keys() | DJANGOS_OWN
    assert commands <= get_commands().keys()
    assert set(re.findall(r"^  (\w+)  ", USAGE, flags=re.MULTILINE)) == commands
    assert command_sections().keys() == commands


def test_the_reference_has_a_row_for_each_option_and_for_no_other():
    sections, common = command_sections(), options(BaseCommand())
    for name, command in public_commands().items():
        first_cells = re.findall(r"^\| (`--.*?) \|", sections[name], flags=re.MULTILINE)
        listed = set(re.findall(r"--[a-z-]+", " ".join(first_cells)))
        assert listed == options(command) - common, name


def test_every_key_of_a_study_file_is_described():
    schema, missing = study_schema(), {}
    for name, part in {"StudyFile": schema, **schema["$defs"]}.items():
        apparatus = name.partition(".")[0]
        if apparatus in APPARATUSES:
            pages = [f"{apparatus.replace('_', '-')}.md", *SHARED_SETTINGS.get(apparatus, ())]
        else:
            pages = ["study-file.md", "questionnaires.md"]
        described = set(re.findall(r"\w+", " ".join(code(read(page)) for page in pages)))
        if keys := part.get("properties", {}).keys() - described:
            missing[name] = keys
    assert missing == {}


def test_every_setting_of_the_environment_is_described():
    sources = (file for package in PACKAGES for file in (CHECKOUT / package).rglob("*.py"))
    text = "".join(file.read_text(encoding="utf-8") for file in sources)
    settings = set(re.findall(r'"(STUDYPLATFORM_[A-Z_]+)"', text))
    assert "STUDYPLATFORM_HOME" in settings
    assert settings - set(code(read("deployment.md")).split()) == set()


def test_links_lead_somewhere_and_the_readme_to_every_page():
    parsed = {page: list(tokens(page.read_text(encoding="utf-8"))) for page in PAGES}
    anchors = {
        page: {
            re.sub(r"[^\w -]", "", parts[at + 1].content.lower()).replace(" ", "-")
            for at, part in enumerate(parts)
            if part.type == "heading_open"
        }
        for page, parts in parsed.items()
    }
    broken, reached = [], {page: set() for page in PAGES}
    for page, parts in parsed.items():
        for link in filter(None, (it.attrGet("href") or it.attrGet("src") for it in parts)):
            address = urlsplit(link)
            if address.scheme:
                continue
            target = (page.parent / address.path).resolve() if address.path else page
            reached[page].add(target)
            if not target.exists() or address.fragment not in {"", *anchors.get(target, ())}:
                broken.append(f"{page.name}: {link}")
    assert broken == []
    assert set(PAGES) - reached[README] == {README}
    assert set((DOCS / "images").iterdir()) - set().union(*reached.values()) == set()


def test_screenshots_are_small():
    sizes = {file.name: file.stat().st_size for file in (DOCS / "images").iterdir()}
    assert sizes
    assert {name: size for name, size in sizes.items() if size > 160_000} == {}
