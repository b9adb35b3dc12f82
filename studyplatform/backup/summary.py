from studyplatform.backup.archive import Manifest

_COUNTED = [
    ("experiments.study", "study", "studies"),
    ("experiments.participant", "participant", "participants"),
    ("experiments.event", "event", "events"),
    ("auth.user", "login", "logins"),
]


def summary(manifest: Manifest) -> str:
    """Say what a backup holds, so that one of the wrong site stands out."""
    tables = manifest.tables
    counts = [(tables[label].rows, *words) for label, *words in _COUNTED if label in tables]
    counts.append((len(manifest.files), "file", "files"))
    held = ", ".join(f"{count:,} {one if count == 1 else many}" for count, one, many in counts)
    return f"{held}, as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC"
