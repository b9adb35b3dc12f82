import random
from collections import Counter
from itertools import pairwise
from math import prod

import pytest

from experiments.design.counterbalancing import count_sequences, sequences, williams
from experiments.design.schema import Factor


def factor(assign, count):
    return Factor(assign=assign, levels=[f"l{number}" for number in range(count)])


def equally_often(items, kinds):
    counts = Counter(items)
    return len(counts) == kinds and len(set(counts.values())) <= 1


def test_the_square_of_four_worked_by_hand():
    assert williams(4) == [[0, 1, 3, 2], [1, 2, 0, 3], [2, 3, 1, 0], [3, 0, 2, 1]]


@pytest.mark.parametrize(("size", "rows"), [(1, 1), (2, 2), (3, 6), (5, 10), (6, 6)])
def test_odd_squares_are_doubled(size, rows):
    assert len(williams(size)) == rows


@pytest.mark.parametrize("seed", range(40))
def test_any_design_is_balanced(seed):
    chance = random.Random(seed)
    within = {f"w{n}": chance.randint(1, 4) for n in range(chance.randint(1, 2))}
    size, groups = prod(within.values()), chance.randint(1, 3)
    paired = [f"p{n}" for n in range(chance.randint(0, 2 if size < 7 else 1))]
    factors = {name: factor("within", count) for name, count in within.items()}
    factors |= {name: factor("paired", size) for name in paired} | {"b": factor("between", groups)}

    found = sequences(factors)

    assert len(found) == count_sequences(factors)
    assert all(len({levels["b"] for levels in row}) == 1 for row in found)
    assert equally_often((row[0]["b"] for row in found), groups)
    for group in factors["b"].levels:
        rows = [row for row in found if row[0]["b"] == group]
        orders = [[tuple(levels[name] for name in within) for levels in row] for row in rows]
        assert all(len(set(order)) == len(order) == size for order in orders)
        assert equally_often((cell for order in orders for cell in enumerate(order)), size**2)
        assert equally_often((two for order in orders for two in pairwise(order)), size**2 - size)
        for name in paired:
            assert all(len({levels[name] for levels in row}) == size for row in rows)
            meetings = (
                (place, order[place], row[place][name])
                for row, order in zip(rows, orders, strict=True)
                for place in range(size)
            )
            assert equally_often(meetings, size**3)
