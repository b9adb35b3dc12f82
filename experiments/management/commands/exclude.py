from argparse import ArgumentParser
from typing import Any

from django.db import transaction

from experiments.access import audit
from experiments.errors import InputError
from experiments.management import base
from experiments.participation.leaving import exclude, readmit
from experiments.versions import find_study


class Command(base.Command):
    help = "Leave a participant out of the analysis and free their slot. Their data is kept."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("participant", help="as in the results, such as P007")
        choice = parser.add_mutually_exclusive_group(required=True)
        choice.add_argument("--reason", help="the report will show it")
        choice.add_argument("--undo", action="store_true", help="take the participant back in")

    def handle(self, *args: Any, **options: Any) -> None:
        people = {p.label.lower(): p for p in find_study(options["slug"]).participants.all()}
        if not (participant := people.get(options["participant"].lower())):
            raise InputError(
                f"There is no participant {options['participant']!r}. "
                "Write the name as participants.csv has it, such as P007."
            )
        with transaction.atomic():
            if options["undo"]:
                readmit(participant.pk)
            else:
                exclude(participant.pk, options["reason"])
            action = f"{'readmitted' if options['undo'] else 'excluded'} a participant"
            audit.record_command(participant.study, action, participant.label)
        self.stdout.write(f"{participant} is {'no longer ' if options['undo'] else ''}excluded.")
