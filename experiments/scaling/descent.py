"""Moves a start downhill until its stress settles."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from scipy.optimize import OptimizeResult, minimize

from experiments.scaling.stress import Floats

Method = Literal["lbfgs", "cg"]
Objective = Callable[[Floats], tuple[float, Floats]]

PERFECT = 1e-5
# Lower stress counts as this much, since a collapsing map keeps losing a share of it for ever.
_LOW = 0.1
_WINDOW = 5
_MOST_STEPS = 500
# Stress ignores size, but the optimisers' first step has length 1: a third of this.
_SIZE = 3.0


def descend(squared_stress: Objective, start: Floats, method: Method, tolerance: float) -> Floats:
    """Stop once five steps together lower the stress by less than `tolerance` of itself."""
    history: list[float] = []

    def evaluate(flat: Floats) -> tuple[float, Floats]:
        value, gradient = squared_stress(flat.reshape(start.shape))
        return value, gradient.ravel()

    # SciPy passes the value along only to a parameter of this name.
    def stop_if_settled(intermediate_result: OptimizeResult) -> None:
        stress = np.sqrt(intermediate_result.fun)
        history.append(stress)
        enough = tolerance * max(stress, _LOW)
        settled = len(history) > _WINDOW and history[-1 - _WINDOW] - stress < enough
        if settled or stress < PERFECT:
            raise StopIteration

    result = minimize(
        evaluate,
        start.ravel() * (_SIZE / np.linalg.norm(start)),
        jac=True,
        method="L-BFGS-B" if method == "lbfgs" else "CG",
        tol=1e-14,
        callback=stop_if_settled,
        options={"maxiter": _MOST_STEPS},
    )
    return result.x.reshape(start.shape)
