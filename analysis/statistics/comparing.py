"""From one measure's trials to all its tests. The design chooses them; the data never do."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from analysis.findings import Group, MeasureFinding
from analysis.statistics.correction import correct_together
from analysis.statistics.jackknife import Holding, jackknife
from analysis.statistics.means import paired_t, ratio_of, student_t, summarise, welch_t
from analysis.statistics.mixed import mixed_model
from analysis.statistics.omnibus import friedman, kruskal_wallis, rm_anova, welch_anova
from analysis.statistics.ranks import mann_whitney, wilcoxon
from analysis.statistics.results import Contrast, Omnibus, Result
from analysis.statistics.trials import Cells, Observation, logarithms, reduce_trials


def compare(
    measure: str,
    observations: Sequence[Observation],
    people: Iterable[str],
    levels: Sequence[str],
    *,
    between: bool,
    log: bool = False,
    time: bool = False,
    holdings: Sequence[Holding] | None = None,
) -> MeasureFinding:
    """Test each pair of levels, the earlier minus the later, and three or more at once too.

    With `log` every test is on logarithms. A `time` gets one test on logarithms beside the others,
    and a novelty, which was scored on `holdings`, gets the jackknife.
    """
    cells = reduce_trials(logarithms(observations) if log else observations, people)
    contrast = _between if between else _within
    found = MeasureFinding(
        measure=measure,
        primary=False,
        # Within subjects, the means that are drawn are those of the people who are tested.
        groups=groups_of(cells, levels, None if between else cells.repeated()),
        contrasts=[contrast(cells, a, b) for a, b in combinations(levels, 2)],
        omnibus=_omnibus(cells, levels, between=between) if len(levels) > 2 else None,
        log=log,
    )
    if not between and any(one.covariates for one in observations):
        found.model, adjusted = mixed_model(cells, levels)
        for pair in found.contrasts:
            pair.results.insert(2, adjusted[pair.level_a, pair.level_b])
    if time:
        for pair in found.contrasts:
            pair.results.append(_log_t(observations, pair, between=between))
    if holdings is not None:
        for pair in found.contrasts:
            pair.results.append(jackknife(holdings, pair))
    if log:
        terms = [term.result for term in found.model.terms] if found.model else []
        for result in (*terms, *(result for pair in found.contrasts for result in pair.results)):
            result.ratio = ratio_of(result)
    if len(found.contrasts) > 1:
        correct_together(found.contrasts)
    return found


def groups_of(cells: Cells, levels: Sequence[str], people: list[str] | None = None) -> list[Group]:
    by_level = {level: cells.at(level, people) for level in levels}
    return [
        Group(level=level, summary=summarise(list(values.values())), values=values)
        for level, values in by_level.items()
    ]


def _columns(cells: Cells, levels: Sequence[str], *, between: bool) -> list[list[float]]:
    """Each level's values. Within subjects they join on the participant."""
    people = None if between else cells.complete(levels)
    return [list(cells.at(level, people).values()) for level in levels]


def _within(cells: Cells, level_a: str, level_b: str) -> Contrast:
    a, b = _columns(cells, [level_a, level_b], between=False)
    welch = welch_t(a, b)
    # Welch's test takes the two values of one person for two people; n stays the true count.
    welch.n, welch.note = len(a), "this test ignores the pairing"
    return Contrast(
        level_a=level_a,
        level_b=level_b,
        a=summarise(a),
        b=summarise(b),
        results=[paired_t(a, b), wilcoxon(a, b), welch],
        dropped=cells.dropped([level_a, level_b], between=False),
    )


def _between(cells: Cells, level_a: str, level_b: str) -> Contrast:
    a, b = _columns(cells, [level_a, level_b], between=True)
    return Contrast(
        level_a=level_a,
        level_b=level_b,
        a=summarise(a),
        b=summarise(b),
        results=[welch_t(a, b), student_t(a, b), mann_whitney(a, b)],
        dropped=cells.dropped([level_a, level_b], between=True),
    )


def _omnibus(cells: Cells, levels: Sequence[str], *, between: bool) -> Omnibus:
    columns = _columns(cells, levels, between=between)
    if between:
        results = [welch_anova(columns), kruskal_wallis(columns)]
    else:
        rows = list(zip(*columns, strict=True))
        results = [rm_anova(rows), friedman(rows)]
    dropped = cells.dropped(levels, between=between)
    return Omnibus(levels=list(levels), results=results, dropped=dropped)


def _log_t(observations: Sequence[Observation], pair: Contrast, *, between: bool) -> Result:
    levels = [pair.level_a, pair.level_b]
    trials = [one for one in observations if one.level in levels]
    times = [one.value for one in trials if one.value is not None]
    # Such as a lag, or a difference of times. A test of the positive ones alone would be biased.
    if min(times, default=0) < 0:
        reason = "some values are negative, and have no logarithm"
        return Result(test="log_t", n=pair.results[0].n, reason=reason)
    a, b = _columns(reduce_trials(logarithms(trials)), levels, between=between)
    result = (welch_t if between else paired_t)(a, b)
    result.test, result.ratio = "log_t", ratio_of(result)
    if zeros := times.count(0):
        result.remark(f"a time of 0 has no logarithm, which leaves out {zeros} of the trials")
    if fewer := pair.results[0].n - result.n:
        result.remark(f"{fewer} more dropped for that")
    return result
