"""The work behind the jobs. Each step may run twice, or twice at once."""

import json
import logging
from collections.abc import Callable, Iterator
from typing import Any

from django.db import DatabaseError, transaction
from django.db.models import Q
from django.utils import timezone

from analysis.findings import Findings
from analysis.measures.catalogue import Values
from analysis.measures.kinds import measure_alone
from analysis.measures.mishaps import Course
from analysis.measures.outside import MEASURE_FAILED, measure_outside
from analysis.models import Analysis, Measurement
from analysis.sample import NOT_MEASURED, Sample, read_sample
from experiments.eventlog.reading import away_seconds, counted
from experiments.models import Trial
from experiments.outside_measures import Event, FinishedTrial
from experiments.products import Product
from experiments.versions import product_of

_log = logging.getLogger(__name__)


def measure(trial: Trial) -> None:
    """Fold a closed trial's log into its product and measures, unless that is already done.

    `trial` is read before its log, so a measurement never claims a revision newer than its events.
    One that failed before is tried again.
    """
    if trial.closed_at is None or trial.practice:
        return
    stored = Measurement.objects.filter(trial=trial)
    failed = Q(product="") | Q(flags__has_key=MEASURE_FAILED)
    if stored.filter(revision__gte=trial.revision).exclude(failed).exists():
        return
    fields = {"revision": trial.revision, **_measurement(trial)}
    old, _ = Measurement.objects.get_or_create(trial=trial, defaults=fields)
    if old.product and old.revision == trial.revision:
        # Trying one measure again must not lose or change the others.
        fields["values"] |= {name: it for name, it in old.values.items() if it is not None}
    # A product is not given up for none, as when its apparatus's package has gone since.
    worse = failed if fields["product"] else Q(product="")
    outdated = Q(revision__lt=trial.revision) | (Q(revision=trial.revision) & worse)
    stored.filter(outdated).update(**fields)


def _measurement(trial: Trial) -> dict[str, Any]:
    """Whatever goes wrong in one trial's apparatus or log must not hold up the other trials."""
    fields: dict[str, Any] = {"hidden_seconds": None, "offline_seconds": None}
    try:
        fields["hidden_seconds"], fields["offline_seconds"] = away_seconds(trial)
        product = product_of(trial)
        values = measure_alone(product, trial.seconds)
        json.dumps(values, allow_nan=False)
        stored = json.dumps(product.model_dump(mode="json"))
        extra, failures = _outside(trial, product, values["seconds"])
    except DatabaseError:
        raise
    except Exception as error:
        _log.exception("The product of %s could not be computed", trial)
        cause = ascii(str(error).partition("\n")[0][:200])
        flags = {
            NOT_MEASURED: f"its product could not be computed ({type(error).__name__}: {cause})"
        }
        return fields | {"product": "", "values": {"seconds": trial.seconds}, "flags": flags}
    return fields | {"product": stored, "values": values | extra, "flags": product.flags | failures}


def _outside(
    trial: Trial, product: Product, seconds: float | None
) -> tuple[Values, dict[str, str]]:
    def events() -> Iterator[Event]:
        rows = counted(trial.pk).values_list("t", "type", "data")
        return (Event(t, type, json.loads(data)) for t, type, data in rows)

    names = trial.participant.version.design.tasks()[trial.task].extra_measures
    return measure_outside(names, FinishedTrial(product, seconds, events))


def analyse(sample: Sample, progress: Callable[[float], None] = lambda share: None) -> None:
    """Score novelty and run the tests for a sample's finishers, unless that is already done."""
    if sample.analysed:
        return
    # Jobs come in any order, so this one does not count on the trials' own having run.
    _fill_in(sample, sample.analysed_trials, progress)
    sample.analysis = _store(sample, find(sample).model_dump_json())


def complete(sample: Sample, progress: Callable[[float], None] = lambda share: None) -> None:
    """Measure every closed trial, of those who are in no test too, and analyse the sample."""
    _fill_in(sample, sample.measurable, progress)
    analyse(sample)


def find(sample: Sample) -> Findings:
    """Carry out the plan on a sample whose analysed trials are measured."""
    # statsmodels takes seconds to import, which a job that only measures need not spend.
    from analysis.plan import MeasuredTrial, carry_out

    products = sample.analysed_products()
    trials = [
        MeasuredTrial(
            id=trial.pk,
            participant=trial.participant.label,
            task=trial.task,
            levels=trial.levels,
            position=trial.position,
            product=products.get(trial.pk),
            values=sample.measurements[trial.pk].values | sample.trial_scores.get(trial.pk, {}),
            course=Course(trial.timed_out, set(sample.flags_of(trial))),
        )
        for trial in sample.analysed_trials
    ]
    finishers = set(sample.finishers)
    trials += [
        MeasuredTrial(0, one.participant.label, one.task, one.levels, 1, None, one.values)
        for one in sample.scored
        if one.trial is None and one.participant in finishers
    ]
    # Among combined versions, a page that one adds gives the same questions another step id.
    # So a questionnaire's item may have the step and the name of a preference question.
    preferences = ((who, r) for who, r in sample.responses() if not r.form)
    answers = {(who.label, r.step, r.question): r.answer for who, r in preferences}
    labels = [participant.label for participant in sample.finishers]
    return carry_out(sample.design, labels, trials, answers)


def _fill_in(sample: Sample, trials: list[Trial], progress: Callable[[float], None]) -> None:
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
