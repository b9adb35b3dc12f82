"""The tables of statistical tests: their results, and the plan that the scripts follow."""

from collections.abc import Iterator

from analysis.export.table import Column, Row, Table
from analysis.findings import Findings, MeasureFinding
from analysis.sample import Sample
from analysis.statistics.results import Dropped, Result

Cells = dict[str, object]

_TASK = Column("task", "string", "The task's name; for a preference, the step as in responses.csv")
_MEASURE = Column("measure", "string", "The measure, or the preference question")
_FACTOR = Column("factor", "string", "The factor that the levels belong to")
_VERSIONS = Column("versions", "string", "The versions that are analysed together, joined by +")
_COHORT = Column("cohort", "string", "real or simulated")
_COLUMNS = (
    _TASK,
    _MEASURE,
    Column("test", "string", "Its name. mixed_term is a mixed model's position or material"),
    Column("level_a", "string", "Differences are A minus B; empty for a test of all levels"),
    Column("level_b", "string", "The level that A is compared with"),
    Column("n", "integer", "People in the test"),
    Column("statistic", "number", "t, F, chi-square, V or W as in R, or how many chose A"),
    Column("df", "number", "Degrees of freedom"),
    Column("p", "number", "Uncorrected, and two-sided where there are two sides"),
    Column("p_holm", "number", "Holm-corrected, where the test belongs to a family"),
    Column("df2", "number", "The denominator's degrees of freedom, for F"),
    Column("epsilon", "number", "Greenhouse and Geisser's epsilon, for rm_anova"),
    Column("p_gg", "number", "p with both degrees of freedom multiplied by epsilon"),
    Column("primary", "boolean", "Whether the study file names the measure as primary"),
    Column("leading", "boolean", "True for the test that decides; false for one beside it"),
    Column("estimate", "number", "The mean difference, Hodges-Lehmann shift or share choosing A"),
    Column("ci_low", "number", "The lower end of the estimate's 95% interval"),
    Column("ci_high", "number", "The upper end of the estimate's 95% interval"),
    Column("effect_name", "string", "The kind of effect size, such as d_z"),
    Column("effect", "number", "The effect size"),
    Column("effect_low", "number", "The lower end of the effect size's 95% interval"),
    Column("effect_high", "number", "The upper end of the effect size's 95% interval"),
    Column("ratio", "number", "For a test on logarithms, A over B"),
    Column("ratio_low", "number", "The lower end of the ratio's 95% interval"),
    Column("ratio_high", "number", "The upper end of the ratio's 95% interval"),
    Column("n_a", "integer", "People in the test with a value at A"),
    Column("mean_a", "number", "Their mean"),
    Column("sd_a", "number", "Their standard deviation"),
    Column("n_b", "integer", "People in the test with a value at B"),
    Column("mean_b", "number", "Their mean"),
    Column("sd_b", "number", "Their standard deviation"),
    Column("dropped", "string", "Finishers who are missing from the test, and why"),
    Column("reason", "string", "Why the test is not computable; its figures are then empty"),
    Column("note", "string", "A caution on reading the test"),
    _FACTOR,
    Column("version", "integer", "The version of the study; the first, if several are combined"),
    _VERSIONS,
    _COHORT,
)


def _figures(result: Result, dropped: list[Dropped]) -> Cells:
    cells: Cells = result.model_dump()
    cells["ci_low"], cells["ci_high"] = result.ci or (None, None)
    if result.effect:
        cells["effect_name"], cells["effect"] = result.effect.name, result.effect.value
        cells["effect_low"], cells["effect_high"] = result.effect.ci or (None, None)
    if result.ratio:
        cells["ratio"] = result.ratio.value
        cells["ratio_low"], cells["ratio_high"] = result.ratio.ci or (None, None)
    return cells | {"dropped": " | ".join(f"{one.participant}: {one.reason}" for one in dropped)}


def _of_measures(findings: Findings) -> Iterator[Cells]:
    for task in findings.tasks:
        for measure in task.measures:
            about = {"task": task.task, "measure": measure.measure, "factor": task.factor}
            yield from (about | {"primary": measure.primary} | row for row in _of_measure(measure))


def _of_measure(measure: MeasureFinding) -> Iterator[Cells]:
    if omnibus := measure.omnibus:
        for result in omnibus.results:
            yield _figures(result, omnibus.dropped) | {"leading": result is omnibus.results[0]}
    for contrast in measure.contrasts:
        for result in contrast.results:
            yield _figures(result, contrast.dropped) | {
                "level_a": contrast.level_a,
                "level_b": contrast.level_b,
                "leading": result is contrast.results[0],
                **{f"{name}_a": value for name, value in contrast.a},
                **{f"{name}_b": value for name, value in contrast.b},
            }
    for term in measure.model.terms if measure.model else []:
        yield _figures(term.result, []) | {
            "test": "mixed_term",
            "factor": term.factor,
            "level_a": term.level_a,
            "level_b": term.level_b,
            "primary": False,
            "leading": False,
        }


def _of_preferences(findings: Findings) -> Iterator[Cells]:
    for asked in findings.preferences:
        about = {"task": asked.step, "measure": asked.question, "factor": asked.factor}
        shared: Cells = {**about, "primary": False}
        yield _figures(asked.chi_square, asked.dropped) | shared | {"leading": False}
        for pair in asked.signs:
            levels: Cells = {"level_a": pair.level_a, "level_b": pair.level_b, "leading": True}
            yield _figures(pair.result, asked.dropped) | shared | levels


def _versions(sample: Sample) -> str:
    return "+".join(str(version.number) for version in sample.versions)


def _tests(sample: Sample) -> Iterator[Row]:
    whose = {"version": sample.version.number, "versions": _versions(sample)}
    for cells in (*_of_measures(sample.findings), *_of_preferences(sample.findings)):
        cells |= whose | {"cohort": sample.cohort}
        yield [cells.get(column.name) for column in _COLUMNS]


TESTS = Table("tests", "One row per test. Versions are apart unless combined.", _COLUMNS, _tests)


def _plan(sample: Sample) -> Iterator[Row]:
    design = sample.design
    planned: list[tuple[str, str, str, str]] = [
        (design.factors[comparison.compare].assign, comparison.task, measure, comparison.compare)
        for comparison in design.analysis
        for measure in comparison.primary
    ]
    planned += [
        ("preference", it.step, it.question, it.factor) for it in sample.findings.preferences
    ]
    for kind, task, measure, factor in dict.fromkeys(planned):
        for level in design.factors[factor].levels:
            yield _versions(sample), kind, task, measure, factor, level, sample.cohort


PLAN = Table(
    "plan",
    "One row per level of each primary measure and preference question, in order.",
    (
        _VERSIONS,
        Column("design", "string", "How the factor is assigned, or preference for a question"),
        _TASK,
        _MEASURE,
        _FACTOR,
        Column("level", "string", "Each pair is tested as the earlier level minus the later"),
        _COHORT,
    ),
    _plan,
)
