"""What `backup` and `restore` refuse, and that they leave nothing half done."""

import errno
import json
import os
import random
from io import StringIO
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from experiments.errors import InputError
from studyplatform.backup.archive import open_archive

USERS = "tables/auth.user.jsonl"


def run(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=StringIO())
    return out.getvalue()


def members(file):
    with ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def backup(transactional_db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    default_storage.save("pictures/one.svg", ContentFile(b"<svg/>"))
    User.objects.create_user("researcher")
    (tmp_path / "out").mkdir()
    run("backup", tmp_path / "out" / "backup.zip")
    return tmp_path / "out" / "backup.zip"


def edited(backup, change):
    content = members(backup)
    manifest = json.loads(content.pop("manifest.json"))
    change(content, manifest)
    with ZipFile(backup.with_name("edited.zip"), "w") as archive:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)
    return backup.with_name("edited.zip")


def test_restore_says_what_is_wrong_with_a_backup(backup):
    assert "is intact: 0 studies, 0 participants, 0 events, 1 login, 1 file" in run(
        "restore", backup, "--check"
    )
    faults = {
        f"{USERS} does not match": lambda content, _: content.update({USERS: b""}),
        "one.svg is missing": lambda content, _: content.pop("files/pictures/one.svg"),
        "manifest.json cannot be read": lambda _, manifest: manifest.pop("tables"),
        "newer release.*format is 2": lambda _, manifest: manifest.update(format=2),
        "newer release.*auth.9999": lambda _, m: m["migrations"].append(["auth", "9999"]),
        "table auth.user is not as": lambda _, m: m["tables"]["auth.user"]["columns"].pop(),
        "table auth.group is not as": lambda _, manifest: manifest["tables"].pop("auth.group"),
        "no name for a stored file": lambda _, m: m["sha256"].update({"files/../x": ""}),
    }
    for message, change in faults.items():
        with pytest.raises(CommandError, match=message):
            run("restore", edited(backup, change))

    other = backup.with_name("other.zip")
    with pytest.raises(CommandError, match="No such file"):
        run("restore", other)
    ZipFile(other, "w").close()
    with pytest.raises(CommandError, match="is not a backup: it has no manifest"):
        run("restore", other)
    other.write_bytes(backup.read_bytes()[:-100])
    with pytest.raises(CommandError, match="cut short"):
        run("restore", other)
    with pytest.raises(CommandError, match="already has data"):
        run("restore", backup)
    assert User.objects.get().username == "researcher"


def test_a_flipped_bit_is_refused_or_changes_nothing(backup):
    whole, content, chance, refused = backup.read_bytes(), members(backup), random.Random(1), 0
    for _ in range(300):
        data = bytearray(whole)
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        backup.write_bytes(data)
        try:
            with open_archive(backup):
                assert members(backup) == content
        except InputError:
            refused += 1
    assert refused > 150


def test_backup_replaces_a_file_only_when_told_and_only_with_a_whole_one(backup, monkeypatch):
    before = backup.read_bytes()
    User.objects.create_user("second")
    for target, message in [
        (backup, "add --replace"),
        (backup.parent, "is not a file"),
        (backup.parent / "none" / "b.zip", "there is no folder"),
        (default_storage.path("b.zip"), "among the files"),
    ]:
        with pytest.raises(CommandError, match=message):
            run("backup", target)

    def full_disk(handle):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        with pytest.raises(CommandError, match=r"no backup was written.*No space left"):
            run("backup", backup, "--replace")
    assert list(backup.parent.iterdir()) == [backup]
    assert backup.read_bytes() == before
    assert "2 logins" in run("backup", backup, "--replace")


def test_a_mistyped_data_folder_gives_no_empty_backup(bare_site, tmp_path):
    result = bare_site.run("backup", tmp_path / "backup.zip", check=False)
    assert result.returncode == 1
    assert "There is no site in" in result.stderr
    assert list(tmp_path.iterdir()) == []
