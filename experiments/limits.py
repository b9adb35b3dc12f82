"""Rate limits. They are counted in each web process's memory, so no address is ever stored."""

import threading
import time
from collections import OrderedDict
from collections.abc import Hashable
from typing import TypeVar

MOST_KEYS = 100_000
K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


def remember(recent: OrderedDict[K, V], key: K, value: V) -> None:
    """Set a key, and beyond `MOST_KEYS` forget the one that was set the longest ago."""
    recent.pop(key, None)
    recent[key] = value
    if len(recent) > MOST_KEYS:
        recent.popitem(last=False)


class Allowance:
    """A token bucket for each key: `burst` at once, and `per_second` for ever."""

    def __init__(self, burst: float, per_second: float) -> None:
        self._burst, self._per_second = burst, per_second
        self._buckets: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def spend(self, key: Hashable, cost: float = 1) -> float:
        """Take `cost` and return 0, or take nothing and return the seconds until it is there."""
        with self._lock:
            now = time.monotonic()
            left, then = self._buckets.get(key, (self._burst, now))
            left = min(left + (now - then) * self._per_second, self._burst)
            remember(self._buckets, key, (left - cost if cost <= left else left, now))
        return max(cost - left, 0) / self._per_second
