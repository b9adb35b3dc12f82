from typing import Any

from experiments.apparatus.registry import OUTSIDE_APPARATUSES
from experiments.errors import InputError
from experiments.management import base
from experiments.outside_measures import OUTSIDE_MEASURES


class Command(base.Command):
    help = "List the apparatuses and measures that other packages add, and check each."
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        groups = (OUTSIDE_APPARATUSES, OUTSIDE_MEASURES)
        if not any(group.entries for group in groups):
            self.stdout.write("No package adds an apparatus or a measure.")
            self.stdout.write("To begin one: studyplatform newstudy FOLDER --from package")
        for group in groups:
            for name in group.usable():
                self.stdout.write(f"{group.noun:9}  {name:24}  {group.package(name)}")
        if problems := [problem for group in groups for problem in group.problems()]:
            raise InputError("\n".join(problems))
