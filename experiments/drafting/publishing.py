"""What publishing a draft would change, publishing it, and who may enrol."""

from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from experiments.access import audit
from experiments.drafting.building import copy_of
from experiments.drafting.drafts import ConflictError
from experiments.errors import InputError
from experiments.models import Cohort, Corpus, Draft, Participant, Study, Version
from experiments.models.participant import UNDER_WAY
from experiments.participation.slots import lock_study
from experiments.versions import release

_CONTEXT_LINES = 2
_DONE = {"open": "opened the study", "paused": "paused the study", "closed": "closed the study"}


class Line(NamedTuple):
    """`old` and `new` are its numbers in the two texts."""

    change: Literal["same", "removed", "added"]
    old: int | None
    new: int | None
    text: str


def diff(old: str, new: str) -> list[list[Line]]:
    """Each stretch that differs, with a few lines around it."""
    before, after = old.splitlines(), new.splitlines()
    hunks = []
    for group in SequenceMatcher(None, before, after).get_grouped_opcodes(_CONTEXT_LINES):
        lines = []
        for tag, i1, i2, j1, j2 in group:
            if tag == "equal":
                lines += [Line("same", i + 1, j1 + i - i1 + 1, before[i]) for i in range(i1, i2)]
            else:
                lines += [Line("removed", i + 1, None, before[i]) for i in range(i1, i2)]
                lines += [Line("added", None, j + 1, after[j]) for j in range(j1, j2)]
        hunks.append(lines)
    return hunks


def material_changes(old: Version | None, new: Version) -> list[str]:
    """What the text does not show: corpora, videos and folders whose content differs."""
    was, files = (old.corpora, old.files) if old else ({}, {})
    hashes = [*was.values(), *new.corpora.values()]
    sizes = dict(Corpus.objects.filter(pk__in=hashes).values_list("pk", "documents"))
    found = [f"The corpus {name!r} is gone." for name in was if name not in new.corpora]
    for name, digest in new.corpora.items():
        if name not in was:
            found.append(f"The corpus {name!r} is new, with {sizes[digest]:,} documents.")
        elif was[name] != digest:
            counts = f"{sizes[digest]:,} documents, where it had {sizes[was[name]]:,}"
            found.append(f"The corpus {name!r} has other content: {counts}.")
    changed = (path for path, name in new.files.items() if files.get(path, name) != name)
    return found + [
        f"The {'folder' if path.endswith('/') else 'file'} {path} has other content."
        for path in changed
    ]


def people_on(version: Version | None) -> dict[str, int]:
    real = Participant.objects.filter(version=version, cohort=Cohort.REAL)
    return {
        "running": real.filter(status__in=UNDER_WAY).count(),
        "finished": real.filter(status=Participant.Status.FINISHED).count(),
    }


@transaction.atomic
def publish_build(
    draft: Draft, built: Version, user: User, replaces: int | None, state: str | None
) -> tuple[Version, bool]:
    """`replaces` is the number of the version that the caller took for the current one, or 0."""
    study = lock_study(draft.study_id)
    current = study.current
    other = current is not None and current.hash != built.hash
    if current and other and replaces not in (None, current.number):
        message = f"Version {current.number} was published meanwhile. Look at the changes again."
        raise ConflictError(message, draft)
    version, new = release(copy_of(built))
    Draft.objects.filter(pk=draft.pk).update(base=version)
    if version != current:
        audit.record(user, study, "published a version", f"version {version.number}")
    if state:
        set_state(study, user, state)
    return version, new


@transaction.atomic
def set_state(study: Study, user: User, state: str) -> None:
    """Under the lock that enrolment takes, so nobody enrols once this has returned."""
    study = lock_study(study.pk)
    if study.current_id is None:
        raise InputError("The study has no published version yet. Publish it first.")
    if study.state != state:
        study.state = state
        study.save(update_fields=["state"])
        audit.record(user, study, _DONE[state])
