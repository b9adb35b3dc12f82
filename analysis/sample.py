"""Who and what is in one version and cohort, and whether the stored results still describe it."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from analysis.findings import Findings
from analysis.measures.catalogue import Values
from analysis.measures.outside import MEASURE_FAILED
from analysis.models import Analysis, Measurement
from analysis.plan_changes import plan_changes
from analysis.scored import Scored, read_scores
from experiments.design.schema import StudyFile
from experiments.design.steps import preference_steps
from experiments.models import Participant, Response, Study, Trial, Version
from experiments.models.study import UNPUBLISHED
from experiments.products import BaseProduct, Product, parse_product

P = TypeVar("P", bound=BaseProduct)

# Raise this when the same data would give other findings, or `Findings` changes its shape.
_METHOD = 4
# What the fingerprints of this method start with. Findings with any other are never read.
_STAMP = f"{_METHOD}-"
NOT_MEASURED = "not_measured"
"""The flag of a trial whose product could not be computed."""


class Flag(NamedTuple):
    participant: str
    trial: int | None
    name: str
    reason: str

    def __str__(self) -> str:
        return f"{self.name}{f' in trial {self.trial}' if self.trial else ''}: {self.reason}"


@dataclass
class Sample:
    """One reading of the database, in four queries however many people took part."""

    version: Version
    cohort: str
    participants: list[Participant]
    # Practice trials and open ones too.
    trials: list[Trial]
    # By trial. Only those that are up to date, and without their products, which are large.
    measurements: dict[int, Measurement]
    analysis: Analysis | None
    # Several if the analyst combined them; `version` is then the first.
    versions: list[Version]
    # Whose analysis plan is carried out: `version`, unless the analyst chose another.
    plan: Version

    @cached_property
    def design(self) -> StudyFile:
        return self.version.design.model_copy(update={"analysis": self.plan.design.analysis})

    @property
    def name(self) -> str:
        """As in "version 2", or "versions 1+2"."""
        if self.version.number == UNPUBLISHED:
            return "the draft"
        numbers = "+".join(str(version.number) for version in self.versions)
        return f"version{'s' * (len(self.versions) > 1)} {numbers}"

    @cached_property
    def plan_changes(self) -> list[str]:
        """What a reader must know of combined versions, and of plans other than the frozen one."""
        others = [*self.version.study.versions.order_by("number"), self.version]
        return plan_changes(
            {version.number: version.design.analysis for version in others},
            analysed=[version.number for version in self.versions],
            used=self.plan.number,
        )

    @cached_property
    def finishers(self) -> list[Participant]:
        """The people in the analysis: those who finished and are not excluded."""
        finished = Participant.Status.FINISHED
        return [p for p in self.participants if p.status == finished and not p.exclusion]

    @cached_property
    def measurable(self) -> list[Trial]:
        return [trial for trial in self.trials if trial.closed_at and not trial.practice]

    def has_product(self, trial: Trial) -> bool:
        measurement = self.measurements.get(trial.pk)
        return measurement is not None and NOT_MEASURED not in measurement.flags

    def measured_whole(self, trial: Trial) -> bool:
        return self.has_product(trial) and MEASURE_FAILED not in self.measurements[trial.pk].flags

    @cached_property
    def analysed_trials(self) -> list[Trial]:
        finishers = {participant.pk for participant in self.finishers}
        return [trial for trial in self.measurable if trial.participant_id in finishers]

    @cached_property
    def scored(self) -> list[Scored]:
        return list(read_scores(self.versions, self.participants, self.measurable))

    @cached_property
    def trial_scores(self) -> dict[int, Values]:
        return {one.trial: one.values for one in self.scored if one.trial}

    @property
    def fingerprint(self) -> str:
        """Changes whenever the findings may. Answers need no part: a finisher's never change."""
        trials = [
            (trial.pk, trial.revision, self.has_product(trial)) for trial in self.analysed_trials
        ]
        parts = [p.pk for p in self.finishers], trials
        # What an outside measure gave, so that its mending is seen.
        partial = [
            (trial.pk, sorted(self.measurements[trial.pk].values.items()))
            for trial in self.analysed_trials
            if self.has_product(trial) and not self.measured_whole(trial)
        ]
        return _STAMP + hashlib.sha256(repr((*parts, *partial)).encode()).hexdigest()[:56]

    @property
    def unmeasured(self) -> list[Trial]:
        return [trial for trial in self.measurable if trial.pk not in self.measurements]

    @property
    def analysed(self) -> bool:
        return self.analysis is not None and self.analysis.fingerprint == self.fingerprint

    @property
    def left_out(self) -> dict[str, str]:
        """Why each participant who is in no test is not."""
        finishers = set(self.finishers)
        return {p.label: _why_left_out(p) for p in self.participants if p not in finishers}

    @property
    def presentable(self) -> bool:
        """Whether it has findings to show, which must hold nobody who has since left."""
        finishers = {participant.label for participant in self.finishers}
        return bool(self.analysis and finishers) and set(self.findings.participants) <= finishers

    @property
    def findings(self) -> Findings:
        """The last that were computed, which `analysed` says are up to date or not."""
        assert self.analysis is not None
        return self.analysis.findings

    @cached_property
    def flags(self) -> list[Flag]:
        """Those of participants, and those of their trials, practice too."""
        found = [Flag(p.label, None, *flag) for p in self.participants for flag in p.flags.items()]
        for trial in self.trials:
            who = trial.participant.label
            found += [Flag(who, trial.pk, *flag) for flag in self.flags_of(trial).items()]
        return found

    def responses(self) -> Iterator[tuple[Participant, Response]]:
        """A step has the id that it has in `design`, since combined versions may differ in that."""
        people = {participant.pk: participant for participant in self.participants}
        common = list(preference_steps(self.design))
        steps = {
            (version.pk, own): step
            for version in self.versions
            for own, step in zip(preference_steps(version.design), common, strict=True)
        }
        rows = Response.objects.filter(participant__version__in=self.versions)
        for response in rows.order_by("participant__number", "pk").iterator():
            if person := people.get(response.participant_id):
                response.step = steps.get((person.version_id, response.step), response.step)
                yield person, response

    def revised(self) -> bool:
        """Whether late events have changed a closed trial since this reading."""
        trials = Trial.objects.filter(participant__version__in=self.versions)
        now = dict(trials.values_list("pk", "revision"))
        return any(now.get(trial.pk) != trial.revision for trial in self.measurable)

    def product_of(self, trial: Trial) -> Product:
        """For a trial that `has_product`. Not kept, so memory does not grow with the study."""
        stored = Measurement.objects.values_list("product", flat=True).get(trial=trial)
        return parse_product(json.loads(stored))

    def products_of_kind(self, kind: type[P]) -> Iterator[tuple[Trial, P]]:
        """Of every measured trial, one at a time."""
        for trial in self.measurable:
            if self.has_product(trial) and isinstance(product := self.product_of(trial), kind):
                yield trial, product

    def analysed_products(self) -> dict[int, Product]:
        """All at once, by trial, for measures that compare them with each other."""
        wanted = {trial.pk for trial in self.analysed_trials if self.has_product(trial)}
        stored = Measurement.objects.filter(
            trial__participant__version__in=self.versions, trial__participant__cohort=self.cohort
        )
        return {
            pk: parse_product(json.loads(product))
            for pk, product in stored.exclude(product="").values_list("pk", "product").iterator(200)
            if pk in wanted
        }

    def flags_of(self, trial: Trial) -> dict[str, str]:
        """What the runtime and the check of the product found, by name."""
        measurement = self.measurements.get(trial.pk)
        return {**trial.flags, **(measurement.flags if measurement else {})}


