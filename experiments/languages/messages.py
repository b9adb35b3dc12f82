"""The strings that participants read, in English, as `make translations` found them."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

LOCALE = Path(__file__).resolve().parents[1] / "locale"
PAGES = "pages"
"""The part that a string belongs to if it is in no apparatus's folder."""
FORMS = ("zero", "one", "two", "few", "many", "other")
"""The plural categories of the Unicode CLDR, among which `Intl.PluralRules` chooses."""

Translation = str | Mapping[str, str]
"""A text, or one for each plural form."""

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_APPARATUS = re.compile(r"experiments/apparatus/(\w+)/")
_LITERAL = r"""(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')"""
_CALL = re.compile(rf"\b(n?)gettext\(\s*({_LITERAL})(?:\s*,\s*({_LITERAL}))?")


@dataclass(frozen=True)
class Message:
    """`text` names it. `parts` has the apparatuses that show it, or `PAGES`."""

    text: str
    plural: str
    parts: frozenset[str]

    @property
    def english(self) -> Translation:
        return {"one": self.text, "other": self.plural} if self.plural else self.text

    @property
    def offered(self) -> set[str]:
        """The placeholders that have a value."""
        return placeholders(self.text + self.plural) | ({"count"} if self.plural else set())


def gettext_noop(text: str) -> str:
    """Mark a default for the catalogues. It is stored in English, and the browser translates it."""
    return text


def placeholders(text: str) -> set[str]:
    return set(_PLACEHOLDER.findall(text))


def calls_in(script: str) -> Iterator[tuple[str, str]]:
    """The text and plural of each call in JavaScript, for where xgettext is not at hand."""
    for counted, *literals in _CALL.findall(script):
        text, plural = (re.sub(r"""\\(["'\\])""", r"\1", literal[1:-1]) for literal in literals)
        yield text, plural if counted else ""


def folder_of(tag: str) -> Path:
    return LOCALE / tag.replace("-", "_") / "LC_MESSAGES"


@cache
def messages() -> Mapping[str, Message]:
    """By their text. An installed package's apparatus adds those in its scripts."""
    import polib

    found = {
        entry.msgid: Message(
            entry.msgid, entry.msgid_plural, frozenset(_part(path) for path, _ in entry.occurrences)
        )
        for entry in polib.pofile(str(LOCALE / "django.pot"), encoding="utf-8")
    }
    for name, text, plural in _outside():
        known = found.get(text) or Message(text, plural, frozenset())
        found[text] = Message(text, known.plural or plural, known.parts | {name})
    return found


def shown_by(apparatuses: Collection[str]) -> list[Message]:
    """What can be met in a study that has these apparatuses."""
    return [it for it in messages().values() if not it.parts.isdisjoint({PAGES, *apparatuses})]


def _part(path: str) -> str:
    return found[1] if (found := _APPARATUS.match(path)) else PAGES


def _outside() -> Iterator[tuple[str, str, str]]:
    from experiments.apparatus.registry import APPARATUSES, static_folders

    for name, folder in static_folders().items():
        for path in sorted(folder.rglob("*.js")) if name not in APPARATUSES else ():
            for text, plural in calls_in(path.read_text(encoding="utf-8", errors="replace")):
                yield name, text, plural
