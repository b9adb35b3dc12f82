"""An ordinary search interface: the control against which other ways to search are tested."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from pydantic import Field, StrictInt

from experiments.apparatus.arguments import checked
from experiments.apparatus.base import CallError, Phase, Player, Record
from experiments.apparatus.findings import answer_of, trail_of
from experiments.apparatus.result_list.listing import MOST_ANCHORS, View, listing, query_of
from experiments.apparatus.result_list.player import play
from experiments.apparatus.searching import SearchApparatus, SearchSettings, Target
from experiments.corpus.faceted.query import QueryError, spell
from experiments.corpus.faceted.searching import search
from experiments.products import Answer, BaseProduct, Trail
from experiments.seeds import derive


class ListSettings(SearchSettings):
    """The `settings` of a `result_list` task. With a `target`, the whole result is submitted."""

    target: Target | None = Field(
        None, description="The query whose results are the right answer. Default: a tray instead."
    )
    page_size: StrictInt = Field(10, ge=1, le=50, description="The resources on one page.")


class ResultListApparatus(SearchApparatus[ListSettings]):
    """A search box with Boolean operators, facet filters and a ranked list."""

    settings_model = ListSettings
    product_model = Trail

    @classmethod
    def yields(cls, settings: Mapping[str, Any]) -> type[BaseProduct]:
        return Answer if settings.get("target") else Trail

    def phases(self) -> tuple[Phase, ...]:
        return (Phase("search" if self.settings.target else "explore", self.settings.time_limit),)

    def config(self, trial_seed: int) -> Record:
        return super().config(trial_seed) | {
            "page_size": self.settings.page_size,
            "most_anchors": MOST_ANCHORS,
            "scope": str(derive(trial_seed, "places")),
        }

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        return {**super().calls(), "search": self._search}

    def _search(self, args: Record) -> Record:
        try:
            return listing(self.index, checked(View, args), self.settings.page_size)
        except QueryError as error:
            return {"problem": error.reply()}

    def product(
        self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int
    ) -> Trail | Answer:
        if self.settings.target is None:
            return trail_of(self.index, state)
        submitted, spelled = np.zeros(self.index.size, bool), ""
        try:
            if query := query_of(self.index, checked(View, state.get("view", {}))):
                submitted, spelled = search(self.index, query).mask, spell(query)
        except (CallError, QueryError) as error:
            empty = answer_of(self.index, submitted, self.settings.target, "", state)
            return empty.model_copy(update={"flags": {"bad_query": f"Its query fails: {error}."}})
        return answer_of(self.index, submitted, self.settings.target, spelled, state)

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
