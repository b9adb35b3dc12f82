"""Run inside a site: `write` before the app's second migration, `verify` after it."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from uuid import UUID

from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import JSONField, Value

WORDS = '中文 שלום 😀 "quoted"\n\t\\N\r\u2028=1+1 007'
TAG = UUID(int=7)
VALUES = {
    "made": datetime(2020, 2, 29, 23, 59, 59, 999_999, UTC),
    "day": date(2021, 1, 2),
    "length": timedelta(days=-1, microseconds=1),
    "pay": Decimal("12.10"),
    "share": 0.1 + 0.2,
    "blob": bytes(range(256)),
    "facts": {"big": 2**70, "text": WORDS, "list": [1.5, None, True]},
}


def _model(name, migration):
    state = MigrationLoader(connection).project_state(("later", migration))
    return state.apps.get_model("later", name)


def write():
    call_command("migrate", "later", "0001", verbosity=0)
    notes = _model("Note", "0001_initial").objects
    notes.create(id=40, words=WORDS).tags.create(id=TAG)
    notes.update(**VALUES)
    notes.create(id=41, words="SQL's null", share=float("inf"))
    notes.create(id=42, words="JSON's null", facts=Value(None, JSONField()), blob=b"")


def spoil():
    """SQLite takes a text that is too long for its column, and PostgreSQL does not."""
    _model("Note", "0001_initial").objects.create(words="x" * 61)


def verify():
    notes = _model("Note", "0002_shout").objects
    first, second, third = notes.order_by("pk")
    assert first.text == WORDS + "!"
    assert {name: getattr(first, name) for name in VALUES} == VALUES
    assert [tag.pk for tag in first.tags.all()] == [TAG]
    assert (second.share, second.blob, third.blob) == (float("inf"), None, b"")
    assert list(notes.filter(facts__isnull=True)) == [second]
    assert notes.create(text="new").pk == 43
    notes.filter(pk=43).delete()
