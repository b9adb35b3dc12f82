import json
from argparse import ArgumentParser
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from experiments.apparatus.registry import static_folders
from experiments.design.loading import read_design
from experiments.design.strings import untranslated
from experiments.errors import InputError
from experiments.languages.catalogue import Catalogue
from experiments.languages.messages import PAGES, Message, Translation, shown_by
from experiments.languages.tags import check_tag
from experiments.management import base


class Command(base.Command):
    help = "List the strings that participants read, as `strings` to paste into a study file."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, nargs="?", help="a study file: list only what its participants meet"
        )
        parser.add_argument("--language", help="a tag such as de; default: the study's, or en")
        parser.add_argument("--find", default="", help="only those with these words, in any case")
        parser.add_argument(
            "--missing", action="store_true", help="only those that the study leaves in English"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        study = read_design(options["file"]).study if options["file"] else None
        catalogue = Catalogue.of(study) if study else Catalogue(apparatuses=static_folders())
        if options["language"]:
            try:
                catalogue = replace(catalogue, language=check_tag(options["language"]))
            except ValueError as error:
                raise InputError(f"--language: {error}.") from None
        listed = shown_by(catalogue.apparatuses)
        if options["missing"]:
            if not study:
                raise InputError("--missing needs a study file: strings FILE --missing")
            listed = untranslated(study.model_copy(update={"language": catalogue.language}))
        entries = [
            (_heading(it), _entry(it, catalogue.find(it.text) or it.english)) for it in listed
        ]
        entries = [it for it in entries if options["find"].casefold() in it[1].casefold()]
        if not entries:
            self.note("There is no such string.")
            return
        lines = ["strings:"]
        entries.sort(key=lambda it: (it[0] != PAGES, it[0]))
        for heading, group in groupby(entries, key=lambda it: it[0]):
            lines += [f"  # {heading}", *(entry for _, entry in group)]
        self.stdout.write("\n".join(lines))


def _heading(message: Message) -> str:
    return PAGES if PAGES in message.parts else ", ".join(sorted(message.parts))


def _entry(message: Message, shown: Translation) -> str:
    if isinstance(shown, str):
        return f"  {_quoted(message.text)}: {_quoted(shown)}"
    forms = (f"    {form}: {_quoted(text)}" for form, text in shown.items())
    return "\n".join([f"  {_quoted(message.text)}:", *forms])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
