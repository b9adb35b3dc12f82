"""Computing the measures of other packages. One that fails costs no other its value."""

import logging
from collections.abc import Iterable
from numbers import Real

from analysis.measures.catalogue import Values
from experiments.entry_points import UnavailableError
from experiments.outside_measures import OUTSIDE_MEASURES, FinishedTrial, described

_log = logging.getLogger(__name__)

MEASURE_FAILED = "measure_failed"
"""The flag of a trial that lacks an outside measure. It is tried again at each update."""


def measure_outside(names: Iterable[str], trial: FinishedTrial) -> tuple[Values, dict[str, str]]:
    """Return the values, and the trial's flags."""
    values: Values = dict.fromkeys(names)
    causes = []
    for name in values:
        try:
            values[name] = _value(name, trial)
        except UnavailableError as error:
            causes.append(str(error))
        except Exception as error:
            _log.exception("The measure %s failed", name)
            cause = ascii(str(error).partition("\n")[0][:200])
            causes.append(f"The measure {name!r} failed ({type(error).__name__}: {cause}).")
    return values, {MEASURE_FAILED: " ".join(causes)} if causes else {}


def _value(name: str, trial: FinishedTrial) -> float | None:
    measure = OUTSIDE_MEASURES.load(name)
    given: object = measure.compute(trial)
    if given is None:
        return None
    # NumPy's numbers and True are welcome, and must become what JSON can hold.
    value = float(given) if isinstance(given, Real) else None
    if fault := described(measure).fault(value):
        raise ValueError(f"it gave {fault}")
    assert value is not None
    return int(value) if measure.whole else value
