"""How often each test finds an effect that is not there, and whether planned power is reached.

Usage: python -m benchmarks.calibration [RUNS]   (default: 1000 simulated experiments a scenario)
"""

import sys
from functools import partial

from threadpoolctl import threadpool_limits

from analysis.statistics.power import PowerDesign, sample_size
from analysis.statistics.results import ALPHA
from tests.analysis.simulations import APART, NULL, chance_range, rejections, with_effect

PLANS = (
    (0.3, PowerDesign()),
    (0.5, PowerDesign()),
    (0.8, PowerDesign()),
    (0.5, PowerDesign(comparisons=3)),
    (0.5, PowerDesign(groups=2)),
    (0.8, PowerDesign(groups=2)),
)


def false_alarms(runs: int) -> int:
    most, misses = chance_range(ALPHA, runs)[1], 0
    print(f"No effect. Target: 5%, which in {runs} runs is at most {most:.1%}. * marks more.")
    for name, scenario in (NULL | APART).items():
        rates = rejections(scenario, runs)
        held = rates if name in NULL else {"jackknife": rates["jackknife"]}
        missed = max(held.values()) > most
        misses += missed
        listed = ", ".join(
            f"{test} {rate:.1%}{'*' * int(rate > most)}" for test, rate in rates.items()
        )
        scope = "" if name in NULL else " (the target is the jackknife's)"
        print(f"{'MISSED' if missed else 'met':<7}{name}{scope}\n         {listed}", flush=True)
    return misses


def power(runs: int) -> int:
    print("\nA true effect, at the sample size that `power` gives.")
    misses = 0
    for effect, design in PLANS:
        size = sample_size(effect, design)
        (reached,) = rejections(partial(with_effect, size=size), runs).values()
        missed = reached < chance_range(size.power, runs)[0]
        misses += missed
        print(
            f"{'MISSED' if missed else 'met':<7}{size.effect_name} = {effect}, n = {size.n}, "
            f"{design.comparisons} in the family: promised {size.power:.1%}, reached {reached:.1%}"
        )
    return misses


def main() -> int:
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    with threadpool_limits(1):
        misses = false_alarms(runs) + power(runs)
    print(f"\n{misses} missed." if misses else "\nAll met.")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
