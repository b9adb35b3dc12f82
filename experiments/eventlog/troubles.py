"""A `trouble` event flags its trial as it is stored, so the monitor shows it while that runs."""

from collections.abc import Iterable, Iterator

import orjson

from experiments.eventlog.messages import Entry

TROUBLES = ("error", "blocked", "hung", "unloaded", "flood", "refused")
LONGEST_REASON = 400


def trouble_flags(entries: Iterable[Entry]) -> Iterator[tuple[str, str]]:
    """Each flag with its reason. The names are fixed, so none can pass for one of the server's."""
    for entry in entries:
        data = orjson.loads(entry.data) if entry.type == "trouble" else None
        if isinstance(data, dict) and data.get("name") in TROUBLES:
            yield f"page_{data['name']}", str(data.get("reason"))[:LONGEST_REASON]
