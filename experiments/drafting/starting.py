"""A new study, from a bundled example or an uploaded folder."""

import re
from pathlib import Path
from typing import IO

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction

from experiments.access import Role, grant
from experiments.bundled import copy_example
from experiments.corpus.text import decode
from experiments.design.names import check_slug
from experiments.design.parsing import parse
from experiments.drafting import archives, shelf
from experiments.drafting.drafts import LONGEST_SOURCE, storable
from experiments.drafting.rewriting import with_slug
from experiments.errors import InputError
from experiments.models import Draft, Study

_FORMAT = re.compile(r"""(^|[{,])\s*["']?format["']?\s*:""", re.M | re.I)


def start_from_example(user: User, name: str, slug: str) -> Draft:
    with shelf.workspace() as folder:
        return _start(user, slug, "study.yaml", copy_example(name, folder), folder)


def start_from_upload(
    user: User, upload: IO[bytes], name: str, slug: str = "", study_file: str = ""
) -> tuple[Draft, str]:
    """Take a zipped folder or a lone study file. One with errors becomes a draft all the same.

    The text says which encoding was assumed, if the study file does not tell.
    """
    with shelf.workspace() as folder:
        archives.receive(upload, name, folder)
        path = _study_file(folder, name, study_file)
        decoded = decode(path.read_bytes(), path.name)
        path.unlink()
        return _start(user, slug, path.name, decoded.text, folder), decoded.note


def _study_file(folder: Path, upload: str, wanted: str) -> Path:
    found = [
        path.name
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in (".yaml", ".yml", ".json")
        and path.is_file()
        and path.stat().st_size <= 4 * LONGEST_SOURCE
        and _has_format(path)
    ]
    if not found:
        raise InputError(
            f"{upload}: there is no study file, which is YAML or JSON and begins with `format: 1`. "
            "In a zip it must be at the top of the folder."
        )
    usual = [name for name in found if Path(name).stem == "study"]
    chosen = [name for name in found if name == wanted] if wanted else usual or found
    if len(chosen) != 1:
        raise InputError(f"{upload}: name the study file to use, one of {', '.join(found)}.")
    return folder / chosen[0]


def _has_format(path: Path) -> bool:
    try:
        return bool(_FORMAT.search(decode(path.read_bytes(), path.name).text))
    except InputError:
        return False


def _start(user: User, slug: str, file_name: str, source: str, folder: Path) -> Draft:
    try:
        raw = parse(source, Path(file_name)).value
    except InputError as error:
        if not slug:
            raise InputError(f"{error} Or give an address, and mend it in the editor.") from None
        raw = None
    written = raw.get("slug") if isinstance(raw, dict) else None
    if not (slug := slug or str(written or "")):
        raise InputError(f"{file_name} has no `slug`. Give the study an address.")
    try:
        check_slug(slug)
    except ValueError as error:
        raise InputError(f"{error}.") from None
    if isinstance(raw, dict):
        source = with_slug(source, file_name, slug)
    draft = Draft(file_name=file_name, source=storable(source), saved_by=user)
    try:
        with shelf.storing(folder, draft.shelf) as draft.files, transaction.atomic():
            draft.study = Study.objects.create(slug=slug)
            draft.save()
            grant(draft.study, user, Role.OWNER)
    except IntegrityError:
        raise InputError(f"The address {slug!r} is taken. Give the study another.") from None
    return draft
