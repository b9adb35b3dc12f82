"""The jobs, and what asks for them. The web process imports this, so the work is imported late."""

from analysis.models import Analysis
from analysis.sample import read_sample
from analysis.vanishing import unless_deleted
from experiments.jobs.queue import Progress, enqueue, job
from experiments.models import Participant, Trial, Version
from experiments.models.participant import ANALYSED

# A room of people who finish together then costs one analysis.
GATHER_SECONDS = 2


@job
def measure_trial(progress: Progress, trial_id: int) -> None:
    """Compute a closed trial's product and measures, then ask for its study's analysis."""
    from analysis.computing import measure

    subject = Trial.objects.filter(pk=trial_id)
    with unless_deleted(subject):
        measure(trial := subject.select_related("participant__version").get())
        _ask_for_analysis(trial.participant)


@job
def analyse_version(progress: Progress, version_id: int, cohort: str) -> None:
    """Compute the novelty scores and tests of one version and cohort."""
    from analysis.computing import analyse

    subject = Version.objects.filter(pk=version_id)
    with unless_deleted(subject):
        analyse(read_sample(subject.get(), cohort), progress)


def follow_trial(trial_id: int, **signal: object) -> None:
    # The job asks for the analysis. Asking here would lock a row that all of a study's trials
    # share, in a transaction that may go on to lock other trials, and so could deadlock.
    if Trial.objects.filter(pk=trial_id, practice=False, participant__cohort__in=ANALYSED).exists():
        enqueue(measure_trial, trial_id)


def follow_participant(participant: Participant, **signal: object) -> None:
    over = participant.status == Participant.Status.FINISHED or participant.withdrawn
    if over and participant.cohort in ANALYSED:
        _ask_for_analysis(participant)


def follow_withdrawal(participant: Participant, **signal: object) -> None:
    """Stored findings hold each person's values, which must not wait for a worker to be erased."""
    stored = Analysis.objects.filter(version=participant.version_id, cohort=participant.cohort)
    stored.filter(content__contains=f'"{participant.label}"').delete()


def _ask_for_analysis(participant: Participant) -> None:
    enqueue(analyse_version, participant.version_id, str(participant.cohort), delay=GATHER_SECONDS)
