"""Correction for testing several things at once."""

from collections import defaultdict
from collections.abc import Sequence

from statsmodels.stats.multitest import multipletests

from analysis.statistics.results import Contrast, Omnibus, Result


def correct(family: Sequence[Result]) -> None:
    """Set Holm's `p_holm` on each result.

    A test that cannot be computed still counts, so that the data never shrink a planned family.
    """
    if not family:
        return
    raw = [1.0 if result.p is None else result.p_alone for result in family]
    for result, p in zip(family, multipletests(raw, method="holm")[1], strict=True):
        result.p_holm = None if result.p is None else float(p)


def correct_together(family: Sequence[Contrast] | Sequence[Omnibus]) -> None:
    """Correct the leading tests together, and apart from them each kind of test beside them."""
    correct([member.results[0] for member in family])
    beside = defaultdict(list)
    for member in family:
        for result in member.results[1:]:
            beside[result.test].append(result)
    for results in beside.values():
        correct(results)
