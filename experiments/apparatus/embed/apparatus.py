"""A researcher's own web page as a task."""

from collections.abc import Mapping
from urllib.parse import quote

from experiments.apparatus.base import Apparatus, Phase, Player, Record
from experiments.apparatus.embed.player import play
from experiments.apparatus.embed.references import unloadable
from experiments.apparatus.embed.settings import EmbedSettings
from experiments.apparatus.preview import Preview
from experiments.apparatus.reporting import report_of
from experiments.participation.prose import render_markdown
from experiments.products import Report

_PHASES = {"page": "task", "participant": "work"}
# The player knows only the config, which participants can read: so it has no words.
_FOR_THE_PLAYER = {"whole", "min", "max", "typical"}


class EmbedApparatus(Apparatus[EmbedSettings, None]):
    settings_model = EmbedSettings
    corpus_kind = None
    product_model = Report

    def phases(self) -> tuple[Phase, ...]:
        return (Phase(_PHASES[self.settings.ended_by], self.settings.limit),)

    def warnings(self) -> list[str]:
        return list(unloadable(self.folders["folder"], self.settings.page))

    def preview(self) -> Preview:
        sizes = self.folders["folder"].sizes
        figures = {
            "First page": f"{self.settings.folder}/{self.settings.page}",
            "Files": f"{len(sizes):,}",
            "Size": f"{sum(sizes.values()) / 1000:,.0f} kB",
        }
        remarks = ["Participants can read every one of these files.", *self.warnings()]
        rows = [(path, f"{size:,}") for path, size in sizes.items()]
        return Preview(figures, remarks, columns=("File", "Bytes"), rows=rows)

    def config(self, trial_seed: int) -> Record:
        settings = self.settings
        return {
            "address": self.folders["folder"].address + quote(settings.page),
            "prompt": settings.prompt,
            "instructions": render_markdown(settings.instructions),
            "values": settings.values,
            "seed": trial_seed % 2**32,
            "canvas": {"width": settings.width, "height": settings.height},
            "phase": self.phases()[0].name,
            "simulated": {
                name: about.model_dump(include=_FOR_THE_PLAYER, exclude_none=True)
                for name, about in settings.measures.items()
            },
        }

    def product(self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int) -> Report:
        finished = state.get("finished") is True
        # Where the participant is the one to finish, only a page that did not run is given up.
        left = self.settings.ended_by == "page" or state.get("stuck") is True
        given_up = left and not finished and not self.ran_out(phase_seconds)
        return report_of(state.get("measures"), self.settings.measures, given_up=given_up)

    @classmethod
    def effect_is_delay(cls, config: Record) -> bool:
        return True

    @staticmethod
    async def play(player: Player) -> None:
        await play(player)
