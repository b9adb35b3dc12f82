"""What all commands share: a ready database, progress on standard error, and plain errors."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from experiments.errors import InputError
from experiments.jobs.queue import JobFailedError

_DJANGO_OPTIONS = {"--version", "--verbosity", "--settings", "--pythonpath", "--traceback"}


class Command(BaseCommand):
    """Subclasses write `handle`, and raise `InputError` for a user's mistake."""

    needs_database = True
    requires_system_checks = []
    suppressed_base_arguments = _DJANGO_OPTIONS | {"--no-color", "--force-color"}

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_database:
                prepare_database()
            return super().execute(*args, **options)
        except (InputError, JobFailedError) as error:
            raise CommandError(str(error)) from error
        except OperationalError as error:
            raise CommandError(f"The database does not answer: {error}") from error

    def note(self, message: str) -> None:
        """Tell the user something that is not the result."""
        self.stderr.write(message, style_func=str)

    @contextmanager
    def progress(self, label: str) -> Iterator[Callable[[int, int], None]]:
        """Show a bar on a terminal. Yields a function that takes how many are done, of how many."""
        if not sys.stderr.isatty():
            self.note(f"{label}...")
            yield lambda done, total: None
            return

        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(escape(label), total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)


def prepare_database() -> None:
    """Create or migrate the embedded database, and fill an empty PostgreSQL one.

    Others may be running on a PostgreSQL database that is in use, so migrating it is left to its
    administrator.
    """
    with FileLock(settings.DATA_FOLDER / "migrate.lock"):
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
        if connection.vendor != "sqlite" and executor.loader.applied_migrations:
            raise InputError(
                "The database is from an earlier release. Back it up, then run "
                "`studyplatform migrate`."
            )
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
