"""The rules for a study's `language` and its own `strings`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from gettext import GNUTranslations
from typing import Any

from experiments.design.apparatuses import apparatuses_in
from experiments.design.names import closest, suggest
from experiments.design.problems import Problem
from experiments.design.schema import StudyFile
from experiments.languages.messages import (
    FORMS,
    Message,
    folder_of,
    messages,
    placeholders,
    shown_by,
)
from experiments.languages.tags import ENGLISH, SHIPPED, check_tag, shipped_for

# Each suggestion compares a text with every string, and the editor checks as one types.
_MOST_SUGGESTIONS = 12
_BRACES = re.compile(r"\{+[^{}]*\}+|%\(\w+\)[sd]|[{}]")
_LISTED = "`studyplatform strings` lists them."


def string_problems(raw: dict[str, Any]) -> list[Problem]:
    """They are no part of the schema, so that a stored version outlives a reworded string."""
    language, strings = ENGLISH, raw.get("strings") or {}
    with suppress(ValueError):
        language = check_tag(str(raw.get("language", ENGLISH)))
    shipped = shipped_for(language)
    if not strings and not shipped:
        cause = (
            f"there is no catalogue for {language!r}. Choose from {', '.join(SHIPPED)}, or add "
            f"the `strings` that `studyplatform strings --language {language}` prints."
        )
        return [Problem(("language",), cause)]
    if not isinstance(strings, dict):
        return []
    problems = []
    for number, text in enumerate(text for text in strings if text not in messages()):
        hint = _hint(text, shipped) if number < _MOST_SUGGESTIONS else _LISTED
        problems.append(Problem(("strings", text), f"there is no string {text!r}. {hint}"))
    for text, given in strings.items():
        if text in messages():
            problems += _problems(messages()[text], given)
    return problems


def string_warnings(study: StudyFile) -> list[str]:
    warnings = []
    for text, given in study.strings.items():
        message, main = messages()[text], given["other"] if isinstance(given, dict) else given
        if lost := placeholders(message.plural or text) - placeholders(str(main)):
            warnings.append(f"Your text for {text!r} leaves out {_spelt(lost)}.")
    if left := untranslated(study):
        warnings.append(
            f"Strings that stay in English: {len(left)}, such as {left[0].text!r}. "
            "`studyplatform strings FILE --missing` lists them."
        )
    return warnings


def untranslated(study: StudyFile) -> list[Message]:
    """A word or two may be the same in both languages, but a sentence that is was only copied."""
    if shipped_for(study.language):
        return []
    return [
        it
        for it in shown_by(apparatuses_in(study))
        if it.text not in study.strings
        or (study.strings[it.text] == it.english and len(re.findall(r" [a-z]", it.text)) > 1)
    ]


def _hint(text: str, shipped: str | None) -> str:
    if counted := next((it for it in messages().values() if it.plural and it.plural == text), None):
        return f"It is the plural of {counted.text!r}; give both forms under that."
    if shipped and shipped != ENGLISH:
        with (folder_of(shipped) / "django.mo").open("rb") as file:
            translations = GNUTranslations(file)
        if english := next((it for it in messages() if translations.gettext(it) == text), None):
            return f"Strings go by their English: write {english!r}."
    close = closest(text[:500], messages())
    return f"Did you mean {close!r}?" if close else _LISTED


def _problems(message: Message, given: Any) -> Iterator[Problem]:
    place, name = ("strings", message.text), repr(message.text)
    if not isinstance(given, dict):
        yield from (Problem(place, f"{name} {cause}") for cause in _faults(message, given))
    elif not message.plural:
        yield Problem(place, f"{name} has no plural forms. Give one text, in quotes.")
    else:
        for form, text in given.items():
            if form not in FORMS:
                yield Problem((*place, form), f"{form!r} is no plural form. {suggest(form, FORMS)}")
            for cause in _faults(message, text):
                yield Problem((*place, form), f"the form {form!r} {cause}")
        if "other" not in given and given.keys() <= set(FORMS):
            yield Problem(place, f"{name} needs the form `other`, which serves any count.")


def _faults(message: Message, text: Any) -> Iterator[str]:
    if not isinstance(text, str) or not text.strip():
        yield "needs a text. Write one, in quotes."
        return
    offered = sorted(f"{{{name}}}" for name in message.offered)
    for written in dict.fromkeys(_BRACES.findall(text)):
        if written not in offered:
            hint = suggest(written, offered) if offered else "It takes none."
            yield f"has no placeholder {written}. {hint}"


def _spelt(names: set[str]) -> str:
    return " and ".join(f"{{{name}}}" for name in sorted(names))
