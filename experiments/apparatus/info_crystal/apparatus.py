"""Searching with the InfoCrystal, after Spoerri (1993)."""

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from experiments.apparatus.arguments import checked
from experiments.apparatus.base import CallError, Player, Record
from experiments.apparatus.info_crystal.criteria import Degrees, degrees_of, query_of
from experiments.apparatus.info_crystal.evaluation import Evaluation
from experiments.apparatus.info_crystal.formula import formula_of, tokens
from experiments.apparatus.info_crystal.player import play
from experiments.apparatus.info_crystal.settings import CrystalSettings
from experiments.apparatus.info_crystal.spelling import spell_tree
from experiments.apparatus.info_crystal.tree import (
    LONGEST_TEXT,
    MOST_CRYSTALS,
    MOST_INPUTS,
    Criterion,
    Crystal,
    Id,
    Tree,
)
from experiments.apparatus.search_products import UNSEEN, answer_of
from experiments.apparatus.searching import SearchApparatus
from experiments.apparatus.states import as_object
from experiments.products import Answer

PAGE_SIZE = 20
MOST_DOTS = 600
_REMEMBERED = 64


class _Asked(Tree):
    open: Id
    page: int = Field(0, ge=0, le=1_000_000)
    dots: bool = False

    @model_validator(mode="after")
    def _opens_a_crystal(self) -> Self:
        if self.open not in self.crystals():
            raise ValueError("`open` must name a crystal")
        return self


def _unanswered(tree: Tree, found: object) -> bool:
    """Whether a criterion is newer than the last counts. Selecting needs no new ones."""
    try:
        asked = checked(Tree, found["asked"]) if isinstance(found, dict) else tree
    except (KeyError, CallError):
        return False
    criteria = (node for node in tree.nodes.values() if isinstance(node, Criterion))
    return any(criterion not in asked.nodes.values() for criterion in criteria)


class InfoCrystalApparatus(SearchApparatus[CrystalSettings]):
    """Participants select the combinations of their criteria that make up an answer."""

    settings_model = CrystalSettings
    product_model = Answer
    phase = "search"
    explore_settings = {"prompt": "Explore the collection", "target": "year:1..9999"}

    @cached_property
    def _find(self) -> Callable[[Criterion, bool], Degrees]:
        """Selecting changes no criterion, so most calls search for nothing new."""

        @lru_cache(_REMEMBERED)
        def find(criterion: Criterion, continuous: bool) -> Degrees:
            return degrees_of(query_of(criterion, self.index), self.index, near_misses=continuous)

        return find

    def _first_nodes(self) -> Record:
        leaves = {f"t{n}": Criterion(text=it) for n, it in enumerate(self.settings.criteria, 1)}
        nodes = {"c1": Crystal(inputs=tuple(leaves), weights=(1,) * len(leaves)), **leaves}
        return {id: node.model_dump(mode="json", exclude_none=True) for id, node in nodes.items()}

    def config(self, trial_seed: int) -> Record:
        return super().config(trial_seed) | {
            **self.settings.model_dump(mode="json", include={"style", "layout", "tools"}),
            "nodes": self._first_nodes(),
            "most_inputs": MOST_INPUTS,
            "most_crystals": MOST_CRYSTALS,
            "longest_text": LONGEST_TEXT,
            "page_size": PAGE_SIZE,
        }

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        return {**super().calls(), "evaluate": self._evaluate}

    def _evaluate(self, args: Record) -> Record:
        asked = checked(_Asked, args)
        found = Evaluation(asked, self.index, self._find)
        shown = found.partitions[asked.open]
        first = PAGE_SIZE * min(asked.page, max(found.sizes[asked.open] - 1, 0) // PAGE_SIZE)
        rows = shown.ranked(first, first + PAGE_SIZE)
        return {
            "sizes": found.sizes,
            "counts": {id: partition.counts() for id, partition in found.partitions.items()},
            "problems": {id: error.reply() for id, error in found.problems.items()},
            "query": tokens(formula_of(shown.crystal.selection(), len(shown.inputs))),
            "first": first,
            "rows": [self.index.row(row) | {"icon": int(shown.icons[row])} for row in rows],
            **({"dots": shown.dots(MOST_DOTS)} if asked.dots else {}),
        }

    def product(self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int) -> Answer:
        """The set is computed from the logged query. Nothing that a call answered is used."""
        top = as_object(state.get("place")).get("top", "c1")
        submitted, query, flags = np.zeros(self.index.size, bool), "", {}
        try:
            tree = checked(Tree, {"nodes": state.get("nodes", self._first_nodes()), "top": top})
        except CallError as error:
            flags["unreadable_query"] = f"The logged query is not valid ({error})."
        else:
            found = Evaluation(tree, self.index, self._find)
            submitted = found.partitions[tree.top].output
            query = spell_tree(tree, self.index, found.problems)
            if found.problems:
                causes = "; ".join(map(str, found.problems.values()))
                flags["malformed_criterion"] = f"A criterion found nothing, because {causes}."
            if _unanswered(tree, state.get("found")):
                flags |= UNSEEN
        target, late = self.settings.target, self.ran_out(phase_seconds)
        return answer_of(self.index, submitted, target, query, state, timed_out=late, flags=flags)

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
