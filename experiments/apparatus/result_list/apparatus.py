"""An ordinary search interface: the control against which other ways to search are tested."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import Field, StrictInt

from experiments.apparatus.arguments import checked
from experiments.apparatus.base import CallError, Phase, Player, Record
from experiments.apparatus.result_list.listing import MOST_ANCHORS, View, listing, query_of
from experiments.apparatus.result_list.player import play
from experiments.apparatus.search_products import UNSEEN, answer_of, trail_of
from experiments.apparatus.searching import SearchApparatus, SearchSettings, Target
from experiments.corpus.faceted.arrays import Mask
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
        return (Phase("search" if self.settings.target else "explore", self.settings.limit),)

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
        index, target, timed_out = self.index, self.settings.target, self.ran_out(phase_seconds)
        if target is None:
            return trail_of(index, state, timed_out=timed_out)
        submitted, spelled, flags = np.zeros(index.size, bool), "", {}
        try:
            submitted, spelled = self._set_of(state.get("view", {}))
        except (CallError, QueryError) as error:
            flags = {"bad_query": f"Its query fails: {error}."}
        # A slow connection must not cost a query that was made in time.
        if isinstance(awaited := state.get("awaited"), dict):
            with suppress(CallError, QueryError):
                if (last := self._set_of(awaited.get("view")))[1] != spelled:
                    (submitted, spelled), flags = last, UNSEEN
        answer = answer_of(
            index, submitted, target, spelled, state, timed_out=timed_out, flags=flags
        )
        return answer.model_copy(update={"edits": answer.edits + (flags is UNSEEN)})

    def _set_of(self, view: Any) -> tuple[Mask, str]:
        if query := query_of(self.index, checked(View, view)):
            return search(self.index, query).mask, spell(query)
        return np.zeros(self.index.size, bool), ""

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
