"""A simulated participant, who makes a criterion of each word of the question, and sometimes slips.

It reads "or" before a word as an alternative, and drops what follows "not" or "without".
"""

from contextlib import suppress

from experiments.apparatus.base import Player, Record
from experiments.apparatus.info_crystal.tree import Criterion
from experiments.apparatus.playing import OutOfTime, spend
from experiments.apparatus.search_playing import edit, look, prompt_words
from experiments.corpus.faceted.words import words

# At its usual pace it needs this share of the limit, so that few time out.
_SHARE_OF_LIMIT = 0.35
_USUAL_MS = 78_000


class _Searcher:
    def __init__(self, player: Player) -> None:
        self.player, self.chance = player, player.chance
        usual = min(_USUAL_MS, _SHARE_OF_LIMIT * player.phase_ends("search"))
        speed = player.person.lognormvariate(0, 0.2) * self.chance.lognormvariate(0, 0.1)
        self.budget = usual * speed * player.effect
        self.care = player.person.uniform(0.7, 0.97)

    @property
    def crystal(self) -> Record:
        crystal: Record = self.player.state["nodes"]["c1"]
        return crystal

    async def search(self) -> None:
        config = self.player.config
        start = {"nodes": config["nodes"], "place": {"top": "c1", "open": "c1"}}
        self.player.emit("begin", {"by": "system"}, start)
        if not self.crystal["inputs"]:
            wanted = prompt_words(config)[: config["most_inputs"]]
            for word in wanted:
                self._spend(0.4 / len(wanted))
                await self._add(word)
        steps = self._plan()
        for place, op in steps:
            self._spend(0.35 / len(steps))
            await self._combine(place, op)
        if self.chance.random() > self.care:
            await self._toggle(self.chance.randrange(1, 1 << len(self.crystal["inputs"])))
        self._spend(0.1)
        if rows := self.player.state["found"]["rows"]:
            id = self.chance.choice(rows)["id"]
            details = await self.player.call("details", {"id": id})
            self.player.emit("details", {"id": id}, look(self.player, details))
        self._spend(0.15)
        self.player.emit("end", {"by": "system"}, {"details": None})

    def _plan(self) -> list[tuple[int, str]]:
        """Each input with its operator, the alternatives first."""
        said = words(self.player.config["prompt"])
        steps = []
        for place, id in enumerate(self.crystal["inputs"]):
            text = self.player.state["nodes"][id]["text"]
            before = said[: said.index(text)] if text in said else []
            if place and {"not", "without"} & set(before):
                steps.append((place, "not"))
            else:
                steps.append((place, "or" if not place or before[-1:] == ["or"] else "and"))
        kept = [step for step in steps[1:] if self.chance.random() < self.care]
        return [steps[0], *sorted(kept, key=lambda step: step[1] != "or")]

    async def _add(self, text: str) -> None:
        inputs = self.crystal["inputs"]
        id, criterion = f"t{len(inputs) + 1}", Criterion(text=text).model_dump(exclude_none=True)
        crystal = {"inputs": [*inputs, id], "weights": [1] * (len(inputs) + 1)}
        data = {key: criterion[key] for key in ("text", "field", "match")}
        await self._change("add_criterion", data, {id: criterion, "c1": crystal})

    async def _combine(self, place: int, op: str) -> None:
        inputs, before = self.crystal["inputs"], set(self.crystal["selected"])
        holding = {icon for icon in range(1 << len(inputs)) if icon >> place & 1}
        after = {"or": before | holding, "and": before & holding, "not": before - holding}[op]
        data = {"input": inputs[place], "op": op}
        await self._change("select_criterion", data, {"c1": {"selected": sorted(after)}})

    async def _toggle(self, icon: int) -> None:
        after = set(self.crystal["selected"]) ^ {icon}
        data = {"icon": icon, "selected": icon in after}
        await self._change("select_icon", data, {"c1": {"selected": sorted(after)}})

    async def _change(self, type: str, data: Record, nodes: Record) -> None:
        self.player.emit(type, {"crystal": "c1", **data}, {"nodes": nodes} | edit(self.player))
        asked = {"nodes": self.player.state["nodes"], "top": "c1", "open": "c1", "page": 0}
        found = await self.player.call("evaluate", asked)
        self.player.emit("found", {"by": "system"}, {"found": found | {"asked": asked}})

    def _spend(self, share: float) -> None:
        spend(self.player, "search", self.budget * share * self.chance.lognormvariate(0, 0.2))


async def play(player: Player) -> None:
    with suppress(OutOfTime):
        await _Searcher(player).search()
