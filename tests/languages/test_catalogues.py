"""The shipped catalogues against the source. `make translations` mends most failures here."""

import re
from gettext import GNUTranslations

import pytest

from experiments.languages.messages import calls_in, folder_of, messages, placeholders
from tests.support.catalogues import ROOT, TRANSLATED, catalogue, extract, scripts

each_language = pytest.mark.parametrize("tag", TRANSLATED)


def test_the_list_of_strings_is_that_of_the_source():
    found = {
        entry.msgid: (entry.msgid_plural, [path for path, _ in entry.occurrences])
        for entry in extract()
    }
    assert {text: plural for text, (plural, _) in found.items()} == {
        it.text: it.plural for it in messages().values()
    }
    # A page is sent only the strings of its study's apparatuses.
    for text, (_, paths) in found.items():
        folders = {
            path.split("/")[2] if re.match(r"experiments/apparatus/\w+/", path) else "pages"
            for path in paths
        }
        assert folders == messages()[text].parts, text


def test_xgettext_missed_no_call_and_no_string_is_put_together():
    for path in scripts():
        source = path.read_text(encoding="utf-8")
        for text, plural in calls_in(source):
            assert messages()[text].plural == plural, (path, text)
        assert not re.search(r'gettext\(\s*(`|"[^"\n]*"\s*\+)', source), path


def test_no_template_passes_a_studys_own_strings_by():
    for path in (ROOT / "templates").rglob("*.html"):
        assert not re.search(r"{% load[^%]*\bi18n\b", path.read_text(encoding="utf-8")), path


@each_language
def test_every_string_is_translated_with_its_placeholders(tag):
    entries = catalogue(tag)
    assert "Model-translated" in entries.header
    assert [entry.msgid for entry in entries.translated_entries()] == list(messages())
    for entry in entries:
        *singular, general = list(entry.msgstr_plural.values()) or [entry.msgstr]
        assert placeholders(general) == placeholders(entry.msgid_plural or entry.msgid), general
        for form in singular:
            assert placeholders(form) - {"count"} == placeholders(entry.msgid) - {"count"}, form


@each_language
def test_the_compiled_catalogue_is_current(tag):
    with (folder_of(tag) / "django.mo").open("rb") as file:
        compiled = GNUTranslations(file)
    for entry in catalogue(tag):
        if entry.msgid_plural:
            forms = [compiled.ngettext(entry.msgid, entry.msgid_plural, n) for n in (1, 2)]
            assert forms == [entry.msgstr_plural[0], list(entry.msgstr_plural.values())[-1]]
        else:
            assert compiled.gettext(entry.msgid) == entry.msgstr


@each_language
def test_an_instruction_calls_a_button_what_the_button_is_called(tag):
    said = {entry.msgid: entry.msgstr for entry in catalogue(tag)}
    quoted = [(text, it) for text in said for it in re.findall("“(.+?)”", text) if it in said]
    assert len(quoted) > 8
    for text, button in quoted:
        assert said[button] in said[text], text
