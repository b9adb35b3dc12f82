import pytest

from experiments.access import Role
from tests.analysis import support
from tests.watching.support import member


@pytest.fixture
def study(db):
    """A practice trial, two of the task `compose`, and a preference. Two sequences of two."""
    return support.load(grace="1m")


@pytest.fixture
def researcher(study):
    return member(study, Role.RESEARCHER)


@pytest.fixture
def analyst(study):
    return member(study, Role.ANALYST)


@pytest.fixture
def trial(study):
    """A participant's first trial that is no practice, not yet started."""
    return support.take_part(study, support.PEOPLE[0], steps=1).trials.get(closed_at=None)
