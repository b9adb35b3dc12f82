"""A simulated participant. It cannot run the page, so it reports values near the typical ones."""

import math

from experiments.apparatus.base import Player
from experiments.apparatus.reporting import Declared

# Standard deviations of logarithms: between people, and between one person's trials.
BETWEEN = 0.2
WITHIN = 0.1
USUAL_VALUE = 10.0
SHARE_OF_TIME = 0.3


async def play(player: Player) -> None:
    """`effect` multiplies the time and every measure."""
    limit = player.phase_ends(player.config["phase"])
    player.wait(min(SHARE_OF_TIME * limit * _factor(player), 0.98 * limit))
    values = {
        name: _value(Declared(**about), _factor(player))
        for name, about in sorted(player.config["simulated"].items())
    }
    player.emit("measure", values, {"measures": values, "finished": True, "simulated": True})


def _factor(player: Player) -> float:
    return player.effect * math.exp(
        player.person.gauss(0, BETWEEN) + player.chance.gauss(0, WITHIN)
    )


def _value(about: Declared, factor: float) -> float:
    low = -math.inf if about.min is None else about.min
    high = math.inf if about.max is None else about.max
    typical = about.typical
    if typical is None and math.isfinite(low) and math.isfinite(high):
        typical = (low + high) / 2
    elif typical is None:
        typical = min(max(low, 0) + USUAL_VALUE, high - abs(high) / 2 if high < math.inf else high)
    value = min(max(typical * factor, low), high)
    if not about.whole:
        return value
    return round(value) + (round(value) < low) - (round(value) > high)
