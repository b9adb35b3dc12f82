"""Pools under simultaneous requests, on two web processes of each stack."""

from concurrent.futures import ThreadPoolExecutor

from tests.insights.designs import claim, saved
from tests.running.client import Person, event, eventually
from tests.support.database import execute


def explore(person):
    step = person.step
    patch = saved(step["config"]["source"], claim("outlier", "weight", "Elder", note=person.token))
    with person.tab() as tab:
        tab.send(event(1, patch), event(2, type="finish"))
        person.post(step=step["id"], stream=tab.stream, seq=2).raise_for_status()


def review(person):
    return {it["note"] for it in person.next()["step"]["config"]["pool"]}


def leave(person):
    person.post("withdraw", erase=True).raise_for_status()


def test_people_who_finish_arrive_and_withdraw_at_once_get_one_pool(live):
    people = [Person(live, "pooled") for _ in range(12)]
    early, late, leavers = people[:6], people[6:9], people[9:]
    with ThreadPoolExecutor(len(people)) as threads:
        list(threads.map(explore, early + leavers))
        work = [(review, it) for it in early] + [(leave, it) for it in leavers]
        work += [(lambda it: explore(it) or review(it), it) for it in late]
        done = list(threads.map(lambda job: job[0](job[1]), work))
    gone = {it.token for it in leavers}
    (pool,) = {frozenset(notes - gone) for notes in done if notes}
    assert pool >= {it.token for it in early}
    for person in early + late:
        assert {it["note"] for it in person.step["config"]["pool"]} == pool
    assert len(execute(live, "SELECT id FROM experiments_frozenpool")) == 1

    leave(early[0])
    length = "jsonb_array_length" if live.stack == "full" else "json_array_length"
    sizes = " UNION ".join(
        f"SELECT {length}(members) FROM experiments_{it}" for it in ("snapshot", "frozenpool")
    )
    eventually(lambda: execute(live, sizes) == [(len(pool) - 1,)])
