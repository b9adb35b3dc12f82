"""Correction for testing several things at once."""

from collections.abc import Sequence

from statsmodels.stats.multitest import multipletests

from analysis.statistics.results import Contrast, Result


def correct(family: Sequence[Result]) -> None:
    """Set Holm's `p_holm` on each result.

    A test that cannot be computed still counts, so that the data never shrink a planned family.
    """
    if not family:
        return
    raw = [1.0 if result.p is None else result.p for result in family]
    for result, p in zip(family, multipletests(raw, method="holm")[1], strict=True):
        result.p_holm = None if result.p is None else float(p)


def correct_contrasts(family: Sequence[Contrast]) -> None:
    """Correct the leading tests together, and apart from them the tests that stand beside them."""
    for tests in zip(*(contrast.results for contrast in family), strict=True):
        correct(tests)
