"""Sorting documents on a map, after McQuaid, Ong, Chen and Nunamaker (1999)."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from experiments.apparatus.base import Apparatus, Phase, PlannedTrial, Player, Record
from experiments.apparatus.document_map.display import Dot, lay_out
from experiments.apparatus.document_map.mapping import Map, Recipe, make_map
from experiments.apparatus.document_map.player import play
from experiments.apparatus.document_map.preview import preview_map
from experiments.apparatus.document_map.product import read_categorisation
from experiments.apparatus.document_map.sampling import draw_samples
from experiments.apparatus.document_map.settings import MapSettings
from experiments.apparatus.preview import Preview
from experiments.corpus.documents import ShortDocument, ShortDocuments
from experiments.corpus.embeddings import language_warnings
from experiments.products import Categorisation
from experiments.seeds import derive


class DocumentMapApparatus(Apparatus[MapSettings, ShortDocuments]):
    """Participants read the dots of a map and put them into categories of their own."""

    settings_model = MapSettings
    corpus_kind = "short_documents"
    product_model = Categorisation

    @classmethod
    def recipes(cls, trials: Sequence[PlannedTrial], seed: int) -> list[Record | None]:
        return [
            Recipe(
                documents=tuple(sample),
                similarity=trial.settings.similarity,
                ties=trial.settings.ties,
                method=trial.settings.method,
                seed=derive(seed, "map"),
            ).model_dump(mode="json")
            for trial, sample in zip(trials, draw_samples(trials, seed), strict=True)
        ]

    @classmethod
    def prepare(
        cls, recipe: Record, corpus: ShortDocuments, progress: Callable[[float], None]
    ) -> bytes:
        return make_map(Recipe.model_validate(recipe), corpus).model_dump_json().encode()

    @cached_property
    def map(self) -> Map:
        return Map.model_validate_json(self.prepared)

    @cached_property
    def _documents(self) -> list[ShortDocument]:
        by_id = {document.id: document for document in self.corpus.documents}
        return [by_id[id] for id in self.map.documents]

    def _dots(self, trial_seed: int) -> list[Dot]:
        shuffle = trial_seed if self.settings.display == "random" else None
        return lay_out(self.map, self._documents, shuffle)

    def phases(self) -> tuple[Phase, ...]:
        return (Phase("sort", self.settings.limit),)

    def warnings(self) -> list[str]:
        warnings = [
            f"the document {it.id!r} of {self.settings.corpus!r} ({it.text[:40]!r}) has no usable "
            "word, so it stands at the edge of the map. Remove it if it is no real document."
            for it in self._documents
            if it.id in self.map.wordless
        ]
        if self.settings.similarity == "embeddings":
            texts = [document.text for document in self._documents]
            warnings += language_warnings(self.settings.corpus, texts)
        return warnings

    def preview(self) -> Preview:
        return preview_map(self.map, self._documents, self.settings)

    def config(self, trial_seed: int) -> Record:
        dots = sorted(self._dots(trial_seed), key=lambda dot: dot.shown[::-1])
        return {
            "prompt": self.settings.prompt,
            "side": self.map.side,
            "spacing": self.map.spacing,
            "dots": [
                {"id": dot.id, "x": dot.shown[0], "y": dot.shown[1], "text": dot.document.text}
                for dot in dots
            ],
        }

    def product(
        self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int
    ) -> Categorisation:
        return read_categorisation(
            state,
            self._dots(trial_seed),
            timed_out=self.ran_out(phase_seconds),
            score_unfinished=self.settings.score_unfinished,
        )

    @classmethod
    def effect_is_delay(cls, config: Record) -> bool:
        return True

    @staticmethod
    async def play(player: Player) -> None:
        play(player)
