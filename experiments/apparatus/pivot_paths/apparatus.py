"""Strolling through a faceted collection, after Dörk, Henry Riche, Ramos and Dumais (2012)."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from experiments.apparatus.arguments import checked
from experiments.apparatus.base import Player, Record
from experiments.apparatus.pivot_paths.arguments import FacetValue, Place
from experiments.apparatus.pivot_paths.player import play
from experiments.apparatus.pivot_paths.scenes import Scenes
from experiments.apparatus.pivot_paths.settings import PivotSettings
from experiments.apparatus.search_products import trail_of
from experiments.apparatus.searching import SearchApparatus
from experiments.products import Trail


class PivotPathsApparatus(SearchApparatus[PivotSettings]):
    """Participants pivot between people, resources and concepts, and save resources."""

    settings_model = PivotSettings
    product_model = Trail

    @cached_property
    def _scenes(self) -> Scenes:
        return Scenes(self.index, self.settings.page_size)

    @cached_property
    def _starting_points(self) -> list[Record]:
        return self._scenes.starting_points() if self.settings.starting_points else []

    def config(self, trial_seed: int) -> Record:
        return super().config(trial_seed) | {
            "tray": True,
            "seed": trial_seed % 2**31,
            "order": self.settings.order,
            "transitions": self.settings.transitions,
            "starting_points": self._starting_points,
        }

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        return {
            **super().calls(),
            "scene": lambda args: self._scenes.at(checked(Place, args)),
            "about": lambda args: self._scenes.about(checked(FacetValue, args)),
        }

    def warnings(self) -> list[str]:
        index, words = self.index, self.settings.words
        lacking = {
            f"no {words.people}, so the top of the canvas stays empty": len(index.people),
            f"no {words.concepts}, so the bottom of the canvas stays empty": len(index.concepts),
            f"no references among its {words.resources}, so an anchored one stands alone": len(
                index.references.values
            ),
        }
        found = [f"{self.settings.corpus!r} has {it}." for it, some in lacking.items() if not some]
        return super().warnings() + found

    def product(self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int) -> Trail:
        return trail_of(self.index, state, timed_out=self.ran_out(phase_seconds))

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
