"""Information composition beside MessyOrganizer's stream, after Webb and Kerne (2011)."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from experiments.apparatus.arguments import checked
from experiments.apparatus.base import Apparatus, CallError, Phase, PlannedTrial, Player, Record
from experiments.apparatus.composition.arguments import PlaceArguments, SourceArguments
from experiments.apparatus.composition.material import Material, describe_source
from experiments.apparatus.composition.planning import Planner
from experiments.apparatus.composition.player import play
from experiments.apparatus.composition.product import read_composition
from experiments.apparatus.composition.settings import CompositionSettings
from experiments.apparatus.composition.sizes import TEXT
from experiments.apparatus.composition.spaces import BOARD, LARGEST_COOL, SPACES
from experiments.apparatus.composition.stream import Stream
from experiments.apparatus.preview import Preview
from experiments.corpus.documents import Pages
from experiments.corpus.embeddings import MODEL, language_warnings
from experiments.products import Composition

_FEW_CLIPPINGS = 10


class CompositionApparatus(Apparatus[CompositionSettings, Pages]):
    """Participants collect clippings from a stream, then arrange and annotate them."""

    settings_model = CompositionSettings
    corpus_kind = "pages"
    product_model = Composition

    @classmethod
    def recipes(cls, trials: Sequence[PlannedTrial], seed: int) -> list[Record | None]:
        return [{"model": MODEL} if t.settings.similarity == "embeddings" else None for t in trials]

    @classmethod
    def prepare(cls, recipe: Record, corpus: Pages, progress: Callable[[float], None]) -> bytes:
        return Material(corpus).embed(progress)

    @cached_property
    def material(self) -> Material:
        return Material(self.corpus, self.prepared)

    @cached_property
    def stream(self) -> Stream:
        return Stream(self.material, self.settings.queries, self._due, self.settings.image_share)

    @property
    def _pace(self) -> int:
        return round(self.settings.pace * 1000)

    @property
    def _due(self) -> int:
        """How many clippings the collect phase has time for, with the first at its start."""
        return math.ceil(round(self.settings.collect * 1000) / self._pace)

    def phases(self) -> tuple[Phase, ...]:
        return Phase("collect", self.settings.collect), Phase("compose", self.settings.compose)

    def warnings(self) -> list[str]:
        stream, settings = self.stream, self.settings
        warnings = [
            f"the query {query!r} finds {found or 'no'} clipping{'' if found == 1 else 's'}. "
            "Use words that the pages use, or add pages on it."
            for query, found in stream.found.items()
            if found < min(_FEW_CLIPPINGS, self._due / len(stream.found))
        ]
        if (length := len(stream.order)) < self._due:
            warnings.append(
                f"the stream has {length} of the {self._due} clippings that the collect phase "
                f"needs, so it stops after {length * settings.pace:g}s of {settings.collect:g}s. "
                "Add queries or pages, lengthen `pace`, or shorten `collect`."
            )
        if stream.order and settings.image_share > 0 and "image" not in stream.kinds:
            warnings.append(
                "the stream has no images, so the image measures will be empty. "
                "Add pages with pictures, or set `image_share: 0`."
            )
        if settings.similarity == "embeddings":
            texts = [clipping.text for clipping in self.corpus.clippings]
            warnings += language_warnings(settings.corpus, texts)
        return warnings

    def preview(self) -> Preview:
        shown = [self.material.clippings[number] for number in self.stream.order]
        documents = [self.material.documents[clipping.document] for clipping in shown]
        return Preview(
            figures={
                "clippings in the stream": str(len(shown)),
                "images": str(self.stream.kinds.count("image")),
                "documents": str(len({document.id for document in documents})),
                "sites": str(len({document.site for document in documents})),
            },
            remarks=[self.settings.prompt],
            columns=["Kind", "Text", "Document"],
            rows=[[c.kind, c.text, d.title] for c, d in zip(shown, documents, strict=True)],
        )

    def config(self, trial_seed: int) -> Record:
        settings, spaces = self.settings, SPACES[self.settings.space]
        return {
            "prompt": settings.prompt,
            "space": settings.space,
            "windows": settings.windows,
            "interest": settings.interest,
            "pace": self._pace,
            "board": BOARD._asdict(),
            "hot": spaces.hot._asdict(),
            "cool": spaces.cool._asdict(),
            "largest_cool": LARGEST_COOL._asdict(),
            "text": dict(TEXT),
            "stream_length": len(self.stream.order),
        }

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        return {"place": self._place, "source": self._source}

    def _place(self, arguments: Record) -> Record:
        asked = checked(PlaceArguments, arguments)
        planner = Planner(self.settings, self.material, self.stream, self.seed)
        return {"placements": planner.plan(asked)}

    def _source(self, arguments: Record) -> Record:
        document = self.material.documents.get(checked(SourceArguments, arguments).document)
        if document is None:
            raise CallError("document: the corpus has no such document")
        return describe_source(document)

    def product(
        self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int
    ) -> Composition:
        return read_composition(
            state,
            self.material,
            SPACES[self.settings.space],
            length=len(self.stream.order),
            pace=self.settings.pace,
            seconds=phase_seconds.get("collect", 0),
        )

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
