"""The table of statistical tests."""

from collections.abc import Iterator

from analysis.export.table import VERSION, Column, Row, Table
from analysis.findings import Findings
from analysis.sample import Sample
from analysis.statistics.results import Dropped, Result

Cells = dict[str, object]

_COLUMNS = (
    Column("task", "string", "The task's name; for a preference, the step as in responses.csv"),
    Column("measure", "string", "The measure, or the preference question"),
    Column("test", "string", "paired_t, welch_t, student_t, chi_square or sign"),
    Column("level_a", "string", "Differences are A minus B; empty for chi_square"),
    Column("level_b", "string", "The level that A is compared with"),
    Column("n", "integer", "People in the test"),
    Column("statistic", "number", "t, chi-square, or for a sign test how many chose A"),
    Column("df", "number", "Degrees of freedom"),
    Column("p", "number", "Uncorrected, and two-sided for t and sign tests"),
    Column("p_holm", "number", "Holm-corrected, where the test belongs to a family"),
    Column("primary", "boolean", "Whether the study file names the measure as primary"),
    Column("leading", "boolean", "True for the test that decides; false for one beside it"),
    Column("estimate", "number", "The mean difference, or for a sign test the share that chose A"),
    Column("ci_low", "number", "The lower end of the estimate's 95% interval"),
    Column("ci_high", "number", "The upper end of the estimate's 95% interval"),
    Column("effect_name", "string", "d_z, d, d_unpooled, w or g"),
    Column("effect", "number", "The effect size"),
    Column("n_a", "integer", "People in the test with a value at A"),
    Column("mean_a", "number", "Their mean"),
    Column("sd_a", "number", "Their standard deviation"),
    Column("n_b", "integer", "People in the test with a value at B"),
    Column("mean_b", "number", "Their mean"),
    Column("sd_b", "number", "Their standard deviation"),
    Column("dropped", "string", "Finishers who are missing from the test, and why"),
    Column("reason", "string", "Why the test is not computable; its figures are then empty"),
    Column("note", "string", "A caution on reading the test"),
    Column("factor", "string", "The factor that the levels belong to"),
    VERSION,
    Column("cohort", "string", "real or simulated"),
)


def _figures(result: Result, dropped: list[Dropped]) -> Cells:
    cells: Cells = result.model_dump()
    cells["ci_low"], cells["ci_high"] = result.ci or (None, None)
    if result.effect:
        cells["effect_name"], cells["effect"] = result.effect.name, result.effect.value
    return cells | {"dropped": " | ".join(f"{one.participant}: {one.reason}" for one in dropped)}


def _of_measures(findings: Findings) -> Iterator[Cells]:
    for task, measure, contrast in findings.contrasts():
        for result in contrast.results:
            yield _figures(result, contrast.dropped) | {
                "task": task.task,
                "measure": measure.measure,
                "factor": task.factor,
                "level_a": contrast.level_a,
                "level_b": contrast.level_b,
                "primary": measure.primary,
                "leading": result is contrast.results[0],
                **{f"{name}_a": value for name, value in contrast.a},
                **{f"{name}_b": value for name, value in contrast.b},
            }


def _of_preferences(findings: Findings) -> Iterator[Cells]:
    for asked in findings.preferences:
        about = {"task": asked.step, "measure": asked.question, "factor": asked.factor}
        shared: Cells = {**about, "primary": False}
        yield _figures(asked.chi_square, asked.dropped) | shared | {"leading": False}
        for pair in asked.signs:
            levels: Cells = {"level_a": pair.level_a, "level_b": pair.level_b, "leading": True}
            yield _figures(pair.result, asked.dropped) | shared | levels


def _rows(sample: Sample) -> Iterator[Row]:
    for cells in (*_of_measures(sample.findings), *_of_preferences(sample.findings)):
        cells |= {"version": sample.version.number, "cohort": sample.cohort}
        yield [cells.get(column.name) for column in _COLUMNS]


TESTS = Table("tests", "One row per test. Each version is analysed apart.", _COLUMNS, _rows)
