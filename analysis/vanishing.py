"""Jobs whose subject may go: a withdrawal erases trials, and a rehearsal the one before it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import QuerySet


@contextmanager
def unless_deleted(subject: QuerySet[Any]) -> Iterator[None]:
    """Work on something that was deleted meanwhile can fail in any way, and none is a fault."""
    try:
        yield
    except Exception:
        if subject.exists():
            raise
