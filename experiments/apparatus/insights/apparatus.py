"""Making and reviewing insights, after Chen, Alsakran, Barlowe, Yang and Zhao's ManyInsights."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

from experiments.apparatus.base import Apparatus, Phase, PlannedTrial, Player, Record
from experiments.apparatus.insights.checking import Checker, words_of
from experiments.apparatus.insights.player import play
from experiments.apparatus.insights.product import VIEWS, read_insights
from experiments.apparatus.insights.settings import InsightSettings
from experiments.apparatus.insights.templates import BUILT_IN, HYPOTHESIS
from experiments.apparatus.pooling import Pool, source_of
from experiments.apparatus.preview import Preview
from experiments.corpus.datasets.content import Datasets, EarlierInsight
from experiments.design.names import suggest
from experiments.errors import InputError
from experiments.products import Insight, Insights

PHASES = {False: "explore", True: "review"}


class InsightsApparatus(Apparatus[InsightSettings, Datasets]):
    """People annotate what they find in tables. Later ones look for common ground in it all."""

    settings_model = InsightSettings
    corpus_kind = "tables"
    product_model = Insights
    explore_settings = {"review": "full"}

    def __init__(
        self, settings: InsightSettings, corpus: Datasets, seed: int, prepared: bytes = b""
    ) -> None:
        super().__init__(settings, corpus, seed, prepared)
        self._material = _Material(settings, corpus)

    @classmethod
    def recipes(cls, trials: Sequence[PlannedTrial], seed: int) -> list[Record | None]:
        for trial in trials:
            known = [table.id for table in trial.corpus.documents]
            for name in set(trial.settings.tables) - set(known):
                raise InputError(
                    f"task {trial.task!r}: the corpus {trial.settings.corpus!r} has no table "
                    f"{name!r}. {suggest(name, known)}"
                )
        return [None] * len(trials)

    def phases(self) -> tuple[Phase, ...]:
        return (Phase(PHASES[bool(self.settings.review)], self.settings.limit),)

    def warnings(self) -> list[str]:
        if not self.settings.review:
            return []
        if not (self.settings.pool or self.corpus.insights):
            return ["there is nothing to review. Add `pool`, or insights.csv to the corpus."]
        unfit = Counter(it.type for it, entry in self._material.imported if entry is None)
        return [
            f"{count} imported insights of the type {name!r} are left out. They need a template of "
            "that name, the numbers of items and dimensions that it takes, and values to work on."
            for name, count in unfit.items()
        ]

    def preview(self) -> Preview:
        tables = self._material.checker.tables.values()
        rows = [
            (table.id, name, str(len(values) - len(known)), *_range(known))
            for table in tables
            for name, values in table.dimensions.items()
            for known in [[value for value in values if value is not None]]
        ]
        figures = {f"Items in {table.id}": str(len(table.items)) for table in tables}
        return Preview(
            figures | {"Imported insights": str(len(self.corpus.insights))},
            columns=("Table", "Dimension", "Missing", "Lowest", "Highest"),
            rows=rows,
        )

    def config(self, trial_seed: int) -> Record:
        settings, pool = self.settings, self.pool()
        return {
            "prompt": settings.prompt,
            "views": VIEWS[settings.review],
            "source": source_of(trial_seed),
            "tables": self._material.tables,
            "templates": [{"name": name, **it} for name, it in self._material.templates.items()],
            "tags": settings.tags,
            "weights": settings.weights,
            "threshold": settings.threshold,
            "pool": self._entries(pool),
            "withheld": pool.withheld,
            "you": pool.you,
            "began": pool.taken_at,
        }

    def _entries(self, pool: Pool) -> list[Record]:
        """Oldest first. Products of other apparatuses, and other tables' insights, are left out."""
        if pool.withheld or not self.settings.review:
            return []
        entries = [entry for _, entry in self._material.imported if entry] + [
            it.content
            | {"id": it.id, "author": it.author, "at": it.began + it.content["t"]}
            | ({"own": True} if it.author == pool.you else {})
            for it in pool.pieces
            if it.content.get("table", "") in (*self._material.checker.tables, "")
            and "type" in it.content
        ]
        return sorted(entries, key=lambda entry: (entry["at"], entry["id"]))

    def product(
        self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int
    ) -> Insights:
        return read_insights(
            state,
            self._material.checker,
            source_of(trial_seed),
            self._entries(self.pool()),
            self.settings.review,
        )

    def contributions(self, product: Insights) -> Mapping[str, Record]:
        return {it.id.partition(".")[2]: self._material.entry(it) for it in product.insights}

    @staticmethod
    async def play(player: Player) -> None:
        play(player, PHASES[len(player.config["views"]) > 1])


class _Material:
    """What is worked out once for a task, and shared by the copies that draw on pools."""

    def __init__(self, settings: InsightSettings, corpus: Datasets) -> None:
        self._settings, self._corpus = settings, corpus
        own = {name: it.described() for name, it in sorted(settings.templates.items())}
        self.templates = BUILT_IN | own
        by_name = {table.id: table for table in corpus.documents}
        chosen = [by_name[name] for name in settings.tables or by_name if name in by_name]
        self.checker = Checker(chosen, self.templates)

    @cached_property
    def tables(self) -> list[Record]:
        """In arrays: an object would lose the order of columns that are named by numbers."""
        return [
            {
                "name": table.id,
                "items": table.items,
                "dimensions": [{"name": n, "values": v} for n, v in table.dimensions.items()],
                "categories": [{"name": n, "values": v} for n, v in table.categories.items()],
            }
            for table in self.checker.tables.values()
        ]

    def entry(self, insight: Insight) -> Record:
        """With a study's own wording, as the task that shows it may lack that template."""
        entry = insight.model_dump(mode="json", exclude={"id"}, exclude_defaults=True)
        if own := self._settings.templates.get(insight.type):
            entry |= {"label": own.label, "text": own.text}
        return entry

    @cached_property
    def imported(self) -> list[tuple[EarlierInsight, Record | None]]:
        """Those on this task's tables, each with its entry unless it fits no template."""
        shown = {*self._settings.tables, ""}
        wanted = [it for it in self._corpus.insights if len(shown) == 1 or it.table in shown]
        known = {f"imported.{it.id}" for it in wanted}
        return [(it, self._imported_entry(it, known)) for it in wanted]

    def _imported_entry(self, earlier: EarlierInsight, known: set[str]) -> Record | None:
        id = f"imported.{earlier.id}"
        claim = earlier.model_dump() | {"evidence": [f"imported.{n}" for n in earlier.evidence]}
        if earlier.type == HYPOTHESIS or earlier.table in self.checker.tables:
            insight = self.checker.insight(id, claim, known)
        else:
            about = {key: claim[key] for key in ("type", "table", "dimensions", "items")}
            insight = Insight(id=id, **about, **words_of(claim))
        origin = {"id": id, "author": f"X{earlier.author}", "at": earlier.at}
        return self.entry(insight) | origin if insight else None


def _range(values: list[float]) -> tuple[str, str]:
    return (f"{min(values):g}", f"{max(values):g}") if values else ("", "")
