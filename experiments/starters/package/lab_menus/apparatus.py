"""Choosing named words from a menu."""

import random
from collections.abc import Mapping
from statistics import fmean
from typing import Literal

from pydantic import Field

from studyplatform.extensions import (
    Apparatus,
    Declared,
    Duration,
    Phase,
    Player,
    Record,
    Report,
    ReportSettings,
    report_of,
)


class MenuSettings(ReportSettings):
    """The task's `settings` in a study file. Mistakes in them are reported with their line."""

    order: Literal["alphabetical", "shuffled"] = Field(description="How the menu is arranged.")
    words: list[str] = Field(min_length=2, max_length=12, description="The menu's entries.")
    selections: int = Field(10, ge=1, description="How many words are asked for.")
    limit: Duration = Field(120.0, gt=0, description="The time for one trial.")
    # What `product` reports. Each is tested, drawn and exported.
    measures: dict[str, Declared] = {
        "selection_time": Declared(meaning="Mean time to choose a word", unit="ms", min=0),
        "errors": Declared(meaning="Wrong words chosen", whole=True),
    }

    def procedure(self) -> str:
        """For the report's method section, after the word "they"."""
        return f"chose {self.selections} named words from a menu of {len(self.words)}"


class MenuApparatus(Apparatus[MenuSettings, None]):
    """One instance serves many participants at once, so it keeps nothing about a trial."""

    settings_model = MenuSettings
    corpus_kind = None
    product_model = Report

    def phases(self) -> tuple[Phase, ...]:
        return (Phase("choose", self.settings.limit),)

    def config(self, trial_seed: int) -> Record:
        """What static/main.js gets. Participants can read it, so it does not name the condition."""
        chance, menu = random.Random(trial_seed), sorted(self.settings.words)
        targets = chance.choices(menu, k=self.settings.selections)
        if self.settings.order == "shuffled":
            chance.shuffle(menu)
        return {"menu": menu, "targets": targets}

    def product(self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int) -> Report:
        """The state comes from a browser and may hold anything, so the server does the scoring."""
        choices, times, errors = state.get("choices"), [], 0
        for number, target in enumerate(self.config(trial_seed)["targets"]):
            match choices.get(str(number)) if isinstance(choices, dict) else None:
                case {"word": word, "ms": int(ms) | float(ms)}:
                    times.append(ms)
                    errors += word != target
        values = {"selection_time": fmean(times), "errors": errors} if times else {}
        return report_of(values, self.settings.measures)

    @staticmethod
    async def play(player: Player) -> None:
        """A simulated participant logs what main.js would. `--effect` multiplies their times."""
        pace = 1200 * player.effect * player.person.lognormvariate(0, 0.2)
        for number, target in enumerate(player.config["targets"]):
            ms = round(pace * player.chance.lognormvariate(0, 0.25))
            slip = player.chance.random() < 0.08
            word = player.chance.choice(player.config["menu"]) if slip else target
            player.wait(ms)
            choice = {"word": word, "ms": ms}
            player.emit("choose", choice, {"choices": {str(number): choice}})
