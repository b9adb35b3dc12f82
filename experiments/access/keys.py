"""Secrets that are shown once and kept as hashes."""

import hashlib
import secrets


def new_key() -> str:
    """Of the length that the logs redact."""
    return secrets.token_urlsafe(24)


def digest(key: str) -> str:
    """A key has 192 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
