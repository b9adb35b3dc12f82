"""A simulated participant, who groups documents by the words that they share.

Positions play no part in what it decides or how long it takes, so it has no effect of display
but the one that `--effect` gives it.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from experiments.apparatus.base import Player, Record
from experiments.apparatus.playing import OutOfTime, spend
from experiments.corpus.terms import keywords, language_of

_COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#8c510a")
# At its usual pace it needs no more than this share of the limit, so that few time out.
_SHARE_OF_LIMIT = 0.4


@dataclass
class _Pile:
    id: str
    stems: Counter[str] = field(default_factory=Counter)


class _Sorter:
    def __init__(self, player: Player) -> None:
        self.player, self.chance = player, player.chance
        # By id, which follows the sample and not the positions.
        self.dots: list[Record] = sorted(player.config["dots"], key=lambda dot: dot["id"])
        self.language = language_of(dot["text"] for dot in self.dots)
        self.piles: list[_Pile] = []
        usual = sum(map(_effort, self.dots))
        hurry = min(1, _SHARE_OF_LIMIT * player.phase_ends("sort") / usual)
        speed = player.person.lognormvariate(0, 0.2) * self.chance.lognormvariate(0, 0.1)
        self.pace = hurry * speed * player.effect
        liked = player.person.gauss(1, 0.2) * len(self.dots) ** 0.5 + self.chance.gauss(0, 0.7)
        self.most = max(2, round(liked))
        self.care = player.person.uniform(0.75, 0.98)

    def sort(self) -> None:
        if "display" not in self.player.state:
            display = {dot["id"]: {"x": dot["x"], "y": dot["y"]} for dot in self.dots}
            self.player.emit("show", {"by": "system"}, {"display": display})
        for dot in self.chance.sample(self.dots, len(self.dots)):
            id, words = dot["id"], keywords(dot["text"], self.language)
            self._spend(0.15 * _effort(dot))
            self.player.emit("hover", {"dot": id})
            self.player.emit("select", {"dots": [id], "how": "click"}, {"selected": [id]})
            self.player.emit("read", {"dots": [id]}, {"read": {id: True}})
            self._spend(0.85 * _effort(dot))
            pile = self._choose(words)
            pile.stems.update(words.keys())
            self.player.emit(
                "assign", {"dots": [id], "category": pile.id}, {"assigned": {id: pile.id}}
            )

    def _spend(self, milliseconds: float) -> None:
        spend(self.player, "sort", milliseconds * self.pace * self.chance.lognormvariate(0, 0.3))

    def _choose(self, words: dict[str, str]) -> _Pile:
        def fit(pile: _Pile) -> float:
            return float(sum(pile.stems[stem] for stem in words) / (1 + pile.stems.total()) ** 0.5)

        best = max(self.piles, key=fit, default=None)
        if best and fit(best) and self.chance.random() < self.care:
            return best
        if len(self.piles) < self.most:
            return self._make(max(words.values(), key=len, default="other"))
        return self.chance.choice(self.piles)

    def _make(self, name: str) -> _Pile:
        order = len(self.piles) + 1
        self.piles.append(pile := _Pile(f"k{order}"))
        record = {"name": "", "color": _COLORS[(order - 1) % len(_COLORS)], "order": order}
        self.player.emit("make_category", {"category": pile.id}, {"categories": {pile.id: record}})
        named = {pile.id: {"name": name[:60].capitalize()}}
        self.player.emit("rename", {"category": pile.id}, {"categories": named})
        return pile


def _effort(dot: Record) -> float:
    """Milliseconds to find, read and place a document."""
    return 5000 + 50 * len(dot["text"])


def play(player: Player) -> None:
    with suppress(OutOfTime):
        _Sorter(player).sort()
