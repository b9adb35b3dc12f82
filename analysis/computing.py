"""The work behind the jobs. Each step may run twice, or twice at once."""

import json
from collections.abc import Callable

from django.db import transaction
from django.utils import timezone

from analysis.measures.catalogue import measure_alone
from analysis.models import Analysis, Measurement
from analysis.sample import Sample, read_sample
from experiments.eventlog.reading import away_seconds
from experiments.models import Trial
from experiments.versions import product_of


def measure(trial: Trial) -> None:
    """Fold a closed trial's log into its product and measures, unless that is already done.

    `trial` is read before its log, so a measurement never claims a revision newer than its events.
    """
    if trial.closed_at is None or trial.practice:
        return
    as_new = Measurement.objects.filter(trial=trial, revision__gte=trial.revision)
    if as_new.exists():
        return
    product = product_of(trial)
    hidden, offline = away_seconds(trial)
    fields = {
        "revision": trial.revision,
        "product": json.dumps(product.model_dump(mode="json")),
        "values": measure_alone(product, trial.seconds),
        "flags": product.flags,
        "hidden_seconds": hidden,
        "offline_seconds": offline,
    }
    Measurement.objects.get_or_create(trial=trial, defaults=fields)
    Measurement.objects.filter(trial=trial, revision__lt=trial.revision).update(**fields)


def analyse(sample: Sample, progress: Callable[[float], None] = lambda share: None) -> None:
    """Score novelty and run the tests for a sample's finishers, unless that is already done."""
    if sample.analysed:
        return
    # statsmodels takes seconds to import, which a job that only measures need not spend.
    from analysis.plan import MeasuredTrial, carry_out

    # Jobs come in any order, so this one does not count on the trials' own having run.
    fill_in(sample, sample.pool, progress)
    trials = [
        MeasuredTrial(
            id=trial.pk,
            participant=trial.participant.label,
            task=trial.task,
            levels=trial.levels,
            product=sample.product_of(trial),
            values=sample.measurements[trial.pk].values,
        )
        for trial in sample.pool
    ]
    labels = [participant.label for participant in sample.finishers]
    answers = {(who.label, r.step, r.question): r.answer for who, r in sample.responses()}
    findings = carry_out(sample.version.design, labels, trials, answers)
    sample.analysis = _store(sample, findings.model_dump_json())


def fill_in(
    sample: Sample, trials: list[Trial], progress: Callable[[float], None] = lambda share: None
) -> None:
    """Give a sample the measurements that it lacks of these trials."""
    for done, trial in enumerate(trials):
        if trial.pk not in sample.measurements:
            measure(trial)
            sample.measurements[trial.pk] = Measurement.objects.defer("product").get(trial=trial)
            progress(done / len(trials))


@transaction.atomic
def _store(sample: Sample, content: str) -> Analysis:
    """Keep the findings unless the data have moved on; what moved them asked for another run."""
    key = {"version": sample.version, "cohort": sample.cohort}
    fields = {"fingerprint": sample.fingerprint, "content": content, "computed_at": timezone.now()}
    row, created = Analysis.objects.select_for_update().get_or_create(defaults=fields, **key)
    if not created and read_sample(sample.version, sample.cohort).fingerprint == sample.fingerprint:
        Analysis.objects.filter(pk=row.pk).update(**fields)
    return Analysis(**key, **fields)