def _why_left_out(participant: Participant) -> str:
    if participant.status == Participant.Status.WITHDRAWN:
        return "withdrew"
    if participant.screened_out:
        return f"screened out: {participant.flags['screened_out']}"
    return f"excluded: {participant.exclusion}" if participant.exclusion else "has not finished"


def read_sample(version: Version, cohort: str) -> Sample:
    # People first: a finisher's trials were all closed before, so none of them can be missed.
    people = {p.pk: p for p in version.participants.filter(cohort=cohort).order_by("number")}
    of_cohort = Trial.objects.filter(participant__version=version, participant__cohort=cohort)
    trials = [
        trial
        for trial in of_cohort.order_by("participant__number", "pk")
        if trial.participant_id in people
    ]
    for trial in trials:
        trial.participant = people[trial.participant_id]
    revisions = {trial.pk: trial.revision for trial in trials}
    stored = Measurement.objects.filter(trial__in=of_cohort).defer("product")
    analyses = Analysis.objects.filter(version=version, cohort=cohort)
    return Sample(
        version=version,
        cohort=cohort,
        participants=list(people.values()),
        trials=trials,
        measurements={m.pk: m for m in stored if m.revision == revisions.get(m.pk)},
        analysis=analyses.filter(fingerprint__startswith=_STAMP).first(),
        versions=[version],
        plan=version,
    )


def versions_taken(study: Study, cohort: str) -> list[Version]:
    return list(study.versions.filter(participants__cohort=cohort).distinct().order_by("number"))
