"""Events stored a second, beside oTree 6 and a plain Channels consumer.

Run `python -m benchmarks.throughput`. Each server is one web process on the same PostgreSQL, with
durable commits. They take turns. In a turn, 100 sockets each send a batch of 10 events, wait for
its acknowledgement, and send the next.
"""

import asyncio
import statistics
import sys
import tempfile
import time
from argparse import ArgumentParser
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import orjson
import psycopg
import uvloop
from websockets.asyncio.client import ClientConnection

from benchmarks.load import cpu_seconds, describe_machine
from benchmarks.peers import servers
from benchmarks.peers.servers import Contender
from tests.support.requirements import Missing

SOCKETS = 100
TARGETS = {"oTree 6": 40, "plain Channels": 8}
WARM_UP_SECONDS = 1

# Nine movements of the pointer and one change of state.
_POINTER = '{"seq":%d,"t":%d.5,"type":"pointer","data":{"x":712.4,"y":388.1,"buttons":0}},'
_DROP = (
    '{"seq":%d,"t":%d.5,"type":"drag_end","data":{"elements":["c7"],"x":712,"y":388},'
    '"patch":{"elements":{"c7":{"x":640,"y":330,"z":12,"touched":true,"collected":true}}}}'
)
_BATCH = '{"type":"events","events":[' + 9 * _POINTER + _DROP + "]}"


class Turn(NamedTuple):
    events: int
    seconds: float
    cpu_seconds: float

    @property
    def rate(self) -> float:
        return self.events / self.seconds


class Sender:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket, self.acknowledged = socket, 0

    async def send_until(self, end: float) -> None:
        while time.monotonic() < end:
            last = self.acknowledged + 10
            numbers = range(last - 9, last + 1)
            await self.socket.send(_BATCH % tuple(n for seq in numbers for n in (seq, seq)))
            reply = orjson.loads(await self.socket.recv(decode=False))
            if reply.get("live_method_payload", reply) != {"type": "ack", "seq": last}:
                raise RuntimeError(f"Events up to {last} were answered with {reply}")
            self.acknowledged = last


async def take_turn(contender: Contender, senders: list[Sender], seconds: float) -> Turn:
    """It lasts until the last acknowledgement is in."""
    family = contender.process.family()
    before, cpu = sum(sender.acknowledged for sender in senders), cpu_seconds(family)
    began = time.monotonic()
    await asyncio.gather(*(sender.send_until(began + seconds) for sender in senders))
    events = sum(sender.acknowledged for sender in senders) - before
    return Turn(events, time.monotonic() - began, cpu_seconds(family) - cpu)


async def race(contenders: list[Contender], rounds: int, seconds: float) -> dict[str, list[Turn]]:
    senders = {c.name: [Sender(await opener()) for opener in c.openers] for c in contenders}
    turns: dict[str, list[Turn]] = {contender.name: [] for contender in contenders}
    for contender in contenders:
        await take_turn(contender, senders[contender.name], WARM_UP_SECONDS)
    for number in range(rounds):
        first = number % len(contenders)
        for contender in contenders[first:] + contenders[:first]:
            turn = await take_turn(contender, senders[contender.name], seconds)
            turns[contender.name].append(turn)
    for contender in contenders:
        await asyncio.gather(*(sender.socket.close() for sender in senders[contender.name]))
        check_stored(contender, sum(sender.acknowledged for sender in senders[contender.name]))
    return turns


def check_stored(contender: Contender, acknowledged: int) -> None:
    with psycopg.connect(contender.database) as database:
        durable = "current_setting('fsync'), current_setting('synchronous_commit')"
        found = database.execute(f"SELECT count(*), {durable} FROM {contender.table}").fetchone()
    if found != (acknowledged, "on", "on"):
        raise RuntimeError(f"{contender.name} acknowledged {acknowledged} events, but has {found}")
    print(f"{contender.name}: all {acknowledged:,} acknowledged events are stored")


def report(turns: dict[str, list[Turn]]) -> bool:
    for name, own in turns.items():
        rates = [turn.rate for turn in own]
        cost = 1e6 * sum(turn.cpu_seconds for turn in own) / sum(turn.events for turn in own)
        print(
            f"{name}: {statistics.median(rates):,.0f} events/s ({min(rates):,.0f} to "
            f"{max(rates):,.0f}), {cost:.1f} µs of the web process's CPU an event"
        )
    held = []
    for name, target in TARGETS.items():
        pairs = zip(turns["studyplatform"], turns[name], strict=True)
        ratios = [ours.rate / theirs.rate for ours, theirs in pairs]
        held.append((median := statistics.median(ratios)) >= target)
        print(
            f"{median:.1f} times {name} ({min(ratios):.1f} to {max(ratios):.1f}). "
            f"Target {target}: {'met' if held[-1] else 'MISSED'}"
        )
    return all(held)


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=6)
    parser.add_argument("--seconds", type=float, default=5, help="the length of a turn")
    parser.add_argument("--otree", type=Path, help="where to keep oTree's environment between runs")
    options = parser.parse_args()
    print(describe_machine())
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        contenders = [
            stack.enter_context(servers.otree(SOCKETS, folder, options.otree or folder / "venv")),
            stack.enter_context(servers.plain_channels(SOCKETS, folder)),
            stack.enter_context(servers.studyplatform(SOCKETS)),
        ]
        turns = uvloop.run(race(contenders, options.rounds, options.seconds))
    return 0 if report(turns) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Missing as missing:
        sys.exit(str(missing))
