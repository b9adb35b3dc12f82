"""What is said of a draft: in the API's answers, and in the pages that start from the same."""

from django.urls import reverse

from experiments.apparatus.base import Record
from experiments.drafting import browsing, errands
from experiments.drafting.checking import DraftFolder
from experiments.drafting.outline import outline
from experiments.drafting.rehearsing import latest_rehearsal
from experiments.models import Draft, Errand
from experiments.models.study import UNPUBLISHED


def describe_draft(draft: Draft) -> Record:
    return {
        "slug": draft.study.slug,
        "file_name": draft.file_name,
        "source": draft.source,
        "revision": draft.revision,
        "saved_at": draft.saved_at,
        "saved_by": draft.saved_by and draft.saved_by.get_username(),
        "url": reverse("design", args=[draft.study.slug]),
    }


def describe_errand(errand: Errand) -> Record:
    return {"id": errand.pk, "kind": errand.kind, **errands.status_of(errand)._asdict()}


def describe_check(draft: Draft, source: str | None = None) -> Record:
    design, faults = DraftFolder.of(draft, source).check()
    return {
        "errors": [fault._asdict() for fault in faults],
        "warnings": design.warnings if design else [],
        "outline": design and outline(design),
    }


def describe_material(draft: Draft) -> Record:
    folder = DraftFolder.of(draft)
    corpora = [browsing.describe_corpus(folder, name) for name in folder.origins]
    return {"corpora": corpora, "files": browsing.list_files(folder)}


def describe_rehearsal(draft: Draft) -> Record:
    errand, results = latest_rehearsal(draft), None
    if errand and errand.done and not errand.refusal:
        address = reverse("results", args=[draft.study.slug])
        results = f"{address}?cohort=simulated&version={UNPUBLISHED}"
    return {
        "errand": errand and describe_errand(errand),
        "participants": errand and errand.findings.get("participants"),
        "results": results,
    }
