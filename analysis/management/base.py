"""What `analyze` and `export` share: choosing a study and cohort, and updating its results."""

from django.core.management import CommandParser

from analysis.sample import Sample
from analysis.updating import bring_up_to_date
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

    def samples(self, study: Study, cohort: str) -> list[Sample]:
        with self.progress("Bringing results up to date"):
            return bring_up_to_date(study, cohort, self.note)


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
