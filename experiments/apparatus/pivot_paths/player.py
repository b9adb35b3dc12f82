"""A simulated participant, who starts from the question's words and follows what catches the eye.

`--effect` scales how many resources it saves. Its events are those that a browser logs.
"""

from contextlib import suppress
from typing import get_args

from experiments.apparatus.base import Player, Record
from experiments.apparatus.pivot_paths.orderings import Order
from experiments.apparatus.playing import OutOfTime, spend
from experiments.apparatus.search_playing import look, move, prompt_words, save

_LEFT_BEHIND = dict.fromkeys(("details", "hovered", "typed", "suggestions"))
# The shares of single anchors in the paper's deployment (section 5.2).
_TASTES = {"resource": 42, "person": 33, "concept": 25}
_MOST_MOVES = 60


class _Stroller:
    def __init__(self, player: Player) -> None:
        self.player, self.chance = player, player.chance
        self.words = prompt_words(player.config)
        self.path: list[Record] = []
        self.order = player.config["order"]
        keenness = player.person.lognormvariate(0, 0.25) * self.chance.lognormvariate(0, 0.15)
        self.wanted = round(6 * keenness * player.effect)
        self.pace = player.person.lognormvariate(0, 0.2) * player.phase_ends("explore") / 300_000
        self.least_moves = self.chance.randint(4, 9)

    async def stroll(self) -> None:
        for moves in range(_MOST_MOVES):
            if moves >= self.least_moves and len(self.player.state.get("saved", ())) >= self.wanted:
                return
            await (self._move_on() if self.path else self._search())
            if self.path:
                await self._read()

    def _spend(self, seconds: float) -> None:
        taken = 1000 * seconds * self.pace * self.chance.lognormvariate(0, 0.3)
        spend(self.player, "explore", taken)

    async def _search(self) -> None:
        text = self.chance.choice(self.words)
        self._spend(4)
        self.player.emit("type", {"text": text}, {"typed": text})
        found = await self.player.call("suggest", {"text": text})
        self.player.emit("suggest", {"text": text, "by": "system"}, {"suggestions": found})
        groups = {"concept": "concepts", "person": "people", "resource": "resources"}
        choices = [it | {"type": type} for type, name in groups.items() for it in found[name]]
        if choices := choices or self.player.config["starting_points"]:
            self._spend(2)
            await self._go("pivot", [self.chance.choice(choices[:3])])

    async def _move_on(self) -> None:
        scene, whim = self.path[-1], self.chance.random()
        anchors = scene["anchors"]
        shown = [it | {"type": "resource"} for it in _resources(scene)] + scene["facets"]
        if whim < 0.08 or not shown:
            await self._search()
        elif whim < 0.22 and len(self.path) > 1:
            self.path.pop()
            self._show("back", self.path[-1])
        elif whim < 0.3:
            self.order = self.chance.choice([it for it in get_args(Order) if it != self.order])
            await self._go("order", anchors)
        else:
            (type,) = self.chance.choices([*_TASTES], [*_TASTES.values()])
            alike = [it for it in shown if it["type"] == type] or shown
            (next,) = self.chance.choices(alike, [len(it.get("links", ())) + 1 for it in alike])
            key = f"{next['type']}:{next['id']}"
            self.player.emit("hover", {"key": key}, {"hovered": key})
            self._spend(1.5)
            compares = whim > 0.8 and "resource" not in (next["type"], anchors[-1]["type"])
            await self._go("pivot", [anchors[-1], next] if compares else [next])

    async def _go(self, how: str, anchors: list[Record]) -> None:
        place = {
            "anchors": _named(anchors),
            "order": self.order,
            "seed": self.player.config["seed"],
        }
        scene = await self.player.call("scene", place)
        self.path[len(self.path) - (how == "order") :] = [scene]
        self._show(how, scene)

    def _show(self, how: str, scene: Record) -> None:
        anchors, at, self.order = _named(scene["anchors"]), len(self.path), scene["order"]
        seen = [it["id"] for it in anchors if it["type"] == "resource"]
        seen += [it["id"] for it in _resources(scene)]
        patch = move(self.player, how, anchors, seen) | _LEFT_BEHIND | {"scene": scene, "at": at}
        if how == "pivot":
            patch["last"] = at
        self.player.emit(how, {"anchors": anchors, "order": self.order}, patch)

    async def _read(self) -> None:
        """Glance over the titles, open one or two of the most promising, and perhaps save them."""
        self._spend(6)

        def promise(row: Record) -> float:
            return sum(word in row["title"].lower() for word in self.words) + self.chance.random()

        unread = [
            row
            for row in _resources(self.path[-1])
            if str(row["id"]) not in self.player.state.get("opened", ())
        ]
        for row in sorted(unread, key=promise, reverse=True)[: self.chance.randint(0, 2)]:
            details = await self.player.call("details", {"id": row["id"]})
            self.player.emit("details", {"id": row["id"]}, look(self.player, details))
            self._spend(5)
            if len(self.player.state.get("saved", ())) < self.wanted and self.chance.random() < 0.8:
                self.player.emit("save", {"id": row["id"]}, save(self.player, row))
            self.player.emit("close_details", {}, {"details": None})


def _resources(scene: Record) -> list[Record]:
    return [resource for group in scene["groups"] for resource in group["resources"]]


def _named(anchors: list[Record]) -> list[Record]:
    return [{"type": anchor["type"], "id": anchor["id"]} for anchor in anchors]


async def play(player: Player) -> None:
    with suppress(OutOfTime):
        await _Stroller(player).stroll()
