"""Joining two people's edits of one text, line by line."""

from difflib import SequenceMatcher
from typing import NamedTuple

MARKS = ("<<<<<<< yours\n", "=======\n", ">>>>>>> theirs\n")


class Merged(NamedTuple):
    """Where both changed the same lines, `text` has both forms between marks."""

    text: str
    clean: bool


def merge(base: str, ours: str, theirs: str) -> Merged:
    old, left, right = ([f"{line}\n" for line in t.split("\n")] for t in (base, ours, theirs))
    in_left, in_right = _kept(old, left), _kept(old, right)
    anchors = [(line, at, in_right[line]) for line, at in in_left.items() if line in in_right]
    lines: list[str] = []
    clean, start = True, (0, 0, 0)
    for end in [*anchors, (len(old), len(left), len(right))]:
        was, one, other = (t[a:b] for t, a, b in zip((old, left, right), start, end, strict=True))
        # Edits of neighbouring lines are no clash.
        by_line = len(was) == len(one) == len(other)
        rows = list(zip(was, one, other, strict=True)) if by_line else []
        if one in (was, other) or other == was:
            lines += other if one == was else one
        elif by_line and all(len(set(row)) < 3 for row in rows):
            lines += [b if a == before else a for before, a, b in rows]
        else:
            lines += [MARKS[0], *one, MARKS[1], *other, MARKS[2]]
            clean = False
        lines += old[end[0] : end[0] + 1]
        start = (end[0] + 1, end[1] + 1, end[2] + 1)
    return Merged("".join(lines)[:-1], clean)


def _kept(old: list[str], new: list[str]) -> dict[int, int]:
    """Where each line that was left alone now stands."""
    blocks = SequenceMatcher(None, old, new).get_matching_blocks()
    return {a + step: b + step for a, b, size in blocks for step in range(size)}
