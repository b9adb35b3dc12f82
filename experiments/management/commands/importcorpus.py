import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from experiments.corpora import store_corpus
from experiments.corpus.kinds import KINDS, recognise
from experiments.design.names import check_name
from experiments.errors import InputError
from experiments.management import base
from experiments.models import CorpusName


class Command(base.Command):
    help = "Import a corpus, so that a study file can name it: `corpora: {x: {name: NAME}}`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "path",
            type=Path,
            help="saved pages or their index, short documents, or a bibliography or catalogue",
        )
        parser.add_argument("--name", required=True, help="what study files will call it")
        parser.add_argument("--json", action="store_true", help="print the outcome as JSON")
        parser.add_argument("--kind", choices=list(KINDS), help="default: recognised from PATH")
        reading = parser.add_argument_group("reading tables")
        reading.add_argument("--text", metavar="COLUMN", help="the column that holds the documents")
        reading.add_argument("--label", metavar="COLUMN", help="their reference categories")
        reading.add_argument("--id", metavar="COLUMN", help="their ids")
        reading.add_argument(
            "--where",
            action="append",
            metavar="COLUMN=VALUE",
            help="keep only such rows; repeatable",
        )
        reading.add_argument(
            "--column",
            dest="columns",
            action="append",
            metavar="FIELD=COLUMN",
            help="where a faceted collection has its title, people, concepts, year...; repeatable",
        )
        reading.add_argument("--separator", help="what parts the people or concepts in one cell")
        reading.add_argument("--sheet", help="the sheet of a workbook")
        reading.add_argument("--encoding", help="such as cp1252; default: recognised")
        reading.add_argument("--delimiter", help="what parts the columns; default: recognised")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            name = check_name(options["name"])
        except ValueError as error:
            raise InputError(f"--name: {error}.") from None
        path, keys = options["path"], {key for kind in KINDS.values() for key in kind.options}
        reading = {key: options[key] for key in sorted(keys) if options[key] is not None}
        if "where" in reading:
            reading["where"] = _conditions(reading["where"])
        if "columns" in reading:
            reading["columns"] = _columns(reading["columns"])
        with self.progress(f"Reading {path}") as progress:
            kind = KINDS[options["kind"] or recognise(path, reading)]
            imported = kind.read(path, progress, reading)
        for note in imported.notes:
            self.note(f"Note: {note}")
        corpus = store_corpus(imported)
        CorpusName.objects.update_or_create(name=name, defaults={"corpus": corpus})
        skipped = [entry.model_dump() for entry in imported.skipped]
        if options["json"]:
            facts = {"name": name, "kind": corpus.kind, "documents": corpus.documents}
            self.stdout.write(
                json.dumps(facts | imported.counts | {"skipped": skipped}, ensure_ascii=False)
            )
            return
        self.stdout.write(f"Imported {corpus.documents} documents as {name!r} ({kind.title}).")
        for entry in imported.skipped:
            self.stdout.write(f"Skipped {entry.file}: {entry.reason}")


def _columns(written: list[str]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for pair in written:
        field, equals, column = pair.partition("=")
        if not (field and equals):
            raise InputError(f"--column: {pair!r} names no field. Write it like people=Director.")
        columns.setdefault(field, []).extend(filter(None, [column]))
    return columns


def _conditions(written: list[str]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for condition in written:
        column, equals, value = condition.partition("=")
        if not (column and equals):
            raise InputError(f"--where: {condition!r} is no condition. Write it like moderated=1.")
        where.setdefault(column, []).append(value)
    return where
