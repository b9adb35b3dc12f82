"""The data folder, and the secret key that is generated in it."""

import os
import secrets
from pathlib import Path

from filelock import FileLock


def data_folder() -> Path:
    home = Path(os.environ.get("STUDYPLATFORM_HOME") or "~/.studyplatform").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    """Return `STUDYPLATFORM_SECRET_KEY`, or else this folder's own key."""
    if key := os.environ.get("STUDYPLATFORM_SECRET_KEY"):
        return key
    path = home / "secret_key"
    if not path.exists():
        with FileLock(home / "secret_key.lock"):
            if not path.exists():
                draft = path.with_suffix(".new")
                draft.touch(mode=0o600)
                draft.write_text(secrets.token_urlsafe(50), encoding="utf-8")
                draft.replace(path)
    return path.read_text(encoding="utf-8").strip()
