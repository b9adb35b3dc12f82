"""Simulated participants, who use the same HTTP and socket protocol as a browser."""

import asyncio
import random
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import httpx

from experiments.apparatus.base import Record
from experiments.apparatus.registry import apparatus_class
from experiments.seeds import derive
from experiments.simulation.answering import complete
from experiments.simulation.effects import Effect, ratio_for
from experiments.simulation.patience import Patience, SimulationError
from experiments.simulation.player import SimulatedPlayer
from experiments.simulation.room import Adjourn, Room


@dataclass(frozen=True)
class Simulation:
    """`simulation_pass` shows the server that we are no outsider."""

    url: str
    slug: str
    seed: int
    simulation_pass: str
    effects: Sequence[Effect] = ()
    on_trial: Callable[[int, SimulatedPlayer], None] = lambda trial, player: None
    make_player: Callable[..., SimulatedPlayer] = SimulatedPlayer
    enrolled: list[str] = field(default_factory=list)
    """The tokens of participants to play before any newcomer enrols."""

    async def run(
        self, participants: int, at_once: int, progress: Callable[[int, int], None]
    ) -> None:
        room, done = Room(participants, at_once), 0

        async def take_part(http: httpx.AsyncClient) -> None:
            nonlocal done
            async with room.seat() as adjourn:
                await self._take_part(http, adjourn)
            done += 1
            progress(done, participants)

        progress(0, participants)
        async with httpx.AsyncClient(
            base_url=f"{self.url}/api/v1/",
            headers={"Simulation-Pass": self.simulation_pass},
            timeout=60,
            trust_env=False,
        ) as http:
            try:
                async with asyncio.TaskGroup() as group:
                    for _ in range(participants):
                        group.create_task(take_part(http))
            except* SimulationError as errors:
                raise errors.exceptions[0] from None

    async def _take_part(self, http: httpx.AsyncClient, adjourn: Adjourn) -> None:
        if self.enrolled:
            token = self.enrolled.pop(0)
        else:
            enrolment = {"consent": True, "retry_key": secrets.token_urlsafe()}
            token = (await _request(http, f"studies/{self.slug}/enrol", enrolment))["token"]
        place, slowed = await _request(http, f"run/{token}"), False
        while (step := place["step"])["kind"] not in ("end", "screened_out"):
            person = random.Random(derive(self.seed, "person", place["participant"]))
            chance = random.Random(derive(self.seed, "step", place["participant"], step["id"]))
            completion = {"step": step["id"]}
            if step["kind"] == "task":
                completion |= await self._play(token, step, person, chance)
                slowed = apparatus_class(step["apparatus"]).effect_is_delay(step["config"])
            elif step["kind"] == "wait":
                await adjourn()
            elif step["kind"] == "preference":
                completion["answers"] = self._prefer(step, chance, slowed=slowed)
            else:
                effect = ratio_for(self.effects, step.get("levels", {}))
                completion |= complete(step, person, chance, effect)
            place = await _request(http, f"run/{token}/next", completion)

    async def _play(
        self, token: str, step: Record, person: random.Random, chance: random.Random
    ) -> Record:
        url = f"{self.url.replace('http', 'ws', 1)}/ws/v1/run/{token}"
        effect = ratio_for(self.effects, step["levels"])
        player = self.make_player(url, step, person, chance, effect)
        try:
            await player.open()
            await apparatus_class(step["apparatus"]).play(player)
            await player.finish()
        finally:
            await player.close()
        self.on_trial(step["trial"], player)
        return {"stream": player.stream, "seq": len(player.events)}

    def _prefer(self, step: Record, chance: random.Random, *, slowed: bool) -> dict[str, str]:
        """Without an effect all answers are equally likely, as the chi-square test's assumes."""
        values = [option["value"] for option in step["options"]]
        odds = [ratio_for(self.effects, option.get("levels", {})) for option in step["options"]]
        odds = [1 / ratio for ratio in odds] if slowed else odds
        return {question["id"]: chance.choices(values, odds)[0] for question in step["questions"]}


async def _request(http: httpx.AsyncClient, path: str, body: Record | None = None) -> Record:
    patience = Patience()
    while True:
        try:
            response = await http.request("POST" if body else "GET", path, json=body)
        except httpx.TransportError as error:
            await patience.wait(error)
            continue
        if response.is_server_error or response.status_code == 429:
            await patience.wait(f"status {response.status_code}")
            continue
        try:
            reply: Record = response.json()
        except ValueError:
            reply = {"message": f"status {response.status_code}"}
        if response.is_success and "message" not in reply:
            return reply
        raise SimulationError(f"The server refused a request: {reply.get('message')}")
