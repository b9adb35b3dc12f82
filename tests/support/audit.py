"""Whether a site holds what its simulated participants did, and the results that follow."""

import json
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from experiments.simulation.player import SimulatedPlayer
from tests.support.database import count, execute
from tests.support.site import Site

Records = Mapping[int, SimulatedPlayer]

JOBS_SECONDS = 240


def log_faults(site: Site, records: Records) -> Iterator[str]:
    """Compare each client's own record with the log, field by field."""
    logs, arrivals = defaultdict(list), defaultdict(list)
    columns = "trial_id, received_at, stream, seq, t, type, data, patch, folded"
    query = f"SELECT {columns} FROM experiments_event ORDER BY trial_id, stream, seq"
    for trial, received, *head, data, patch, folded in execute(site, query):
        logs[trial].append((*head, json.loads(data), json.loads(patch or "null"), bool(folded)))
        arrivals[trial].append(received)
    for trial in logs.keys() - records.keys():
        yield f"The log has events of trial {trial}, which no client finished."
    for trial, player in records.items():
        own = [
            (player.stream, e["seq"], e["t"], e["type"], e["data"], e.get("patch"), True)
            for e in player.events
        ]
        if pair := next((p for p in zip_longest(own, logs[trial]) if p[0] != p[1]), None):
            yield f"Trial {trial}: the client has {pair[0]}, the log has {pair[1]}."
        if arrivals[trial] != sorted(arrivals[trial]):
            yield f"Trial {trial}: its events were stored out of order."


def result_faults(site: Site, slug: str, records: Records) -> Iterator[str]:
    """Compare what the site's own jobs leave with the clients, and with a fresh analysis."""
    give_up = time.monotonic() + JOBS_SECONDS
    while count(site, "experiments_job WHERE state IN ('queued', 'running')"):
        if time.monotonic() > give_up:
            yield f"Jobs were still unfinished after {JOBS_SECONDS} s."
            return
        time.sleep(0.5)
    for key, error in execute(site, "SELECT key, error FROM experiments_job WHERE state != 'done'"):
        yield f"The job {key} failed: {error}"
    left = _results(site)
    for trial, player in records.items():
        collected = sum(bool(each.get("collected")) for each in player.state["elements"].values())
        if (fluency := left.get(f"trial {trial}", {}).get("fluency")) != collected:
            yield f"Trial {trial}: the client collected {collected}, but fluency is {fluency}."
    for table in ("analysis_measurement", "analysis_analysis"):
        execute(site, f"DELETE FROM {table}")
    site.run("analyze", slug, "--simulated")
    fresh = _results(site)
    for name in sorted(left.keys() | fresh.keys()):
        if left.get(name) != fresh.get(name):
            yield f"The results of {name} differ from those recomputed from the log."


def _results(site: Site) -> dict[str, dict[str, Any]]:
    results = {}
    query = 'SELECT trial_id, product, CAST("values" AS text) FROM analysis_measurement'
    for trial, product, values in execute(site, query):
        results[f"trial {trial}"] = json.loads(values) | {"product": json.loads(product)}
    for version, content in execute(site, "SELECT version_id, content FROM analysis_analysis"):
        results[f"version {version}"] = json.loads(content)
    return results
