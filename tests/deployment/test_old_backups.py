"""Each release's sample backup opens in this one."""

import json
from importlib.metadata import version

import pytest

from tests.deployment import sample
from tests.deployment.support import LOGIN, PASSWORD, script


def test_this_release_has_a_sample():
    assert (sample.FOLDER / f"{version('studyplatform')}.zip").exists(), sample.__doc__


@pytest.mark.parametrize("backup", sorted(sample.FOLDER.glob("*.zip")), ids=lambda path: path.stem)
def test_it_restores_and_exports(site, tmp_path, backup):
    expected = json.loads(backup.with_suffix(".json").read_text())
    visit = (
        "from django.test import Client\n"
        "client = Client(SERVER_NAME='localhost')\n"
        f"place = client.get('/api/v1/run/{expected['token']}').json()\n"
        f"assert place['step']['id'] == {expected['step']!r}, place\n"
        f"assert client.login(username={LOGIN!r}, password={PASSWORD!r})"
    )
    script(site, ["restore", backup], *sample.export_steps(tmp_path), visit)
    assert sample.fingerprints(tmp_path) == expected["tables"]
    assert all(table["rows"] for table in expected["tables"].values())
