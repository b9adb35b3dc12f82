"""What the simulated players of all apparatuses share."""

from experiments.apparatus.base import Player


class OutOfTime(Exception):
    """It stops a player wherever it is, as the deadline stops a person."""


def spend(player: Player, phase: str, milliseconds: float) -> None:
    player.wait(milliseconds)
    if player.now >= player.phase_ends(phase):
        raise OutOfTime
