"""Activation, placing and removing on layouts made by hand."""

import math
import random

import pytest

from experiments.apparatus.composition.organizer import MessyOrganizer, Piece
from experiments.apparatus.composition.settings import OrganizerSettings
from experiments.apparatus.composition.spaces import SPACES, Rect, Size, Spaces

SIZE = Size(160, 90)
# The hot space starts at the board's corner, so column n starts at 24 n and row n at 12.2 n.
JOINED = Spaces(Rect(0, 0, 1440, 732), Rect(480, 245, 480, 242), joined=True)
APART = Spaces(Rect(0, 0, 480, 732), JOINED.cool, joined=False)
PIECES = [
    Piece("a", Rect(24, 13, 72, 35)),
    Piece("b", Rect(72, 13, 72, 35)),
    Piece("kept", Rect(528, 306, 48, 35)),
]


def place(pieces, related, spaces=JOINED, seed=0, **constants):
    organizer = MessyOrganizer(OrganizerSettings(**constants), spaces, pieces)
    return organizer.place("new", SIZE, 100, related, random.Random(seed))


def test_activation_is_the_similarity_of_the_most_related_piece_on_a_fat_pixel():
    weights = MessyOrganizer(OrganizerSettings(), JOINED, PIECES).activation({"a": 0.5, "b": 0.2})
    assert weights[2, :7].tolist() == [0, 0.5, 0.5, 0.5, 0.2, 0.2, 0]
    assert weights.sum() == pytest.approx(9 * 0.5 + 6 * 0.2)


def test_activation_spreads_over_the_border_only_when_the_spaces_are_joined():
    c = OrganizerSettings(spread=0.5)
    # `kept` starts in column 22, and column 19 is the last of the hot space.
    weights = MessyOrganizer(c, JOINED, PIECES).activation({"kept": 0.8})
    assert weights[26, 17:20] == pytest.approx([0.025, 0.05, 0.1])
    assert not MessyOrganizer(c, APART, PIECES).activation({"kept": 0.8}).any()


@pytest.mark.parametrize("seed", range(5))
def test_a_clipping_lands_by_its_most_related(seed):
    pieces = [
        Piece("left", Rect(100, 100, *SIZE)),
        Piece("right", Rect(1150, 560, *SIZE)),
        Piece("kept", Rect(790, 250, *SIZE)),
    ]
    for piece in pieces:
        related = {other.id: 0.1 for other in pieces} | {piece.id: 0.6}
        rect = place(pieces, related, seed=seed).rect
        assert math.dist(rect.centre, piece.rect.centre) < 260
        assert rect.overlap(piece.rect) < 0.2 * SIZE.width * SIZE.height


def test_what_is_collected_in_a_separate_window_changes_nothing():
    kept = Piece("kept", Rect(930, 300, *SIZE))
    spaces = SPACES["separated"]
    assert place([kept], {"kept": 0.9}, spaces) == place([], {}, spaces)


def row(*births):
    return [Piece(f"c{b}", Rect(10 + 200 * n, 20, *SIZE), b) for n, b in enumerate(births)]


def test_over_the_ceiling_the_nearest_of_the_oldest_goes():
    # Six pieces of 8 x 9 fat pixels and the new 7 x 8 would cover 488 of 3200; five, 416.
    pieces = row(1, 50, 2, 3, 60, 70)
    assert place(pieces, {"c70": 0.9}, fill=0.16, oldest=3).removed == ()
    assert place(pieces, {"c70": 0.9}, fill=0.14, oldest=3).removed == ("c3",)
    assert place(pieces, {"c70": 0.9}, fill=0.14, oldest=1).removed == ("c1",)
    assert place(pieces, {"c70": 0.9}, fill=0.14, oldest=9).removed == ("c60",)


def test_removal_spares_the_new_the_participants_own_and_the_most_related():
    placed = place(row(93, 94, 99, None, 1, 95, 96), {"c1": 0.9}, fill=0.1, spare_newest=6)
    assert placed.removed == ("c93",)


def test_a_failed_search_makes_room_though_under_the_ceiling():
    anchor = Piece("anchor", Rect(0, 0, *SIZE))
    placed = place([anchor, Piece("old", Rect(0, 0, 700, 500), 1)], {"anchor": 1}, fill=1)
    assert placed.removed == ("old",)
    assert math.dist(placed.rect.centre, anchor.rect.centre) < 260


def test_nothing_is_removed_when_that_cannot_help_and_the_clipping_still_shows():
    anchor, wall = Piece("anchor", Rect(0, 0, *SIZE)), Piece("wall", Rect(0, 0, 700, 480))
    placed = place([anchor, wall, Piece("old", Rect(1200, 600, *SIZE), 1)], {"anchor": 1}, fill=1)
    assert placed.removed == ()
    assert placed.rect.overlap(wall.rect) == 0
