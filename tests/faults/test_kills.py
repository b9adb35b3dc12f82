"""Fifty simulated participants lose nothing, whichever process is killed."""

import pytest

from tests.support.audit import log_faults, result_faults
from tests.support.database import count
from tests.support.faults import PARTICIPANTS, SLUG, run_with_faults
from tests.support.site import STACKS, open_site


@pytest.fixture(params=STACKS)
def doomed(request):
    with open_site(request.param, own_servers=True) as site:
        yield site


def test_kills_lose_nothing_and_change_no_result(doomed):
    crowd, kills = run_with_faults(doomed, seed=1, laps=1, tasks=1)
    print(*kills, sep="\n")

    assert len(crowd.records) == count(doomed, "experiments_trial") == 2 * PARTICIPANTS
    assert count(doomed, "experiments_participant WHERE status = 'finished'") == PARTICIPANTS
    assert count(doomed, "experiments_response") == 2 * PARTICIPANTS
    assert list(log_faults(doomed, crowd.records)) == []
    assert list(result_faults(doomed, SLUG, crowd.records)) == []
    assert count(doomed, "experiments_job WHERE attempts > 1") > 0
