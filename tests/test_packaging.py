import re

from tests.support.requirements import CHECKOUT


def test_lock_files_hold_versions_and_no_addresses():
    assert '"resolved"' not in (CHECKOUT / "package-lock.json").read_text()
    for name in ("run.txt", "dev.txt"):
        for line in (CHECKOUT / "requirements" / name).read_text().splitlines():
            assert re.fullmatch(r"#[^/]*|[\w.-]+==[\w.]+( ; [^/]+)?", line)
