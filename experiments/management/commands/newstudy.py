import re
import shutil
import tempfile
import textwrap
import unicodedata
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from experiments.bundled import EXAMPLES, STARTERS, Example, copy_example, examples
from experiments.design.names import check_slug, suggest
from experiments.drafting.rewriting import with_slug
from experiments.errors import InputError
from experiments.management import base

FILE = "study.yaml"


class Command(base.Command):
    help = "Write a commented study folder to begin from. It never writes over anything."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        what = parser.add_mutually_exclusive_group(required=True)
        what.add_argument("folder", nargs="?", type=Path, help="a new or empty folder")
        what.add_argument("--list", action="store_true", help="describe what --from can name")
        parser.add_argument(
            "--from",
            dest="origin",
            default="prototype",
            metavar="NAME",
            help="a starter or an example; default: %(default)s, for a web page of your own",
        )
        parser.add_argument("--slug", help="the study's address; default: from the folder's name")

    def handle(self, *args: Any, **options: Any) -> None:
        origins = {
            example.name.removesuffix("/study"): (shelf, example)
            for shelf in (STARTERS, EXAMPLES)
            for example in examples(shelf)
        }
        if options["list"]:
            for name, (_, example) in origins.items():
                about = textwrap.fill(example.about, 96)
                self.stdout.write(f"{name}\n{textwrap.indent(about, '    ')}")
            return
        if (name := options["origin"].removesuffix("/study")) not in origins:
            raise InputError(f"--from: there is no {name!r}. {suggest(name, origins)}")
        folder: Path = options["folder"]
        slug, (shelf, example) = _slug(options["slug"], folder), origins[name]
        try:
            _write(folder, shelf, example, slug)
        except OSError as error:
            cause = error.strerror or error
            raise InputError(f"Cannot write {folder}: {cause}. Name another folder.") from None
        self.stdout.write(f"Wrote {folder / FILE}, from {name}.")
        readme = next(folder.glob("README*"), None) if shelf == STARTERS else None
        if readme:
            self.stdout.write(f"It needs a step or two before it can run: see {readme}")
        else:
            self.stdout.write(_next_steps(folder / FILE, slug))


def _slug(given: str | None, folder: Path) -> str:
    plain = unicodedata.normalize("NFKD", folder.resolve().name).encode("ascii", "ignore").decode()
    made = "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:64] or "my-study"
    try:
        return check_slug(made if given is None else given)
    except ValueError as error:
        raise InputError(f"--slug: {error}.") from None


def _write(folder: Path, shelf: Path, example: Example, slug: str) -> None:
    """Hidden files, such as .git, may be there already. No example has any."""
    if folder.exists() and (not folder.is_dir() or any(folder.glob("[!.]*"))):
        what = "is not empty" if folder.is_dir() else "is a file"
        raise InputError(f"{folder} {what}, so nothing was written. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    # A full disk then leaves no half of a study that would keep the next try out.
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder) as hidden:
        source = copy_example(example.name, Path(hidden), shelf)
        Path(hidden, FILE).write_text(with_slug(source, FILE, slug), encoding="utf-8")
        for path in Path(hidden).iterdir():
            shutil.move(path, folder)


def _next_steps(file: Path, slug: str) -> str:
    path = file if re.fullmatch(r"[\w./\\:-]+", str(file)) else f'"{file}"'
    steps = {
        f"checkstudy {path}": "finds mistakes, and shows the sequences",
        f"loadstudy {path}": "publishes it",
        f"simulate {slug} --participants 12": "tries it with simulated participants",
        f"analyze {slug} --simulated": "prints their results",
        "serve": f"then take part at /s/{slug}/",
    }
    width = max(map(len, steps))
    lines = (f"  studyplatform {step:{width}}  # {does}" for step, does in steps.items())
    return "\n".join(["Read and edit it, then:", *lines])
