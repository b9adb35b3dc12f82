"""How many simulated participants play at once, and in what order."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

Adjourn = Callable[[], Awaitable[None]]


class Room:
    """Sessions are days apart, so everyone ends one before anyone begins the next.

    A later session that draws on an earlier one's products then finds them all.
    """

    def __init__(self, people: int, at_once: int) -> None:
        self._seats = asyncio.Semaphore(at_once)
        self._remaining = self._in_session = people
        self._over = asyncio.Event()

    @asynccontextmanager
    async def seat(self) -> AsyncIterator[Adjourn]:
        """Yields what to await between sessions."""
        await self._seats.acquire()
        try:
            yield self._adjourn
        finally:
            self._remaining -= 1
            self._leave()

    async def _adjourn(self) -> None:
        over = self._over
        self._leave()
        await over.wait()
        await self._seats.acquire()

    def _leave(self) -> None:
        self._seats.release()
        self._in_session -= 1
        if self._in_session == 0:
            self._over.set()
            self._over, self._in_session = asyncio.Event(), self._remaining
