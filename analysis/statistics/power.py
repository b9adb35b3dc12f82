"""How many participants a two-sided t test needs, by the noncentral t distribution."""

import math
from bisect import bisect_left

from analysis.statistics.results import ALPHA, Figures
from experiments.design.counterbalancing import count_sequences
from experiments.design.schema import StudyFile
from experiments.errors import InputError

_MOST = 1_000_000
_CURVE_POINTS = 40
_LARGEST_EFFECT = 10


class PowerDesign(Figures):
    """What the sample size depends on besides the effect.

    `groups` is 1 within subjects. `comparisons` is the size of Holm's family, whose strictest
    threshold, alpha / comparisons, is planned for.
    """

    groups: int = 1
    sequences: int = 1
    comparisons: int = 1


class SampleSize(Figures):
    """All counts are of participants in all, but `n_each`, which is per group."""

    design: PowerDesign
    effect_name: str
    effect: float
    alpha: float
    target: float
    n_each: int
    n: int
    power: float
    # Rounded up, so that every sequence is taken equally often.
    n_balanced: int
    power_balanced: float
    # Participants and power.
    curve: list[tuple[int, float]]


def power_designs(study: StudyFile) -> dict[str, PowerDesign]:
    """By the name of each factor that the plan compares, or else that a plan could compare."""
    sizes = {name: len(factor.levels) for name, factor in study.factors.items()}
    family = sum(len(set(c.primary)) * math.comb(sizes[c.compare], 2) for c in study.analysis)
    names = [comparison.compare for comparison in study.analysis] or [
        name for name, factor in study.factors.items() if factor.assign != "paired"
    ]
    return {
        name: PowerDesign(
            groups=sizes[name] if study.factors[name].assign == "between" else 1,
            sequences=count_sequences(study.factors),
            comparisons=max(family, 1),
        )
        for name in names
        if sizes[name] > 1
    }


def power_at(n: int, effect: float, design: PowerDesign, alpha: float = ALPHA) -> float:
    """The chance that `n` participants in all show an effect of d_z, or of d between groups."""
    from statsmodels.stats.power import TTestIndPower, TTestPower

    each = n // design.groups
    if each < 2:
        return 0.0
    test = TTestPower() if design.groups == 1 else TTestIndPower()
    arguments = abs(effect), each, alpha / design.comparisons
    power = float(test.power(*arguments))
    if math.isnan(power):
        # SciPy's noncentral t gives NaN far out in the tail opposite to the effect, which is 0.
        power = float(test.power(*arguments[:2], arguments[2] / 2, alternative="larger"))
    return 1.0 if math.isnan(power) else power


def sample_size(
    effect: float, design: PowerDesign, *, alpha: float = ALPHA, power: float = 0.8
) -> SampleSize:
    """The fewest participants that reach `power`. Raises `InputError` for impossible figures."""
    _check(effect, design, alpha, power)

    def reached(n: int) -> float:
        return power_at(n, effect, design, alpha)

    each = bisect_left(range(_MOST), power, lo=2, key=lambda each: reached(each * design.groups))
    if each == _MOST:
        raise InputError(f"An effect of {effect:g} needs over {_MOST:,} people. Give a larger one.")
    n, block = each * design.groups, math.lcm(design.sequences, design.groups)
    balanced = math.ceil(n / block) * block
    step = design.groups * math.ceil(2 * balanced / design.groups / _CURVE_POINTS)
    counts = {n, balanced, *range(2 * design.groups, 2 * balanced + step, step)}
    return SampleSize(
        design=design,
        effect_name="d_z" if design.groups == 1 else "d",
        effect=effect,
        alpha=alpha,
        target=power,
        n_each=each,
        n=n,
        power=reached(n),
        n_balanced=balanced,
        power_balanced=reached(balanced),
        curve=[(count, reached(count)) for count in sorted(counts)],
    )


def _check(effect: float, design: PowerDesign, alpha: float, power: float) -> None:
    if not 0 < abs(effect) <= _LARGEST_EFFECT:
        raise InputError(
            f"The effect is {effect:g}. Give it in standard deviations, above 0 and at most "
            f"{_LARGEST_EFFECT}, like 0.5."
        )
    if not 1e-6 <= alpha < 0.5:
        raise InputError(f"Alpha is {alpha:g}. Give a share from 0.000001 to below 0.5, like 0.05.")
    if not alpha < power < 1:
        raise InputError(f"The power is {power:g}. Give a share between alpha and 1, like 0.8.")
    for name, count in design:
        if not 1 <= count <= _MOST:
            raise InputError(f"The number of {name} is {count}. Give one from 1 to {_MOST:,}.")
