"""A simulated participant, who knows only the question.

With a tray it browses and saves, and `--effect` scales how much it saves. Otherwise it works the
question's words into a query, and `--effect` scales its time.
"""

from contextlib import suppress
from itertools import pairwise

from experiments.apparatus.base import Player, Record
from experiments.apparatus.playing import OutOfTime, spend
from experiments.apparatus.search_playing import edit, look, move, prompt_words, save
from experiments.corpus.faceted.words import words

_START: Record = {"anchors": [], "years": [], "order": "relevance", "page": 0}
_NEGATIONS = {"not", "without", "except", "neither", "nor"}


class _Searcher:
    def __init__(self, player: Player) -> None:
        self.player, self.chance = player, player.chance
        self.tray: bool = player.config["tray"]
        self.phase = "explore" if self.tray else "search"
        deadline = player.phase_ends(self.phase)
        speed = player.person.lognormvariate(0, 0.2) * self.chance.lognormvariate(0, 0.1)
        self.pace = speed * min(1, deadline / 300_000) * (1 if self.tray else player.effect)
        self.care = player.person.uniform(0.75, 0.98)

    async def browse(self) -> None:
        topics = prompt_words(self.player.config)
        keenness = self.player.person.lognormvariate(0, 0.25) * self.chance.lognormvariate(0, 0.1)
        wanted = 6 * keenness * self.player.effect
        moves = self.chance.randint(6, 10)
        for number in range(1, moves + 1):
            await self._move_on(topics)
            saved = self.player.state.get("saved", {})
            fresh = [
                it for it in self.player.state["results"]["rows"] if str(it["id"]) not in saved
            ]
            due = max(0, round(wanted * number / moves) - len(saved))
            for place, row in enumerate(self.chance.sample(fresh, min(len(fresh), due + 1))):
                if self.chance.random() < 0.5:
                    await self._read(row)
                if place < due:
                    self._spend(1500)
                    self.player.emit("save", {"id": row["id"]}, save(self.player, row))

    async def answer(self) -> None:
        """It adds a word at a time, and takes back one that leaves nothing."""
        text = ""
        for operator, word in _clauses(self.player.config):
            if text and self.chance.random() > self.care:
                continue
            head, _, last = text.rpartition(" AND ")
            grouped = f"({last.strip('()')} OR {word})"
            either = f"{head} AND {grouped}" if head else grouped
            tried = (
                word if not text else either if operator == "OR" else f"{text} {operator} {word}"
            )
            await self._type(tried)
            if rows := self.player.state["results"]["rows"]:
                text = tried
                await self._read(self.chance.choice(rows))
            else:
                await self._back()
        self._spend(8000)

    async def _move_on(self, topics: list[str]) -> None:
        state, luck = self.player.state, self.chance.random()
        view, results = state["view"], state["results"]
        kind = self.chance.choice(["concept", "concept", "person"])
        used = {it["id"] for it in view["anchors"] if it["type"] == kind}
        offers = [it for it in results["facets"][kind] if it["id"] not in used]
        if not results["count"] or luck < 0.2:
            first = self.chance.randrange(len(topics))
            await self._type(" ".join(topics[first : first + self.chance.randint(1, 2)]))
        elif luck < 0.35 and state["at"] > 1:
            await self._back()
        elif luck < 0.55 and results["count"] > (view["page"] + 1) * len(results["rows"]):
            await self.show("page", view | {"page": view["page"] + 1})
        elif offers:
            kept = view["anchors"][-2:] if results["count"] > 15 else []
            chosen = {"type": kind, "id": self.chance.choice(offers)["id"]}
            await self.show("pivot", view | {"anchors": [*kept, chosen], "page": 0})

    async def _type(self, text: str) -> None:
        self._spend(4000)
        self.player.emit("type", {}, {"typed": text})
        await self.show("pivot", _START | {"anchors": [{"type": "query", "text": text[:1000]}]})

    async def _back(self) -> None:
        await self.show("back", self.player.state["path"][str(self.player.state["at"] - 1)])

    async def show(self, how: str, view: Record) -> None:
        player = self.player
        found = await player.call("search", view)
        if "problem" in found:
            return player.emit("problem", found["problem"], found)
        anchors = found["view"]["anchors"]
        at = player.state.get("at", -1) + (-1 if how == "back" else 1)
        typed = next((it["text"] for it in anchors if it["type"] == "query"), "")
        patch = found | {
            "at": at,
            "path": {str(at): found["view"]},
            "typed": typed,
            "problem": None,
        }
        if self.tray:
            patch |= move(player, how, anchors, [row["id"] for row in found["results"]["rows"]])
        elif how != "start":
            patch |= edit(player)
        player.emit(how, {"view": found["view"], "count": found["results"]["count"]}, patch)
        return self._spend(7000)

    async def _read(self, row: Record) -> None:
        details = await self.player.call("details", {"id": row["id"]})
        self.player.emit("details", {"id": row["id"]}, look(self.player, details))
        self._spend(6000)

    def _spend(self, milliseconds: float) -> None:
        taken = milliseconds * self.pace * self.chance.lognormvariate(0, 0.3)
        spend(self.player, self.phase, taken)


def _clauses(config: Record) -> list[tuple[str, str]]:
    """The question's telling words, each with the operator that the words before it suggest."""
    telling, clauses, operator = prompt_words(config)[:8], dict[str, str](), "AND"
    for before, word in pairwise(["", *words(config["prompt"])]):
        if before in _NEGATIONS:
            operator = "AND NOT"
        elif before == "or" and operator == "AND":
            operator = "OR"
        if word in telling:
            clauses.setdefault(word, operator)
            operator = "AND" if operator == "OR" else operator
    return [(operator, word) for word, operator in clauses.items()]


async def play(player: Player) -> None:
    searcher = _Searcher(player)
    with suppress(OutOfTime):
        await searcher.show("start", _START)
        await (searcher.browse() if searcher.tray else searcher.answer())
