"""The fault test at length: 50 simulated participants, and many kills on each stack.

Run `python -m benchmarks.faults`. The seed fixes what the participants do, when their trials end
and how long each outage lasts; what a kill interrupts differs from run to run.
"""

import sys
from argparse import ArgumentParser

from benchmarks.load import describe_machine
from tests.support.audit import log_faults, result_faults
from tests.support.database import count
from tests.support.faults import PARTICIPANTS, SLUG, Kill, run_with_faults
from tests.support.requirements import Missing
from tests.support.site import STACKS, Stack, open_site

TASKS = 2
LOG_LINES = 40


def describe(kills: list[Kill]) -> None:
    for victim in dict.fromkeys(kill.victim for kill in kills):
        own = [kill for kill in kills if kill.victim == victim]
        print(
            f"  {victim}: killed {len(own)} times, with {sum(kill.batches for kill in own)} "
            f"batches unacknowledged; all at work again within "
            f"{max(kill.seconds_to_recover for kill in own):.1f} s"
        )


def survives(stack: Stack, seed: int, laps: int) -> bool:
    print(f"{stack} stack, seed {seed}, {PARTICIPANTS} simulated participants")
    with open_site(stack, own_servers=True) as site:
        crowd, kills = run_with_faults(site, seed, laps, TASKS)
        describe(kills)
        faults = [*log_faults(site, crowd.records), *result_faults(site, SLUG, crowd.records)]
        again = count(site, "experiments_job WHERE attempts > 1")
        for name, log in site.logs().items() if faults else ():
            print(f"The end of the log of {name}:", *log.splitlines()[-LOG_LINES:], sep="\n")
    events = sum(len(player.events) for player in crowd.records.values())
    print(f"  {events:,} events in {len(crowd.records)} trials; {again} jobs had to run again")
    for fault in faults:
        print(f"  {fault}")
    print("  Target: nothing lost, doubled or misordered:", "MISSED" if faults else "met")
    return not faults


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--stack", choices=STACKS, help="default: both")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--laps", type=int, default=3, help="how often each victim is killed")
    options = parser.parse_args()
    print(describe_machine())
    stacks = [options.stack] if options.stack else STACKS
    held = [survives(stack, options.seed, options.laps) for stack in stacks]
    return 0 if all(held) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Missing as missing:
        sys.exit(str(missing))
