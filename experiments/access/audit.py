"""The audit log."""

from django.core.paginator import Page, Paginator

from experiments.access.roles import Caller
from experiments.models import AuditEntry, Study

PAGE = 100


def record(user: Caller | None, study: Study | None, action: str, detail: str = "") -> None:
    """`action` follows a name in a sentence: "published a version".

    The log outlives a withdrawal, so `detail` may hold a participant's label and nothing else of
    theirs.
    """
    actor = user.get_username() if user else ""
    storable = detail.replace("\0", "").encode(errors="replace").decode()
    AuditEntry.objects.create(study=study, actor=actor, action=action, detail=storable)


def record_command(study: Study, action: str, detail: str = "") -> None:
    """A command has no account. No username has a space, so none can pass for this."""
    AuditEntry.objects.create(study=study, actor="Command line", action=action, detail=detail)


def page_of(study: Study | None, number: int | str | None) -> "Page[AuditEntry]":
    """The newest first. Without a study, the entries about accounts."""
    entries = AuditEntry.objects.filter(study=study).order_by("-pk")
    return Paginator(entries, PAGE).get_page(number)
