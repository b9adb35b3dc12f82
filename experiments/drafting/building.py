"""Making an unpublished version of a draft: what is previewed, rehearsed and then published."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from experiments.drafting import errands, shelf
from experiments.drafting.checking import DraftFolder, refuse_faults
from experiments.drafting.errands import Order
from experiments.drafting.importing import import_order
from experiments.errors import InputError
from experiments.jobs.queue import Progress
from experiments.material import discard_soon, keep_material, material_of
from experiments.models import Cohort, Corpus, Draft, Errand, Version
from experiments.models.study import UNPUBLISHED
from experiments.preparations import part_of
from experiments.versions import assemble

KEEP_PREVIEWS = timedelta(days=7)


def build_order(draft: Draft) -> Order:
    folder = DraftFolder.of(draft)
    kept = {name: origin.kept for name, origin in folder.origins.items()}
    return {"source": draft.source, "files": folder.files, "kept": kept}


def ask_for_build(draft: Draft) -> Errand:
    if faults := DraftFolder.of(draft).check().faults:
        raise refuse_faults(faults)
    return errands.ask(draft, Errand.Kind.BUILD, build_order(draft))


def build(errand: Errand, order: Order, progress: Progress) -> None:
    draft = errand.draft
    folder = DraftFolder(draft, order["source"], shelf.from_json(order["files"]))
    with folder.checked() as ((design, faults), place):
        if design is None:
            raise refuse_faults(faults)
        names, corpora = list(design.study.corpora), {}
        for done, name in enumerate(names):
            corpora[name] = _corpus(folder, name, part_of(progress, done, len(names) + 1))
        for shown in set(design.files.values()):
            shelf.fetch(shelf.under(folder.files, shown.relative_to(place).as_posix()), place)
        version = assemble(design, corpora, progress=part_of(progress, len(names), len(names) + 1))
    version.study, version.number = draft.study, UNPUBLISHED
    with transaction.atomic():
        _forget_old(draft, errand)
        keep_material(version)
        version.save()
    errand.version = version


def copy_of(version: Version) -> Version:
    """The same, unsaved."""
    fields = (field.attname for field in Version._meta.concrete_fields if not field.primary_key)
    return Version(**{name: getattr(version, name) for name in fields})


def _corpus(folder: DraftFolder, name: str, progress: Progress) -> Corpus:
    if kept := folder.origins[name].kept:
        return Corpus.objects.get(pk=kept)
    try:
        if (order := import_order(folder, name)) is None:
            raise InputError("its files are not in the draft. Upload them on the Corpora page.")
        corpus = errands.carry_out(folder.draft, Errand.Kind.IMPORT, order, progress).corpus
    except InputError as error:
        raise InputError(f"Corpus {name!r}: {error}") from None
    assert corpus is not None
    return corpus


def _forget_old(draft: Draft, spared: Errand) -> None:
    long_ago = timezone.now() - KEEP_PREVIEWS
    draft.study.participants.filter(cohort=Cohort.PREVIEW, consented_at__lt=long_ago).delete()
    unpublished = Version.objects.filter(study=draft.study, number=UNPUBLISHED)
    unneeded = unpublished.filter(published_at__lt=long_ago, participants=None)
    discard_soon(material_of(unneeded))
    unneeded.delete()
    old = draft.errands.filter(kind=Errand.Kind.BUILD, asked_at__lt=long_ago, version=None)
    old.exclude(pk=spared.pk).delete()
