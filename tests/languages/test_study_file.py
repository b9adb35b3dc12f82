"""`language` and `strings` in a study file, and the command that lists the strings."""

from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from experiments.design.loading import DesignError, check_design
from experiments.languages import messages as listing
from experiments.languages.tags import direction, shipped_for

STUDY = """\
format: 1
slug: small
title: Small
seed: 1
participants: 2
consent: We record what you do.
sessions: [{name: main, steps: [{page: Hello}]}]
"""
ATTEMPTS = "You have one attempt."


def check(more):
    return check_design(STUDY + more, Path("study.yaml"))


def strings(*args):
    call_command("strings", *map(str, args), stdout=(out := StringIO()), stderr=StringIO())
    return out.getvalue()


def test_a_file_without_a_language_is_stored_as_before():
    stored = check("").study.model_dump()
    assert stored.keys().isdisjoint({"language", "strings"})
    assert check("language: en\nstrings: {}").study.model_dump() == stored


@pytest.mark.parametrize(
    ("written", "tag", "shipped", "way"),
    [
        ("DE", "de", "de", "ltr"),
        ("fr_ca", "fr-CA", "fr", "ltr"),
        ("es-419", "es-419", "es", "ltr"),
        ("zh", "zh", "zh-Hans", "ltr"),
        ("zh-hans-hk", "zh-Hans-HK", "zh-Hans", "ltr"),
        ("zh-TW", "zh-TW", None, "ltr"),
        ("no", "no", None, "ltr"),
        ("he", "he", None, "rtl"),
    ],
)
def test_tags(written, tag, shipped, way):
    assert check(f"language: {written}\nstrings: {{Continue: x}}").study.language == tag
    assert (shipped_for(tag), direction(tag)) == (shipped, way)


@pytest.mark.parametrize(
    ("more", "line", "words"),
    [
        ("language: German", 8, "is no language tag; write de."),
        ("language: de;en", 8, "write one of en, de, es, fr, zh-Hans"),
        ("language: [de]", 8, "expected text"),
        ("language: nl", 8, "studyplatform strings --language nl"),
        ("strings: [a]", 8, "expected keys with values"),
        ("strings:\n  Close: Shut\n  Contineu: On", 10, "Did you mean 'Continue'?"),
        ("strings:\n  zzzzzz: On", 9, "`studyplatform strings` lists them"),
        ("language: de\nstrings:\n  Ich stimme zu: Ja", 10, "write 'I agree'"),
        ("strings:\n  You have {count} attempts.: x", 9, f"the plural of {ATTEMPTS!r}"),
        ("strings:\n  Continue:", 9, "needs a text"),
        ("strings:\n  Continue: Go {far}", 9, "no placeholder {far}. It takes none."),
        ("strings:\n  Return to {name}: To {nmae}", 9, "Did you mean '{name}'?"),
        ("strings:\n  Return to {name}: To {{name}}", 9, "Did you mean '{name}'?"),
        ("strings:\n  Return to {name}: To %(name)s", 9, "no placeholder %(name)s"),
        ("strings:\n  Return to {name}: {name}", 9, "Give one text, in quotes."),
        (f"strings:\n  {ATTEMPTS}:\n    one: x", 9, "needs the form `other`"),
        (f"strings:\n  {ATTEMPTS}:\n    one: x\n    others: y", 11, "Did you mean 'other'?"),
        (f"strings:\n  {ATTEMPTS}:\n    other: x\n    few: a {{n}}", 11, "no placeholder {n}"),
    ],
)
def test_a_mistake_is_one_error_at_its_line(more, line, words):
    with pytest.raises(DesignError) as refused:
        check(more)
    [fault] = refused.value.faults
    assert fault.line == line
    assert words in fault.message


def test_what_is_left_out_is_a_warning():
    [lost] = check("strings: {'Task {position} of {count}': 'Round {position}'}").warnings
    assert lost == "Your text for 'Task {position} of {count}' leaves out {count}."
    [english] = check("language: nl\nstrings: {Continue: Verder}").warnings
    assert english.startswith("Strings that stay in English")


def test_the_listed_strings_can_be_pasted_into_a_study():
    design = check("language: de\n" + strings("--language", "de"))
    assert design.study.strings.keys() == listing.messages().keys()
    assert design.warnings == []
    assert design.study.strings[ATTEMPTS] == {
        "one": "Sie haben einen Versuch.",
        "other": "Sie haben {count} Versuche.",
    }
    found = strings("--language", "fr", "--find", "J’ACCEPTE")
    assert found == 'strings:\n  # pages\n  "I agree": "J’accepte"\n'


def test_a_study_lists_what_it_shows_and_what_it_lacks(tmp_path):
    path = tmp_path / "study.yaml"
    copied = "Please answer this question."
    path.write_text(STUDY + f"language: nl\nstrings:\n  Continue: Verder\n  {copied}: {copied}")
    assert '"Continue": "Verder"' in strings(path)
    assert "Your composition" not in strings(path)
    missing = strings(path, "--missing")
    assert '"Continue"' not in missing
    assert copied in missing
    with pytest.raises(CommandError, match="needs a study file"):
        strings("--missing")
    with pytest.raises(CommandError, match="write fr"):
        strings("--language", "French")


def test_an_outside_apparatus_has_strings_too(tmp_path, monkeypatch):
    script = """gettext('Roll the "die"'); ngettext("One pip", "{count} pips", n);"""
    (tmp_path / "main.js").write_text(script)
    monkeypatch.setattr("experiments.apparatus.registry.static_folders", lambda: {"dice": tmp_path})
    listing.messages.cache_clear()
    try:
        own = "strings: {'Roll the \"die\"': Würfeln, One pip: {other: '{count} Augen'}}"
        assert check(own).warnings == []
        assert listing.messages()["One pip"].parts == {"dice"}
    finally:
        listing.messages.cache_clear()
