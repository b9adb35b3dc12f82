"""Correction for testing several things at once."""

from collections import defaultdict
from collections.abc import Sequence

from analysis.statistics.results import Contrast, Omnibus, Result

# Only some measures have these, and a claim may rest on them, so the whole family counts.
_STAND_INS = ("jackknife", "log_t")


def correct(family: Sequence[Result], size: int = 0) -> None:
    """Set Holm's `p_holm` on each result, in a family of at least `size`.

    A test that cannot be computed still counts, so that the data never shrink a planned family.
    statsmodels' `multipletests` gives the same, but collects all garbage on every call.
    """
    computed = [(p, result) for result in family if (p := result.p_alone) is not None]
    highest = 0.0
    for rank, (p, result) in enumerate(sorted(computed, key=lambda found: found[0])):
        highest = max(highest, p * (max(size, len(family)) - rank))
        result.p_holm = min(highest, 1.0)


def correct_together(family: Sequence[Contrast] | Sequence[Omnibus]) -> None:
    """Correct the leading tests together, and apart from them each kind of test beside them."""
    correct([member.results[0] for member in family])
    beside = defaultdict(list)
    for member in family:
        for result in member.results[1:]:
            beside[result.test].append(result)
    for test, results in beside.items():
        correct(results, len(family) if test in _STAND_INS else 0)
