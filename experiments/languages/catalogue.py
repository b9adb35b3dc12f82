"""A study's strings in its language: its own first, then Django's translations, then English."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.http import HttpRequest
from django.utils import translation

from experiments.design.apparatuses import apparatuses_in
from experiments.design.schema import StudyFile
from experiments.languages.messages import Message, Translation, messages, shown_by
from experiments.languages.tags import ENGLISH, check_tag, direction, shipped_for


@dataclass(frozen=True)
class Catalogue:
    language: str = ENGLISH
    own: Mapping[str, Any] = field(default_factory=dict)
    apparatuses: Collection[str] = ()

    @classmethod
    def of(cls, study: StudyFile) -> "Catalogue":
        return cls(study.language, study.strings, apparatuses_in(study))

    @classmethod
    def for_visitor(cls, request: HttpRequest) -> "Catalogue":
        """For a page that belongs to no study: the language that the browser asks for."""
        return cls(check_tag(translation.get_language_from_request(request)))

    @property
    def direction(self) -> str:
        return direction(self.language)

    def find(self, text: str) -> Translation | None:
        """Nothing where the English stands."""
        return self.own.get(text) or _shipped(shipped_for(self.language)).get(text)

    def for_browser(self) -> dict[str, Any]:
        """What runtime/words.js reads. Apparatuses that the study lacks would only add weight."""
        plain = not self.own and shipped_for(self.language) == ENGLISH
        shown = [] if plain else shown_by(self.apparatuses)
        strings = {it.text: found for it in shown if (found := self.find(it.text))}
        return {"language": self.language, "strings": strings}


@cache
def _shipped(tag: str | None) -> Mapping[str, Translation]:
    if tag in (None, ENGLISH):
        return {}
    with translation.override(tag):
        found = {text: _translated(message) for text, message in messages().items()}
    return {text: it for text, it in found.items() if it != messages()[text].english}


def _translated(message: Message) -> Translation:
    if not message.plural:
        return translation.gettext(message.text)
    # The shipped languages tell no other forms apart.
    one, other = (translation.ngettext(message.text, message.plural, count) for count in (1, 2))
    return {"other": other} if one == other else {"one": one, "other": other}
