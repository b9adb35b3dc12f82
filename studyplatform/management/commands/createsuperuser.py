from typing import Any

from django.contrib.auth.management.commands import createsuperuser

from experiments.management.base import prepare_database


class Command(createsuperuser.Command):
    help = "Make an administrator's login, which owns every study."

    def execute(self, *args: Any, **options: Any) -> Any:
        prepare_database()
        return super().execute(*args, **options)
