"""From factors to the sequences of conditions that participants are given."""

from collections.abc import Mapping
from itertools import product
from math import prod

from experiments.design.schema import Factor

Levels = dict[str, str]
"""A level for each of some factors."""


def williams(size: int) -> list[list[int]]:
    """Rows in which each of `size` items is equally often in each position and after each other.

    The first row is 0, 1, size - 1, 2, size - 2, ...; each further row adds 1 (Williams 1949).
    An odd size needs each row's reverse as well.
    """
    first = [(place + 1) // 2 if place % 2 else -(place // 2) % size for place in range(size)]
    rows = [[(item + shift) % size for item in first] for shift in range(size)]
    return rows + [row[::-1] for row in rows] if size % 2 and size > 1 else rows


def count_conditions(factors: Mapping[str, Factor]) -> int:
    """How many conditions the crossed within factors make."""
    return prod(len(factor.levels) for factor in factors.values() if factor.assign == "within")


def count_sequences(factors: Mapping[str, Factor]) -> int:
    size = count_conditions(factors)
    others = prod(len(factor.levels) for factor in factors.values() if factor.assign != "within")
    return size * (2 if size % 2 and size > 1 else 1) * others


def sequences(factors: Mapping[str, Factor]) -> list[list[Levels]]:
    """Cross the between groups, the Williams rows and every rotation of each paired factor.

    Rotating the material under each row puts each of its levels equally often with each condition
    in each position.
    """
    conditions = _crossed(factors, "within")
    size = len(conditions)
    paired = {name: list(f.levels) for name, f in factors.items() if f.assign == "paired"}
    found = []
    for group, row, shifts in product(
        _crossed(factors, "between"), williams(size), product(range(size), repeat=len(paired))
    ):
        sequence = []
        for place, condition in enumerate(row):
            material = {
                name: levels[(place + shift) % size]
                for (name, levels), shift in zip(paired.items(), shifts, strict=True)
            }
            levels = group | conditions[condition] | material
            sequence.append({name: levels[name] for name in factors})
        found.append(sequence)
    return found


def _crossed(factors: Mapping[str, Factor], assign: str) -> list[Levels]:
    chosen = {name: factor.levels for name, factor in factors.items() if factor.assign == assign}
    return [dict(zip(chosen, levels, strict=True)) for levels in product(*chosen.values())]
