"""A study that runs while its processes are killed. Tests run it short, a benchmark long."""

import asyncio
import random
import time
from collections.abc import Callable
from typing import NamedTuple

import psutil

from experiments.simulation.client import Simulation
from tests import studies
from tests.support.crowd import Crowd, simulation_pass
from tests.support.database import execute
from tests.support.processes import kill
from tests.support.site import Site
from tests.support.victims import Victim, victims_of

SLUG = "faults"
PARTICIPANTS = 50
PATIENCE_SECONDS = 180


class Kill(NamedTuple):
    """`batches` had been sent and not yet acknowledged; `jobs` were running."""

    victim: str
    batches: int
    jobs: int
    seconds_to_recover: float


def run_with_faults(site: Site, seed: int, laps: int, tasks: int) -> tuple[Crowd, list[Kill]]:
    """Kill each victim once a lap, while everyone does two trials of each task."""
    steps = [studies.task("30m", "30m", name=f"task{number}") for number in range(tasks)]
    for step in steps:
        step["settings"]["pace"] = "300s"
    definition = studies.study(SLUG, studies.PAGE, *steps, studies.PREFERENCE, seed=seed)
    site.run("loadstudy", studies.write(site.home, definition))
    site.serve("--workers", 2)
    victims = victims_of(site) * laps
    crowd = Crowd(seed, 2 * tasks, len(victims))
    simulation = Simulation(
        site.url,
        SLUG,
        seed,
        simulation_pass(site, SLUG),
        on_trial=crowd.records.__setitem__,
        make_player=crowd.player,
    )

    async def both() -> list[Kill]:
        async with asyncio.TaskGroup() as group:
            group.create_task(simulation.run(PARTICIPANTS, PARTICIPANTS, lambda *_: None))
            await _until(lambda: len(crowd.working) == PARTICIPANTS, "everyone is at work")
            chance = random.Random(seed)
            kills = [await _strike(site, crowd, victim, chance) for victim in victims]
            crowd.round += 1
        return kills

    return crowd, asyncio.run(both())


async def _strike(site: Site, crowd: Crowd, victim: Victim, chance: random.Random) -> Kill:
    """Some trials end first, so that the kill also meets steps, new streams and jobs."""
    pause, outage = chance.uniform(0.2, 0.8), chance.uniform(0.5, 2)
    if victim.does_jobs:
        batches, jobs = await _kill_in_a_job(site, crowd, victim.find())
    else:
        crowd.round += 1
        await asyncio.sleep(pause)
        batches, jobs = await _kill_after_an_ack(crowd, victim), 0
    killed = time.monotonic()
    await asyncio.sleep(outage)
    await asyncio.to_thread(victim.revive)
    sent = {player: len(player.events) for player in crowd.working}
    await _until(
        lambda: (
            len(crowd.working) == PARTICIPANTS
            and all(len(player.events) > sent.get(player, 0) for player in crowd.working)
        ),
        f"everyone is at work again after {victim.name} was killed",
    )
    return Kill(victim.name, batches, jobs, time.monotonic() - killed)


async def _kill_in_a_job(site: Site, crowd: Crowd, worker: list[psutil.Process]) -> tuple[int, int]:
    """Jobs take milliseconds, so the worker is held still while we look."""
    # An earlier kill's jobs stay `running` until their lease is over.
    running = "SELECT id, attempts FROM experiments_job WHERE state = 'running'"
    earlier = set(execute(site, running))
    jobs = 0

    def caught() -> bool:
        nonlocal jobs
        for process in worker:
            process.suspend()
        if not (jobs := len(set(execute(site, running)) - earlier)):
            for process in worker:
                process.resume()
        return jobs > 0

    crowd.round += 1
    await _until(caught, "a job is running", every=0.002)
    await _until(lambda: crowd.unacknowledged > 0, "events flow", every=0.002)
    kill(worker)
    return crowd.unacknowledged, jobs


async def _kill_after_an_ack(crowd: Crowd, victim: Victim) -> int:
    """The worst moment: one client has just been told that all is safe, and others wait."""
    landed: asyncio.Future[int] = asyncio.get_running_loop().create_future()
    processes = victim.find()

    def strike() -> None:
        if crowd.unacknowledged and not landed.done():
            kill(processes)
            landed.set_result(crowd.unacknowledged)

    crowd.on_ack = strike
    await _until(landed.done, "events flow")
    return landed.result()


async def _until(holds: Callable[[], bool], what: str, every: float = 0.05) -> None:
    give_up = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        if time.monotonic() > give_up:
            raise AssertionError(f"Waited {PATIENCE_SECONDS} s until {what}.")
        await asyncio.sleep(every)
