"""A table's findings as the JSON that `stats --json` prints."""

from typing import Any

from analysis.findings import TableFindings
from analysis.statistics.results import Dropped, Result

Json = dict[str, Any]


def as_json(found: TableFindings) -> Json:
    measure, tests = found.measure, []
    if omnibus := measure.omnibus:
        tests += [_test(result, omnibus.levels, omnibus.dropped) for result in omnibus.results]
    for pair in measure.contrasts:
        levels = [pair.level_a, pair.level_b]
        tests += [
            _test(result, levels, pair.dropped) | {"means": [pair.a.mean, pair.b.mean]}
            for result in pair.results
        ]
    return {
        "n": found.n,
        "dropped": [one.model_dump() for one in found.dropped],
        "tests": tests,
        "log": measure.log,
        "groups": [{"level": g.level, **g.summary.model_dump(mode="json")} for g in measure.groups],
        "model": measure.model.model_dump(mode="json") if measure.model else None,
        "notes": found.notes,
        "warnings": found.warnings,
    }


def _test(result: Result, levels: list[str], dropped: list[Dropped]) -> Json:
    fields = {"test": result.test, "levels": levels} | result.model_dump(mode="json")
    if fields.pop("df2") is not None:
        fields["df"] = [result.df, result.df2]
    return fields | {"dropped": [one.model_dump() for one in dropped]}
