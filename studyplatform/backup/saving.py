"""Making a backup. It only reads, so it neither holds up a study nor migrates an old database."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import Model
from django.utils import timezone

from experiments.errors import InputError
from studyplatform.backup import schema
from studyplatform.backup.archive import (
    CHUNK,
    FILES,
    Manifest,
    Table,
    Writer,
    table_member,
    write_archive,
)
from studyplatform.backup.rows import dump_rows

Progress = Callable[[int, int], None]


def back_up(path: Path, progress: Progress) -> Manifest:
    with write_archive(path) as writer:
        with _snapshot():
            made_at, migrations = timezone.now(), _migrations()
            tables = _add_tables(writer, schema.models_at(migrations), progress)
        # A file is stored before any row names it, so those that the rows need are all there.
        for name in _stored_files():
            with suppress(FileNotFoundError), default_storage.open(name) as file:
                writer.add(FILES + name, file.chunks(CHUNK))
        manifest = Manifest(
            release=version("studyplatform"),
            made_at=made_at,
            migrations=migrations,
            tables=tables,
            sha256=writer.sha256,
        )
        writer.finish(manifest)
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    """Let all queries see the database as the first one does, while others go on writing."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
        else:
            # `atomic` would take the write lock, and participants would wait for it.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()


def _migrations() -> list[schema.Migration]:
    if not (migrations := schema.applied_migrations()):
        place = settings.DATA_FOLDER if connection.vendor == "sqlite" else "this database"
        raise InputError(
            f"There is no site in {place} to back up. "
            "Set STUDYPLATFORM_HOME and DATABASE_URL as they are for the server."
        )
    if unknown := schema.unknown_migration(migrations):
        raise InputError(
            f"The database is from a newer release (it has the migration {unknown}). "
            "Back it up with that release."
        )
    return migrations


def _add_tables(
    writer: Writer, models: dict[str, type[Model]], progress: Progress
) -> dict[str, Table]:
    tables = {
        label: Table(columns=list(schema.stored_fields(model)), rows=model._base_manager.count())
        for label, model in models.items()
        if label not in schema.PASSING
    }
    done, total = 0, sum(table.rows for table in tables.values())

    def chunks(model: type[Model]) -> Iterator[bytes]:
        nonlocal done
        for lines in dump_rows(model):
            yield "".join(lines).encode()
            done += len(lines)
            progress(done, total)

    for label in tables:
        writer.add(table_member(label), chunks(models[label]))
    return tables


def _stored_files(folder: str = "") -> Iterator[str]:
    if folder in schema.PASSING_FOLDERS:
        return
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in sorted(files))
    for name in sorted(folders):
        yield from _stored_files(f"{folder}{name}/")
