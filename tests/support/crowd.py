"""Simulated participants who keep events flowing for as long as faults are to come."""

import asyncio
import random
from collections import Counter
from collections.abc import Callable

from experiments.apparatus.base import Record
from experiments.seeds import derive
from experiments.simulation.player import SimulatedPlayer
from tests.support.site import Site

LONGEST_PAUSE = 0.5
TEXTS = ("plain", 'a "quote", a \\ and a\ttab', "two\nlines", "\\N", "שלום 你好 🙂")


def simulation_pass(site: Site, slug: str) -> str:
    code = "from experiments.participation.enrolment import simulation_pass as p"
    return site.run("shell", "-c", f"{code}; print(p({slug!r}))").stdout.split()[-1]


class Crowd:
    """Each person's trials end in seeded rounds, and their last one after the last round."""

    def __init__(self, seed: int, trials_each: int, rounds: int) -> None:
        self.round = 0
        self.records: dict[int, SimulatedPlayer] = {}
        self.working: set[SimulatedPlayer] = set()
        self.unacknowledged = 0
        self.on_ack: Callable[[], None] = lambda: None
        self._seed, self._trials_each, self._rounds = seed, trials_each, rounds
        self._begun: Counter[str] = Counter()

    def player(
        self, url: str, step: Record, person: random.Random, chance: random.Random, effect: float
    ) -> SimulatedPlayer:
        self._begun[url] += 1
        last_round = self._rounds + 1
        if (position := self._begun[url]) < self._trials_each:
            share = (position - chance.random()) / (self._trials_each - 1)
            last_round = 1 + int(share * self._rounds)
        player = _Lingerer(url, step, person, chance, effect)
        player.crowd, player.last_round = self, last_round
        player.hand = random.Random(derive(self._seed, "hand", chance.getrandbits(32)))
        return player


class _Lingerer(SimulatedPlayer):
    """Having done the task, it sends small batches in real time until its last round."""

    crowd: Crowd
    last_round: int
    hand: random.Random

    async def finish(self) -> None:
        await self.flush()
        self.crowd.working.add(self)
        while self.crowd.round < self.last_round:
            await asyncio.sleep(self.hand.uniform(0, LONGEST_PAUSE))
            for _ in range(self.hand.randint(1, 10)):
                self._fidget()
            self.crowd.unacknowledged += 1
            await self.flush()
            self.crowd.unacknowledged -= 1
            self.crowd.on_ack()
        self.crowd.working.remove(self)
        await super().finish()

    def _fidget(self) -> None:
        self.wait(1)
        data = {"x": self.hand.uniform(0, 1440), "text": self.hand.choice(TEXTS)}
        patch = {"fidgets": {str(self.hand.randrange(9)): data}}
        self.emit("pointer", data, patch if self.hand.random() < 0.1 else None)
