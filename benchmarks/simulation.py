"""How long `simulate` takes for the ideation study on the real pages, start-up included.

python -m benchmarks.simulation
"""

import sys
import time

from tests.support.requirements import shared_data
from tests.support.site import STACKS, open_site

PARTICIPANTS = 8
TARGET_SECONDS = 60


def main() -> int:
    missed = False
    for stack in STACKS:
        with open_site(stack) as site:
            site.run("loadstudy", shared_data().parent / "studies" / "integration.yaml")
            began = time.perf_counter()
            site.run("simulate", "integration", "--participants", PARTICIPANTS)
            seconds = time.perf_counter() - began
        missed |= seconds >= TARGET_SECONDS
        print(f"{stack:<9} {PARTICIPANTS} participants in {seconds:.1f} s")
    print(f"Target: under {TARGET_SECONDS} s. {'Missed' if missed else 'Met'}.")
    return missed


if __name__ == "__main__":
    sys.exit(main())
