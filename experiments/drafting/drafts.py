"""Changing a draft. Each change is whole or not at all, and none overwrites another's."""

import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import PurePosixPath
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from pydantic import ValidationError

from experiments.access import audit
from experiments.design.names import check_name
from experiments.design.parsing import storable_text
from experiments.design.problems import explain
from experiments.design.schema import CorpusSource
from experiments.drafting import archives, shelf
from experiments.drafting.merging import merge
from experiments.drafting.rewriting import assign
from experiments.errors import InputError
from experiments.models import Draft, Study, Version

LONGEST_SOURCE = 200_000
# The editor saves every few keys, and the audit log has one entry for a run of such saves.
_SITTING = timedelta(minutes=15)


class ConflictError(Exception):
    """The draft is no longer what the caller saw. `both` has their edit and the other, marked."""

    def __init__(self, message: str, draft: Draft, both: str | None = None) -> None:
        super().__init__(message)
        self.draft, self.both = draft, both


def draft_of(study: Study) -> Draft:
    """A study that the command line publishes has a draft that follows it until someone edits."""
    current = study.current
    draft = Draft.objects.select_related("base", "saved_by").filter(study=study).first()
    if draft is None:
        draft, _ = Draft.objects.get_or_create(study=study, defaults=_like(current))
    elif current and draft.base and draft.base != current and _is_untouched(draft, draft.base):
        unchanged = Draft.objects.filter(pk=draft.pk, revision=draft.revision)
        unchanged.update(**_like(current), revision=draft.revision + 1, saved_by=None)
        draft.refresh_from_db()
    draft.study = study
    return draft


def has_own_edits(study: Study) -> bool:
    """Whether the study has a draft that did not follow the current version."""
    draft = Draft.objects.filter(study=study).exclude(base=study.current).first()
    return draft is not None and not (draft.base and _is_untouched(draft, draft.base))


def _like(version: Version | None) -> dict[str, Any]:
    source = version.source if version else ""
    suffix = "json" if source.lstrip().startswith("{") else "yaml"
    return {"source": source, "file_name": f"study.{suffix}", "base": version}


def _is_untouched(draft: Draft, base: Version) -> bool:
    return draft.source == base.source and not draft.files


def storable(source: str) -> str:
    """As a text box holds it, and without what a database refuses."""
    if len(source) > LONGEST_SOURCE:
        raise InputError(f"A study file may have {LONGEST_SOURCE:,} characters. Shorten it.")
    return storable_text(source).replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def _editing(study: Study, user: User) -> Iterator[Draft]:
    found = draft_of(study)
    with transaction.atomic():
        draft = Draft.objects.select_for_update(no_key=True).get(pk=found.pk)
        draft.study, before = study, (draft.source, draft.files)
        yield draft
        if (draft.source, draft.files) != before:
            draft.revision, draft.saved_by = draft.revision + 1, user
            draft.save()


def save_source(
    study: Study, user: User, source: str, revision: int, base: str | None = None
) -> Draft:
    """Save an edit of `revision`. With `base`, that one's text, later edits are merged in."""
    source = storable(source)
    while True:
        # Merged outside the transaction, which on SQLite holds up every participant's writes.
        seen = draft_of(study)
        joined = source if revision == seen.revision else _joined(seen, source, base)
        with _editing(study, user) as draft:
            if draft.revision == seen.revision:
                long_ago = timezone.now() - draft.saved_at > _SITTING
                if joined != draft.source and (long_ago or draft.saved_by != user):
                    audit.record(user, study, "edited the draft")
                if joined != draft.source and study.current and joined == study.current.source:
                    draft.base = study.current
                draft.source = joined
                return draft


def _joined(draft: Draft, source: str, base: str | None) -> str:
    if source == draft.source:
        return source
    merged = None if base is None else merge(storable(base), source, draft.source)
    if merged is None or not merged.clean:
        who = draft.saved_by.get_username() if draft.saved_by else "The command line"
        what = "the same lines" if merged else "the draft"
        raise ConflictError(f"{who} changed {what} meanwhile.", draft, merged and merged.text)
    return storable(merged.text)


def add_files(study: Study, user: User, upload: IO[bytes], name: str) -> Draft:
    """Put a file, or what a zip holds, beside the study file. Files of the same name give way.

    A zip with an index.html is a prototype. It becomes the whole of the folder of its own name.
    """
    with _received(study, upload, name) as added, _editing(study, user) as draft:
        if name.lower().endswith(".zip") and "index.html" in map(str.lower, added):
            place = archives.relative_path(name[: -len(".zip")]).name
            placed = {posixpath.join(place, path): file for path, file in added.items()}
            _set_files(draft, _without(draft, place) | placed)
        else:
            _set_files(draft, shelf.from_json(draft.files) | added)
    return draft


def remove_files(study: Study, user: User, place: str) -> Draft:
    with _editing(study, user) as draft:
        if not shelf.under(shelf.from_json(draft.files), place):
            raise InputError(f"The draft has no file or folder {place!r}.")
        _set_files(draft, _without(draft, place))
    return draft


def add_corpus(study: Study, user: User, corpus: str, upload: IO[bytes], name: str) -> Draft:
    """Give a corpus a folder of its own, and point the study file at it."""
    place = f"corpora/{_corpus_name(corpus)}"
    with _received(study, upload, name) as added, _editing(study, user) as draft:
        placed = {posixpath.join(place, path): file for path, file in added.items()}
        _set_files(draft, _without(draft, place) | placed)
        _set_corpus(draft, corpus, {"path": next(iter(placed)) if len(placed) == 1 else place})
    return draft


def set_corpus(study: Study, user: User, corpus: str, entry: dict[str, Any]) -> Draft:
    """Write a corpus's entry in the study file, such as which columns to read."""
    try:
        CorpusSource.model_validate(entry)
    except ValidationError as error:
        raise InputError(" ".join(found.cause for found in explain(error, CorpusSource))) from None
    with _editing(study, user) as draft:
        _set_corpus(draft, _corpus_name(corpus), entry)
    return draft


def _corpus_name(name: str) -> str:
    try:
        return check_name(name)
    except ValueError as error:
        raise InputError(f"{error}.") from None


def _set_corpus(draft: Draft, corpus: str, entry: dict[str, Any]) -> None:
    draft.source = storable(assign(draft.source, draft.file_name, ["corpora", corpus], entry))


@contextmanager
def _received(study: Study, upload: IO[bytes], name: str) -> Iterator[shelf.Files]:
    with shelf.workspace() as folder:
        archives.receive(upload, name, folder)
        with shelf.storing(folder, draft_of(study).shelf) as files:
            yield files


def _without(draft: Draft, place: str) -> shelf.Files:
    files = shelf.from_json(draft.files)
    gone = shelf.under(files, place)
    return {path: file for path, file in files.items() if path not in gone}


def _set_files(draft: Draft, files: shelf.Files) -> None:
    folders = {str(parent) for path in files for parent in PurePosixPath(path).parents}
    if clash := sorted(folders & {*files, draft.file_name}):
        raise InputError(f"{clash[0]!r} would be both a file and a folder. Rename one.")
    if draft.file_name in files:
        raise InputError(f"{draft.file_name} is the study file. Paste its text into the editor.")
    size = sum(file.size for file in files.values())
    if len(files) > archives.MOST_FILES or size > archives.MOST_BYTES:
        raise InputError(f"A draft may have {archives.LIMITS}. Remove some files first.")
    dropped = set(shelf.from_json(draft.files).values()) - set(files.values())
    transaction.on_commit(lambda: shelf.discard(dropped), robust=True)
    draft.files = {path: list(file) for path, file in files.items()}
