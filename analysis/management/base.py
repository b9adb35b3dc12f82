"""What `analyze` and `export` share: choosing a study and cohort, and updating its results."""

from argparse import ArgumentTypeError
from typing import Any

from django.core.management import CommandParser

from analysis.combining import find_version, regroup
from analysis.sample import Sample
from analysis.updating import bring_up_to_date
from experiments.errors import InputError
from experiments.management.base import Command
from experiments.models import Cohort, Study


class ResultsCommand(Command):
    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", metavar="SLUG", help="the study's slug")
        parser.add_argument(
            "--simulated",
            action="store_const",
            dest="cohort",
            const=Cohort.SIMULATED.value,
            default=Cohort.REAL.value,
            help="take the simulated participants instead of the real ones",
        )
        parser.add_argument(
            "--combine", action="store_true", help="analyse versions as one, instead of apart"
        )
        parser.add_argument(
            "--versions", type=_numbers, metavar="N,N", help="take only these (default: all)"
        )
        parser.add_argument(
            "--plan",
            type=int,
            metavar="N",
            help="follow the analysis plan of this version; the report says what that changes",
        )

    def execute(self, *args: Any, **options: Any) -> Any:
        self._choices = options
        return super().execute(*args, **options)

    def samples(self, study: Study, cohort: str) -> list[Sample]:
        combine, plan, numbers = (self._choices[name] for name in ("combine", "plan", "versions"))
        chosen = [find_version(study, number) for number in numbers or []]
        with self.progress("Bringing results up to date"):
            samples = bring_up_to_date(study, cohort, self.note)
            for version in chosen:
                if all(sample.version != version for sample in samples):
                    raise InputError(
                        f"Version {version.number} has no {cohort} participants. "
                        "Leave it out of --versions."
                    )
            samples = [sample for sample in samples if not chosen or sample.version in chosen]
            return regroup(study, samples, combine=combine, plan=plan)


def _numbers(text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is no list of version numbers, like 1,3") from None


def explain_absence(study: Study, cohort: str) -> str:
    """Say that a cohort has no participants, and what to do next."""
    assert study.current is not None
    planned = study.current.design.participants
    simulate = f"`studyplatform simulate {study.slug} --participants {planned}`"
    if cohort == Cohort.SIMULATED:
        advice = f"Make some with {simulate}."
    elif simulated := study.participants.filter(cohort=Cohort.SIMULATED).count():
        advice = f"Add --simulated for the {simulated} simulated."
    else:
        advice = f"Send people to /s/{study.slug}/, or try it first with {simulate}."
    return f"The study {study.slug!r} has no {cohort} participants yet. {advice}"
