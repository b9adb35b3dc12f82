import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from experiments.corpora import store_corpus
from experiments.corpus.pages import read_pages
from experiments.design.names import check_name
from experiments.errors import InputError
from experiments.management import base
from experiments.models import CorpusName


class Command(base.Command):
    help = "Import saved pages, so that a study file can name them: `corpora: {x: {name: NAME}}`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a folder of saved pages, or their index")
        parser.add_argument("--name", required=True, help="what study files will call it")
        parser.add_argument("--json", action="store_true", help="print the outcome as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            name = check_name(options["name"])
        except ValueError as error:
            raise InputError(f"--name: {error}.") from None
        with self.progress(f"Reading {options['path']}") as progress:
            imported = read_pages(options["path"], progress)
        for note in imported.notes:
            self.note(f"Note: {note}")
        corpus = store_corpus(imported)
        CorpusName.objects.update_or_create(name=name, defaults={"corpus": corpus})
        skipped = [entry.model_dump() for entry in imported.skipped]
        if options["json"]:
            facts = {"name": name, "kind": corpus.kind, "documents": corpus.documents}
            self.stdout.write(json.dumps(facts | {"skipped": skipped}, ensure_ascii=False))
            return
        self.stdout.write(f"Imported {corpus.documents} documents as {name!r}.")
        for entry in imported.skipped:
            self.stdout.write(f"Skipped {entry.file}: {entry.reason}")
