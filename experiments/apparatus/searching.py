"""What the apparatuses that search a faceted corpus share, so that they compare fairly."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from experiments.apparatus.arguments import Arguments, checked
from experiments.apparatus.base import Apparatus, CallError, Phase, Record, Settings
from experiments.apparatus.preview import Preview
from experiments.apparatus.settings import Prompt, TimeLimit
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.index import Index
from experiments.corpus.faceted.parsing import parse
from experiments.corpus.faceted.query import QueryError
from experiments.corpus.faceted.searching import Hits, search
from experiments.design.durations import spoken
from experiments.errors import InputError
from experiments.languages.messages import gettext_noop

_PREVIEWED = 200

Word = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)]


def _check_target(query: str) -> str:
    parse(query)
    return query


Target = Annotated[
    str,
    AfterValidator(_check_target),
    Field(description="The query whose results are the right answer. No participant gets it."),
]


class Vocabulary(BaseModel):
    """What participants read for one and for several of each thing."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    # Translators: This and the next nouns go into sentences as they stand, as {resources} or so.
    resource: Word = gettext_noop("paper")
    resources: Word = gettext_noop("papers")
    person: Word = gettext_noop("author")
    people: Word = gettext_noop("authors")
    concept: Word = gettext_noop("keyword")
    concepts: Word = gettext_noop("keywords")
    venue: Word = gettext_noop("venue")
    venues: Word = gettext_noop("venues")


class SearchSettings(Settings):
    prompt: Prompt = Field(description="What to look for. It stands above the task.")
    limit: TimeLimit = Field(600.0, description="The time for one trial.")
    words: Vocabulary = Field(
        Vocabulary(), description="What to call resources, people and concepts, such as films."
    )

    def procedure(self) -> str:
        things, limit = self.words.resources, spoken(self.limit)
        if getattr(self, "target", None):
            return (
                f"searched a collection for the {things} that answer a question, and submitted "
                f"one result set (time limit {limit})"
            )
        return f"explored a collection of {things} and saved those of interest (time limit {limit})"


class AnswerSettings(SearchSettings):
    target: Target


class _Resource(Arguments):
    id: int = Field(ge=0)


class _Typed(Arguments):
    text: str


S = TypeVar("S", bound=SearchSettings)


class SearchApparatus(Apparatus[S, Faceted]):
    corpus_kind = "faceted"
    explore_settings: ClassVar[Record | None] = {"prompt": "Explore the collection"}
    phase = "explore"

    @property
    def index(self) -> Index:
        return self.corpus.index

    def phases(self) -> tuple[Phase, ...]:
        return (Phase(self.phase, self.settings.limit),)

    def config(self, trial_seed: int) -> Record:
        return {
            "prompt": self.settings.prompt,
            "words": self.settings.words.model_dump(),
            "size": self.index.size,
            "tray": self._target_query() is None,
        }

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        return {"details": self._details, "suggest": self._suggest}

    def warnings(self) -> list[str]:
        hits = self._target()
        if hits is None or 0 < hits.count < self.index.size:
            return []
        return [
            f"the target finds {'all' if hits.count else 'nothing'} of {self.settings.corpus!r}, "
            f"so it cannot tell good answers from bad. Change it: {self._target_query()}"
        ]

    def preview(self) -> Preview:
        index, words, hits = self.index, self.settings.words, self._target()
        figures = {
            words.resources.capitalize(): f"{index.size:,}",
            words.people.capitalize(): f"{len(index.people):,}",
            words.concepts.capitalize(): f"{len(index.concepts):,}",
            "Citations among them": f"{len(index.references.values):,}",
        }
        if hits is None:
            return Preview(figures)
        rows = [index.row(row) for row in hits.ranked(0, _PREVIEWED)]
        cut = [f"The first {_PREVIEWED} are listed."] if hits.count > _PREVIEWED else []
        return Preview(
            figures | {"In the target": f"{hits.count:,}"},
            [f"The target is {self._target_query()}", *cut],
            columns=["Title", words.people.capitalize(), "Year"],
            rows=[[r["title"], ", ".join(r["people"]), str(r.get("year", ""))] for r in rows],
        )

    @classmethod
    def effect_is_delay(cls, config: Record) -> bool:
        return not config["tray"]

    def _target_query(self) -> str | None:
        return getattr(self.settings, "target", None)

    def _target(self) -> Hits | None:
        if (target := self._target_query()) is None:
            return None
        try:
            return search(self.index, parse(target))
        except QueryError as error:
            raise InputError(f"the target {target!r} cannot be used: {error}.") from None

    def _details(self, args: Record) -> Record:
        if (row := checked(_Resource, args).id) >= self.index.size:
            raise CallError("id: there is no such resource")
        return self.index.details(row)

    def _suggest(self, args: Record) -> Record:
        return self.index.suggest(checked(_Typed, args).text[:300])
