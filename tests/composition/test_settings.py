"""What a study file may say."""

import pytest
from pydantic import ValidationError

from experiments.apparatus.composition.settings import CompositionSettings

LEAST = {"corpus": "pages", "prompt": "Why?", "queries": ["solar"]}


def test_the_defaults_are_the_papers_and_survive_being_stored():
    settings = CompositionSettings(**LEAST)
    assert (settings.collect, settings.compose) == (18 * 60, 10 * 60)
    assert CompositionSettings.model_validate_json(settings.model_dump_json()) == settings


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"queries": []}, "at least 1"),
        ({"queries": [" "]}, "at least 1"),
        ({"prompt": ""}, "at least 1"),
        ({"collect": 18}, "not a duration"),
        ({"compose": "5h"}, "between 1s and 4h"),
        ({"pace": "0"}, "between 0.1s and 5m"),
        ({"organizer": {"c_edge": 40}}, "c_edge is above c_middle"),
        ({"organizer": {"acceptable_energy": -1}}, "raise acceptable_energy"),
        ({"organizer": {"c_empty": 0}}, "less than 0"),
        ({"organizer": {"heat": 1}}, "Extra inputs"),
    ],
)
def test_wrong_settings_are_refused(wrong, message):
    with pytest.raises(ValidationError, match=message):
        CompositionSettings(**LEAST | wrong)
