"""How a task draws on the products of earlier ones. `experiments.pools` carries it out."""

import random
from base64 import b32encode
from dataclasses import dataclass
from itertools import permutations
from typing import Any, Literal, NamedTuple, Self

from pydantic import BaseModel, Field, StrictInt, model_validator

from experiments.seeds import derive

# Consonants spell no word.
_INITIALS = ["".join(pair) for pair in permutations("BCDFGHJKLMNPRSTVWZ", 2)]


class PoolSettings(BaseModel):
    """An apparatus whose settings also derive from this is given a pool."""

    pool: Literal["frozen", "live"] | None = Field(
        None,
        description="`frozen`: everyone gets what there was when the first person began the task. "
        "`live`: each gets what there is when they reach it, earlier work in this task included.",
    )
    pool_from: tuple[str, ...] = Field((), description="The earlier tasks that fill the pool.")
    pool_people: StrictInt = Field(
        0, ge=0, description="People wait at this task until so many have added to the pool."
    )
    pool_versions: Literal["this", "all"] = Field(
        "this", description="With `all`, the study's other versions fill the pool too."
    )

    @model_validator(mode="after")
    def _pool_is_whole(self) -> Self:
        if self.pool == "frozen" and not self.pool_from:
            raise ValueError("a frozen pool needs `pool_from`, a list of earlier tasks")
        if self.pool is None and (self.pool_from or self.pool_people):
            raise ValueError("say which pool it is: add `pool: frozen` or `pool: live`")
        if self.pool_people and not self.pool_from:
            raise ValueError("with `pool_people` and no `pool_from`, nobody could ever begin")
        return self

    def pool_sources(self, task: str) -> list[str]:
        """The tasks whose trials fill the pool of `task`."""
        return sorted({*self.pool_from, *([task] if self.pool == "live" else [])})


class Piece(NamedTuple):
    """One thing that a trial gave. `began` is that trial's start, in milliseconds since 1970."""

    id: str
    author: str
    began: float
    content: dict[str, Any]


@dataclass(frozen=True)
class Pool:
    """A trial's snapshot, less what has been withdrawn since. `you` is its taker's pseudonym.

    A state, an event or a product may hold a piece's id, and nothing else of it.
    """

    pieces: tuple[Piece, ...] = ()
    you: str = ""
    taken_at: float = 0
    withheld: bool = False
    """The pieces are left out, because this goes into a file that is kept."""


def source_of(trial_seed: int) -> str:
    """A piece's id is this, a dot and its key. It tells nothing of the participant."""
    return b32encode(derive(trial_seed, "source").to_bytes(8, "big")[-5:]).decode().lower()


def pseudonym(seed: int, number: int) -> str:
    """Two letters, unlike those of any other `number`, and a count once they have run out."""
    rounds, place = divmod(number - 1, len(_INITIALS))
    initials = random.Random(derive(seed, "pseudonyms")).sample(_INITIALS, len(_INITIALS))
    return initials[place] + (str(rounds + 1) if rounds else "")
