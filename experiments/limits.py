"""Rate limits. They are counted in each web process's memory, so no address is ever stored."""

import threading
import time
from collections import OrderedDict
from collections.abc import Hashable

MOST_KEYS = 100_000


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
            left, then = self._buckets.pop(key, (self._burst, now))
            left = min(left + (now - then) * self._per_second, self._burst)
            self._buckets[key] = left - cost if cost <= left else left, now
            if len(self._buckets) > MOST_KEYS:
                self._buckets.popitem(last=False)
        return max(cost - left, 0) / self._per_second
