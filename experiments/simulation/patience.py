"""How long a simulated participant keeps trying."""

import asyncio
import random
import time

from experiments.errors import InputError

GIVE_UP_SECONDS = 60


class SimulationError(InputError):
    """The server refused a simulated participant, or stayed away."""


class Patience:
    """The attempts at one request."""

    def __init__(self) -> None:
        self._failures = 0
        self._give_up = time.monotonic() + GIVE_UP_SECONDS

    async def wait(self, cause: object) -> None:
        if time.monotonic() > self._give_up:
            raise SimulationError(f"The server did not answer for {GIVE_UP_SECONDS} s: {cause!r}")
        self._failures += 1
        await asyncio.sleep(min(0.1 * 2**self._failures, 2) * random.uniform(0.5, 1))
