"""All randomness derives from the study's seed."""

import hashlib
import json


def derive(seed: int, *purpose: str | int) -> int:
    """Return a 63-bit seed for one purpose, the same in every process and on every machine."""
    digest = hashlib.sha256(json.dumps([seed, *purpose]).encode()).digest()
    return int.from_bytes(digest[:8], "big") >> 1
