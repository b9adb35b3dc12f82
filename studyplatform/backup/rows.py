"""Rows as lines of JSON, the same for SQLite and PostgreSQL.

A line is an array with a value for each column. A JSON column travels as its text, which keeps
SQL's NULL apart from JSON's, and numbers as they were written.
"""

import base64
import json
from collections.abc import Iterable, Iterator
from datetime import timedelta
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import JSONField, Model, TextField
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from studyplatform.backup.schema import stored_fields

# Few, since one row may hold a megabyte.
AT_ONCE = 500
_AS_TEXT = {
    "BinaryField",
    "DateField",
    "DateTimeField",
    "DecimalField",
    "DurationField",
    "TimeField",
    "UUIDField",
}


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def dump_rows(model: type[Model]) -> Iterator[list[str]]:
    """Yield a table's lines in order of their keys, some at a time."""
    columns = [
        Cast(field.attname, TextField()) if isinstance(field, JSONField) else field.attname
        for field in stored_fields(model).values()
    ]
    rows = model._base_manager.order_by("pk").values_list(*columns).iterator(AT_ONCE)
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    while lines := [encode(row) + "\n" for row in islice(rows, AT_ONCE)]:
        yield lines


def load_rows(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """Insert in SQL, since the ORM would stamp today's date on rows that record their making."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    rows = _values(model, columns, lines)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            while some := list(islice(rows, AT_ONCE)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", some)


def _values(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    by_column = stored_fields(model)
    fields = [getattr(by_column[name], "target_field", by_column[name]) for name in columns]
    parsed = [(at, each) for at, each in enumerate(fields) if each.get_internal_type() in _AS_TEXT]
    for line in lines:
        row = json.loads(line)
        for at, field in parsed:
            row[at] = field.get_db_prep_save(field.to_python(row[at]), connection)
        yield row
