"""Tables as their migrations describe them, which may be not as today's models do."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Field, Model

Migration = tuple[str, str]

# Left out. A session's key would let a backup's reader log in, and the rest can be made again.
PASSING = {"analysis.export", "sessions.session", "studyplatform.heartbeat"}
# Failed logins count for minutes only.
PASSING |= {"axes.accessattempt", "axes.accessattemptexpiration"}
PASSING_FOLDERS = {"exports/", "reports/"}
# What a site holds before anybody has used it.
AUTOMATIC = PASSING | {"auth.permission", "contenttypes.contenttype"}


def applied_migrations() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown_migration(migrations: Iterable[Migration]) -> str | None:
    """Name one of these migrations that this release does not have."""
    known = MigrationLoader(None).graph.nodes
    return next((".".join(each) for each in migrations if each not in known), None)


def models_at(migrations: list[Migration]) -> dict[str, type[Model]]:
    """Return each model that has a table after these migrations, by its label."""
    state = MigrationLoader(None).project_state(migrations)
    models = state.apps.get_models(include_auto_created=True)
    with_tables = [model for model in models if model._meta.managed and not model._meta.proxy]
    return dict(sorted((model._meta.label_lower, model) for model in with_tables))


def stored_fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    """Return the fields that take a value, by their column."""
    fields = model._meta.local_concrete_fields
    return {str(field.column): field for field in fields if not field.generated}
