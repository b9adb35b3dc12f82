import pytest

from experiments.eventlog.reading import layout_changes
from tests.analysis import support

pytestmark = pytest.mark.django_db


def test_each_way_that_a_patch_can_change_a_box():
    trial = support.begin(support.take_part(support.load(), {}, steps=0))
    patches = [
        {"cards": {"a": {"x": 1, "y": 2, "width": 3}, "b": {"x": 5}}, "shown": 1},
        {"cards": {"a": {"text": "still", "x": 1.0}, "b": {"y": 6}}},
        {"cards": {"a": {"width": None, "height": 4}}},
        {"cards": {"a": {"x": True}}},
        {"cards": {"a": {"x": 7}, "b": None, "never": None}},
        {"cards": {"b": {"x": 8}}, "dots": {"a": {"x": 0, "y": 0}}},
        {"cards": [], "dots": {"a": "gone"}},
        {"cards": {"a": {"x": 9}}},
    ]
    for t, patch in enumerate(patches):
        support.log(trial, "step", {"by": "system"} if t == 0 else {}, patch, t)
    assert list(layout_changes(trial.pk)) == [
        (0, "a", "placed", "system", 1, 2, 3, None),
        (1, "b", "placed", "participant", 5, 6, None, None),
        (2, "a", "moved", "participant", 1, 2, None, 4),
        (3, "a", "removed", "participant", 1, 2, None, 4),
        (4, "a", "placed", "participant", 7, 2, None, 4),
        (4, "b", "removed", "participant", 5, 6, None, None),
        (5, "a", "placed", "participant", 0, 0, None, None),
        (6, "a", "removed", "participant", 7, 2, None, 4),
        (6, "a", "removed", "participant", 0, 0, None, None),
    ]
