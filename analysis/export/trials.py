"""The table of trials, whose columns depend on the study's factors and measures."""

from collections.abc import Iterator, Sequence

from analysis.export.participants import version_numbers
from analysis.export.table import (
    FLAGS,
    IN_ANALYSIS,
    PARTICIPANT,
    SEQUENCE,
    TASK,
    TRIAL,
    VERSION,
    Column,
    Row,
    Table,
)
from analysis.measures.catalogue import MEASURES, Values, described_measures
from analysis.measures.scoring import score_measures
from analysis.sample import Sample
from experiments.design.schema import StudyFile
from experiments.models import Trial

# No factor may have the name of a fixed column: add each to `RESERVED` in `experiments.design`.
_FIRST = (
    PARTICIPANT,
    TRIAL,
    TASK,
    Column("position", "integer", "From 1, among this participant's trials of this task"),
    Column("seconds", "number", MEASURES["seconds"].meaning),
    Column("timed_out", "boolean", "Whether the trial ended at its deadline"),
    Column("hidden_seconds", "number", "Time for which the page was hidden or closed"),
    Column("offline_seconds", "number", "Time for which the page had no connection"),
    Column("extra_seconds", "number", "Time that a researcher added to the trial's limit"),
)
# Fields of a product that are no measure. They are empty for kinds of product that lack them.
_OF_PRODUCT = (Column("clippings_shown", "integer", "Clippings that the stream showed"),)
_LAST = (*_OF_PRODUCT, VERSION, SEQUENCE, IN_ANALYSIS, FLAGS)


def factor_columns(designs: Sequence[StudyFile]) -> list[Column]:
    """With the levels that each factor has in any of these versions."""
    levels: dict[str, dict[str, str]] = {}
    for design in designs:
        for name, factor in design.factors.items():
            levels.setdefault(name, {}).update({it: factor.label(it) or it for it in factor.levels})
    return [Column(name, "string", f"The level of {name}", own) for name, own in levels.items()]


def score_columns(design: StudyFile, task: str) -> list[Column]:
    return [Column(name, "number", it.meaning) for name, it in score_measures(design, task).items()]


def trials_table(designs: Sequence[StudyFile]) -> Table[Sample]:
    """The table with a column for each factor and measure in any of these versions."""
    factors = factor_columns(designs)
    described = [
        entry
        for design in designs
        for task in design.tasks().values()
        if not task.practice
        for entry in described_measures(design, task).items()
    ]
    # Two tasks may declare one name, and only one of them as a count.
    fractional = {name for name, it in described if not it.whole}
    measures = [
        Column(name, "number" if name in fractional else "integer", it.meaning)
        for name, it in described
    ]
    scores = [
        c for design in designs for task in design.tasks() for c in score_columns(design, task)
    ]
    columns = {column.name: column for column in (*_FIRST, *factors, *measures, *scores, *_LAST)}

    def rows(sample: Sample) -> Iterator[Row]:
        analysed = set(sample.analysed_trials)
        for trial in sample.measurable:
            cells = _cells(sample, trial) | {"in_analysis": trial in analysed}
            yield [cells.get(name) for name in columns]

    about = (
        "One row per closed trial, without practice. Only those in the analysis have novelty. "
        "A factor is empty where the task does not vary it."
    )
    return Table("trials", about, list(columns.values()), rows, key=("trial",))


def measured(sample: Sample, trial: Trial) -> Values:
    own = {**sample.measurements[trial.pk].values, **sample.trial_scores.get(trial.pk, {})}
    return own | sample.findings.novelties.get(trial.pk, {})


def _cells(sample: Sample, trial: Trial) -> dict[str, object]:
    measurement = sample.measurements[trial.pk]
    product = sample.product_of(trial) if sample.has_product(trial) else None
    return {
        **trial.levels,
        **measured(sample, trial),
        **{column.name: getattr(product, column.name, None) for column in _OF_PRODUCT},
        "participant": trial.participant.label,
        "trial": trial.pk,
        "task": trial.task,
        "position": trial.position,
        "timed_out": trial.timed_out,
        "hidden_seconds": measurement.hidden_seconds,
        "offline_seconds": measurement.offline_seconds,
        "extra_seconds": trial.extra_seconds,
        "version": version_numbers(sample)[trial.participant.version_id],
        "sequence": trial.participant.sequence,
        "flags": ";".join(sorted(sample.flags_of(trial))),
    }
