"""A simulated participant. `--effect` scales how many insights and hypotheses they make."""

import random
from collections import defaultdict
from contextlib import suppress

from experiments.apparatus.base import Player, Record
from experiments.apparatus.insights.noticing import Noticer
from experiments.apparatus.insights.templates import HYPOTHESIS
from experiments.apparatus.playing import OutOfTime, spend

_USUAL_INSIGHTS = 11
_USUAL_HYPOTHESES = 3
_TAGS = ("notable", "expected", "follow up")
_ATTEMPTS = 12


class _Analyst:
    def __init__(self, player: Player, phase: str) -> None:
        self.player, self.config, self.chance = player, player.config, player.chance
        self.phase, self.limit = phase, player.phase_ends(phase)
        self.zeal = player.person.lognormvariate(0, 0.2) * player.effect
        self.interests = player.person.random()
        self.noticers = [Noticer(table, self.chance) for table in self.config["tables"]]
        self.pause = 0.0

    def explore(self) -> None:
        count = self._count(_USUAL_INSIGHTS)
        self._plan(count)
        for _ in range(count):
            self._annotate()

    def review(self) -> None:
        pool = self.config["pool"]
        self.player.emit("show", {"by": "system"}, {"pool": [it["id"] for it in pool]})
        about: defaultdict[str, list[str]] = defaultdict(list)
        for it in pool:
            for dimension in it.get("dimensions", ()):
                about[dimension].append(it["id"])
        topics = self.chance.sample(list(about), min(self._count(_USUAL_HYPOTHESES), len(about)))
        own = self.chance.randint(1, 3)
        self._plan(4 * len(topics) + own)
        for topic in topics:
            self._study(topic, about[topic])
        self._visit("data")
        for _ in range(own):
            self._annotate()
        self._visit(self.config["views"][0])

    def _count(self, usual: int) -> int:
        return min(max(1, round(usual * self.zeal * self.chance.lognormvariate(0, 0.15))), 200)

    def _plan(self, steps: int) -> None:
        self.pause = self.limit * self.chance.uniform(0.45, 0.7) / steps

    def _spend(self) -> None:
        spend(self.player, self.phase, self.pause * self.chance.uniform(0.6, 1.4))

    def _visit(self, view: str) -> None:
        number = str(len(self.player.state.get("visits", {})) + 1)
        visit = {number: {"view": view, "t": self.player.now}}
        self.player.emit("view", {"view": view}, {"view": view, "visits": visit})

    def _save(self, record: Record) -> None:
        number = self.player.state.get("made", 0) + 1
        id = f"{self.config['source']}.{number}"
        patch = {"made": number, "insights": {id: record | {"t": self.player.now}}}
        self.player.emit("save", {"insight": id, "type": record["type"]}, patch)

    def _annotate(self) -> None:
        for _ in range(_ATTEMPTS):
            noticer = self.chance.choice(self.noticers)
            template = self.chance.choice(self.config["templates"])
            if found := noticer.notice(template, random.Random(self.interests)):
                break
        else:
            return
        (dimensions, rows), table = found, noticer.table
        y = dimensions[1] if len(dimensions) > 1 else None
        shown = {"table": table["name"], "x": dimensions[0], "y": y, "picked": rows}
        self.player.emit("pick", {"how": "box"}, {"data": shown})
        self._spend()
        tags = self.config["tags"] or _TAGS
        # People tend to tag one dimension alike.
        chosen = {random.Random(dimensions[0]).choice(tags)}
        chosen |= {self.chance.choice(tags)} if self.chance.random() < 0.2 else set()
        record = {"type": template["name"], "table": table["name"], "dimensions": dimensions}
        self._save(
            record | {"items": [table["items"][row] for row in rows], "tags": sorted(chosen)}
        )

    def _study(self, topic: str, ids: list[str]) -> None:
        full = "clusters" in self.config["views"]
        self._visit(self.config["views"][0])
        if full:
            weights = {"dimension": 1, self.chance.choice(["item", "tag", "author"]): 0.5}
            cleared = dict.fromkeys(self.player.state.get("weights", {}))
            self.player.emit("weigh", weights, {"weights": cleared | weights})
        self._spend()
        if full:
            self._visit(self.chance.choice(["cloud", "table"]))
        self.player.emit("select", {"how": "keyword"}, {"selected": ids})
        self._spend()
        if full and self.chance.random() < 0.8:
            self._group(ids)
        self._spend()
        evidence = self.chance.sample(ids, min(len(ids), self.chance.randint(2, 8)))
        self.player.emit("select", {"how": "click"}, {"selected": evidence})
        self._spend()
        view = {"view": self.config["views"][0], "weights": self.player.state.get("weights", {})}
        name = f"{topic[:150]} sets items apart (simulated)"
        self._save({"type": HYPOTHESIS, "hypothesis": name, "evidence": evidence, "view": view})

    def _group(self, ids: list[str]) -> None:
        number = len(self.player.state.get("groups", {})) + 1
        group, earlier = f"g{number}", f"g{number - 1}"
        self.player.emit("group", {"group": group}, {"groups": {group: {"ids": ids}}})
        if number > 1:
            self._visit("regions")
            columns = {"a": earlier, "b": group}
            patch = {"regions": columns, "compared": {f"{earlier}+{group}": True}}
            self.player.emit("compare", columns, patch)


def play(player: Player, phase: str) -> None:
    analyst = _Analyst(player, phase)
    with suppress(OutOfTime):
        analyst.review() if phase == "review" else analyst.explore()
