from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from experiments.access import audit
from experiments.corpora import store_corpus
from experiments.corpus.documents import Imported
from experiments.corpus.kinds import KINDS, recognise
from experiments.design.loading import read_design
from experiments.design.names import suggest
from experiments.design.schema import CorpusSource
from experiments.drafting.drafts import has_own_edits
from experiments.errors import InputError
from experiments.jobs.queue import JobFailedError
from experiments.management import base
from experiments.models import Corpus, CorpusName, Study
from experiments.versions import publish


class Command(base.Command):
    help = "Import a study file's corpora, publish it as a version and open it to participants."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the study file, YAML or JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        design = read_design(path)
        found, errors = {}, []
        for name, source in design.study.corpora.items():
            try:
                found[name] = self._read(name, source, path.parent, design.kinds.get(name))
            except InputError as error:
                errors.append(f"{path}: corpus {name!r}: {error}")
        if errors:
            raise InputError("\n".join(errors))
        corpora = {
            name: corpus if isinstance(corpus, Corpus) else store_corpus(corpus)
            for name, corpus in found.items()
        }
        before = Study.objects.filter(slug=design.study.slug).first() or Study()
        try:
            version, new = publish(design, corpora, self.note)
        except (InputError, JobFailedError) as error:
            lines = [f"{path}: {line}" for line in str(error).splitlines()]
            raise InputError("\n".join([*lines, "Nothing was published."])) from error
        if version.pk != before.current_id:
            audit.record_command(version.study, "published a version", f"version {version.number}")
        shut = Study.objects.filter(pk=version.study_id).exclude(state=Study.State.OPEN)
        if shut.update(state=Study.State.OPEN):
            audit.record_command(version.study, "opened the study")
            self.note(f"The study was {before.state}, and is now open to participants again.")
        if has_own_edits(version.study):
            self.note("Its draft in the browser has other edits, which are kept and not published.")
        for warning in version.warnings:
            self.note(f"Warning: {warning}")
        slug = design.study.slug
        outcome = "Published" if new else "Nothing is new: this is"
        self.stdout.write(f"{outcome} version {version.number} of {slug}.")
        self.stdout.write(f"Check its material at {settings.PUBLIC_URL}/studies/{slug}/material/")
        self.stdout.write(f"Participants start at {settings.PUBLIC_URL}/s/{slug}/")

    def _read(
        self, name: str, source: CorpusSource, folder: Path, kind: str | None
    ) -> Corpus | Imported[Any]:
        if (path := source.located(folder)) is None:
            return _imported_earlier(str(source.name))
        with self.progress(f"Reading the corpus {name!r}") as progress:
            options = source.options()
            imported = KINDS[kind or recognise(path, options)].read(path, progress, options)
        self.note(f"{name}: {len(imported.content.documents)} documents")
        for entry in imported.skipped:
            self.note(f"Skipped {entry.file}: {entry.reason}")
        for note in imported.notes:
            self.note(f"Note: {note}")
        return imported


def _imported_earlier(name: str) -> Corpus:
    if known := CorpusName.objects.filter(name=name).first():
        return known.corpus
    names = list(CorpusName.objects.values_list("name", flat=True))
    hint = suggest(name, names) if names else "Run `studyplatform importcorpus` first."
    raise InputError(f"nothing was imported as {name!r}. {hint}")
