"""Make this release's sample backup: `python -m tests.deployment.sample`.

Every later release must open it, so the sample of a published release is never made again.
Its material is synthetic and its participants are simulated or scripted.
"""

import hashlib
import json
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.deployment.support import ADD_LOGIN, script
from tests.running.client import Person
from tests.studies import read_table
from tests.support.requirements import CHECKOUT
from tests.support.site import open_site

FOLDER = Path(__file__).parent / "backups"
STUDIES = {"ideation-demo": "ideation/study.yaml", "sorting-demo": "sorting/within.yaml"}
# What was recorded. A later release may add columns, or improve a measure.
RECORDED = {
    "participants": ["participant", "status", "sequence", "version"],
    "trials": ["participant", "trial", "task", "position", "seconds"],
    "responses": ["participant", "question", "answer"],
    "events": ["trial", "stream", "seq", "t", "type", "data", "patch", "received_at"],
}


def export_steps(folder):
    return [["export", slug, folder / slug, "--simulated", "--tables-only"] for slug in STUDIES]


def fingerprints(folder):
    found = {}
    for slug in STUDIES:
        for name, columns in RECORDED.items():
            rows = sorted(
                [row[each] for each in columns] for row in read_table(folder / slug, name)
            )
            digest = hashlib.sha256(json.dumps(rows).encode()).hexdigest()
            found[f"{slug}/{name}"] = {"rows": len(rows), "sha256": digest}
    return found


def main():
    backup, examples = FOLDER / f"{version('studyplatform')}.zip", CHECKOUT / "experiments/examples"
    with open_site() as site, tempfile.TemporaryDirectory() as exports:
        script(site, *(["loadstudy", examples / file] for file in STUDIES.values()), ADD_LOGIN)
        url = site.serve()
        script(site, *(["simulate", slug, "--participants=2", f"--url={url}"] for slug in STUDIES))
        person = Person(site, "sorting-demo")
        step = person.next()["step"]["id"]
        site.stop()
        script(site, *export_steps(Path(exports)), ["backup", backup, "--replace"])
        expected = {"token": person.token, "step": step, "tables": fingerprints(Path(exports))}
    backup.chmod(0o644)
    backup.with_suffix(".json").write_text(json.dumps(expected, indent=1) + "\n")
    print(f"Wrote {backup} ({backup.stat().st_size // 1024} kB) and its .json")


if __name__ == "__main__":
    main()
