"""Filling an empty site: build the tables as they were, load them, then migrate to today."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from filelock import FileLock

from experiments.errors import InputError
from studyplatform.backup import schema
from studyplatform.backup.archive import (
    FILES,
    Manifest,
    checksum,
    damaged,
    open_archive,
    table_member,
    too_new,
)
from studyplatform.backup.rows import AT_ONCE, load_rows
from studyplatform.backup.saving import Progress

Models = dict[str, type[Model]]


def check(path: Path) -> Manifest:
    """Say whether this release could restore a backup, without a look at the database."""
    with open_archive(path) as (_, manifest):
        _models_for(path, manifest)
        return manifest


def restore(path: Path, progress: Progress) -> Manifest:
    """The database gets all of the backup or stays as it was."""
    with open_archive(path) as (archive, manifest), FileLock(settings.DATA_FOLDER / "migrate.lock"):
        models = _models_for(path, manifest)
        present = _present_models()
        _require_empty(present)
        with _one_transaction():
            _drop_tables(present)
            _build_tables(manifest.migrations, models)
            _load_tables(path, archive, manifest, models, progress)
            _load_files(archive, manifest)
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    return manifest


def _models_for(path: Path, manifest: Manifest) -> Models:
    if unknown := schema.unknown_migration(manifest.migrations):
        raise too_new(path, manifest.release, f"it needs the migration {unknown}")
    models = schema.models_at(manifest.migrations)
    expected = {label: set(schema.stored_fields(model)) for label, model in models.items()}
    found = {label: set(table.columns) for label, table in manifest.tables.items()}
    for label in sorted({*expected, *found} - schema.PASSING):
        if expected.get(label) != found.get(label):
            raise InputError(
                f"{path}: the table {label} is not as this release's migrations describe it. "
                f"Restore it with the very code that made it ({manifest.release})."
            )
    return models


def _present_models() -> Models:
    migrations = schema.applied_migrations()
    if unknown := schema.unknown_migration(migrations):
        raise InputError(
            f"This site's database is from a newer release (it has the migration {unknown}). "
            "Restore into a new STUDYPLATFORM_HOME, or an empty database."
        )
    return schema.models_at(migrations)


def _require_empty(models: Models) -> None:
    if any(models[label]._base_manager.exists() for label in models.keys() - schema.AUTOMATIC):
        fix = "Set STUDYPLATFORM_HOME to a new folder"
        if connection.vendor != "sqlite":
            fix = "Set DATABASE_URL to an empty database"
        raise InputError(
            "This site already has data, and restore never replaces any. "
            f"{fix}, and restore before you make a login."
        )


@contextmanager
def _one_transaction() -> Iterator[None]:
    # SQLite changes tables only with its foreign keys off, and they switch only outside one.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _drop_tables(models: Models) -> None:
    """An empty site may have been migrated beyond the backup, so its tables must go."""
    names = [connection.ops.quote_name(model._meta.db_table) for model in models.values()]
    with connection.cursor() as cursor:
        if names and connection.vendor == "postgresql":
            cursor.execute(f"LOCK TABLE {', '.join(names)}")
        # Again, now that nobody else can write.
        _require_empty(models)
        for name in names:
            cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": name})
    recorder = MigrationRecorder(connection)
    if recorder.has_table():
        recorder.flush()


def _build_tables(migrations: list[schema.Migration], models: Models) -> None:
    def settle(stage: str, *details: object) -> None:
        """Do what a migration's own commit would: check its rows, and defer the next checks."""
        if stage == "apply_success":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    graph = executor.loader.graph
    # Named as a target, a migration that another one needs would be planned backwards.
    needed = {parent.key for each in migrations for parent in graph.node_map[each].parents}
    executor.migrate([each for each in migrations if each not in needed])
    # The backup has its own copy of any rows that migrations add.
    for model in models.values():
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")


def _load_tables(
    path: Path, archive: ZipFile, manifest: Manifest, models: Models, progress: Progress
) -> None:
    done, total = 0, sum(table.rows for table in manifest.tables.values())

    def lines(label: str) -> Iterator[bytes]:
        nonlocal done
        with archive.open(table_member(label)) as member:
            for line in member:
                yield line
                done += 1
                if done % AT_ONCE == 0:
                    progress(done, total)

    for label, table in manifest.tables.items():
        try:
            load_rows(models[label], table.columns, lines(label))
        except (DataError, IntegrityError) as error:
            raise InputError(
                f"{path}: this database refuses a row of {table_member(label)}: {error}\n"
                "Nothing was restored. Restore it into the kind of database that it came from."
            ) from None
        if models[label]._base_manager.count() != table.rows:
            raise damaged(path, f"{table_member(label)} should have {table.rows} rows")
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise damaged(path, f"a row names another that is missing ({error})") from None
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _load_files(archive: ZipFile, manifest: Manifest) -> None:
    for name in manifest.files:
        # It is there already when a site moves to PostgreSQL and keeps its folder.
        if default_storage.exists(name):
            with default_storage.open(name) as file:
                if checksum(file) == manifest.sha256[FILES + name]:
                    continue
            default_storage.delete(name)
        with archive.open(FILES + name) as member:
            default_storage.save(name, File(member))
