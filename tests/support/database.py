"""SQL on a site's database, behind its back."""

import sqlite3
from contextlib import closing
from typing import Any

import psycopg

from tests.support.site import Site


def execute(site: Site, sql: str) -> list[tuple[Any, ...]]:
    """Run and commit one statement, and return its rows if it has any."""
    if site.stack == "full":
        with psycopg.connect(site.env["DATABASE_URL"]) as postgres:
            cursor = postgres.execute(sql)
            return cursor.fetchall() if cursor.description else []
    path = site.home / "studyplatform.sqlite3"
    with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as sqlite:
        return sqlite.execute(sql).fetchall()


def count(site: Site, rows: str) -> int:
    """`rows` is a table, with any condition."""
    return int(execute(site, f"SELECT count(*) FROM {rows}")[0][0])
