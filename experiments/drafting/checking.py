"""What a draft's text means: its errors or its design, and where each corpus comes from."""

import json
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from experiments.design.checks import Checks
from experiments.design.folders import is_html, plain_path
from experiments.design.loading import Design, DesignError, Fault, check_design
from experiments.design.media import stored_name
from experiments.design.parsing import Parsed, parse
from experiments.design.problems import Place
from experiments.design.schema import CorpusSource
from experiments.drafting import shelf
from experiments.drafting.archives import relative_path
from experiments.errors import InputError
from experiments.hosting.pinning import PinnedFile, files_of
from experiments.models import Draft

# Besides those that the text names, so that a misspelt name gets a "did you mean".
_NEIGHBOURS = 40
_NOT_OURS = (
    "name: this study has published no corpus of that name, and it cannot read another study's. "
    "Upload the files on the Corpora page."
)


class Origin(NamedTuple):
    """A corpus is read from `files`, or else is `kept` from the version numbered `version`."""

    source: CorpusSource
    files: shelf.Files
    kept: str | None = None
    version: int | None = None


class Verdict(NamedTuple):
    design: Design | None
    faults: list[Fault]


@dataclass
class DraftFolder:
    """A draft's text and files at one moment, with what its published versions can stand in for."""

    draft: Draft
    source: str
    own: shelf.Files

    @classmethod
    def of(cls, draft: Draft, source: str | None = None) -> "DraftFolder":
        return cls(draft, draft.source if source is None else source, shelf.from_json(draft.files))

    @cached_property
    def files(self) -> shelf.Files:
        """The command line keeps no folder, but a version has the videos and pages it shows."""
        kept: dict[str, shelf.Files] = {}
        for _, _, _, pinned in self._versions:
            for written, name in pinned.items():
                with suppress(InputError):
                    path = str(relative_path(plain_path(written)))
                    named = posixpath.basename(path) if written.endswith("/") else written
                    # A factor may supply part of a folder's name, as in `folder: proto-$cursor`.
                    composed = written.endswith("/") and re.search(r"folder\W.*\$", self.source)
                    if (named in self.source or composed) and not shelf.under(self.own, path):
                        kept[path] = _pinned_files(path, name, folder=written.endswith("/"))
        return {path: file for each in kept.values() for path, file in each.items()} | self.own

    @cached_property
    def origins(self) -> dict[str, Origin]:
        """Of each corpus whose entry is sound, whatever is wrong elsewhere."""
        declared, found = self._raw.get("corpora"), {}
        for name, entry in declared.items() if isinstance(declared, dict) else ():
            with suppress(ValidationError):
                found[name] = self._origin(CorpusSource.model_validate(entry))
        return found

    @cached_property
    def kinds(self) -> dict[str, str]:
        with shelf.workspace() as folder:
            return Checks(self._raw, folder).kinds

    def check(self) -> Verdict:
        with self.checked() as (verdict, _):
            return verdict

    @contextmanager
    def checked(self) -> Iterator[tuple[Verdict, Path]]:
        """The verdict, and the folder of empty files in which it was reached."""
        with shelf.workspace() as folder:
            shelf.sketch(self._named(), folder)
            design, faults = None, self._own_faults()
            try:
                design = check_design(self.source, folder / self.draft.file_name, self._is_kept)
            except DesignError as error:
                faults += error.faults
            except InputError as error:
                text = shelf.unplaced(str(error), folder).removeprefix(self.draft.file_name)
                line = re.match(r":(\d+):", text)
                faults.append(Fault(int(line[1]) if line else 1, re.sub(r"^[:\d]+ ", "", text)))
            faults = sorted(Fault(line, shelf.unplaced(text, folder)) for line, text in faults)
            yield Verdict(None if faults else design, faults), folder

    @cached_property
    def _parsed(self) -> Parsed:
        with suppress(InputError):
            return parse(self.source, Path(self.draft.file_name))
        return Parsed()

    @property
    def _raw(self) -> dict[str, Any]:
        return self._parsed.value if isinstance(self._parsed.value, dict) else {}

    @cached_property
    def _versions(self) -> list[tuple[int, dict[str, Any], dict[str, str], dict[str, str]]]:
        """The one that the draft was made from comes last, and so prevails."""
        rows = self.draft.study.versions.values_list(
            "pk", "number", "definition", "corpora", "files"
        )
        return [
            (number, json.loads(definition)["corpora"], corpora, files)
            for _, number, definition, corpora, files in sorted(
                rows, key=lambda row: (row[0] == self.draft.base_id, row[1])
            )
        ]

    def _origin(self, source: CorpusSource) -> Origin:
        if source.path is not None and shelf.under(self.own, place := path_of(source)):
            # A file may be an index of those around it.
            around = posixpath.dirname(place) or "." if place in self.own else place
            return Origin(source, shelf.under(self.own, around))
        for number, entries, hashes, _ in reversed(self._versions):
            for name, entry in entries.items():
                if CorpusSource.model_validate(entry) == source:
                    return Origin(source, {}, hashes[name], number)
        return Origin(source, {})

    def _is_kept(self, place: Place) -> bool:
        kept = (name for name, origin in self.origins.items() if origin.kept)
        return any(place == ("corpora", name, "path") for name in kept)

    def _own_faults(self) -> list[Fault]:
        faults, slug = [], self.draft.study.slug
        if self._raw.get("slug", slug) != slug:
            cause = f"slug: a study keeps its address. Write {slug}, or start a new study."
            faults.append(Fault(self._parsed.line(("slug",)), cause))
        return faults + [
            Fault(self._parsed.line(("corpora", name, "name")), _NOT_OURS)
            for name, origin in self.origins.items()
            if origin.source.name is not None and not origin.kept
        ]

    def _named(self) -> set[str]:
        values = list(_texts(self._raw))
        named = {plain_path(text) for text in values} & self.files.keys()
        for origin in self.origins.values():
            named.update(list(shelf.under(origin.files, path_of(origin.source)))[:1])
        nearest = sorted(self.files, key=lambda path: path.count("/"))
        # A folder's name may be put together from levels, so its pages cannot be known by name.
        pages = [path for path in nearest if is_html(path)]
        first = [path for path in pages if path.lower().endswith("index.html")]
        ends = tuple(posixpath.basename(text) for text in values if is_html(text))
        chosen = [path for path in pages if path.endswith(ends)]
        return named.union(
            *(it[:_NEIGHBOURS] for it in (nearest, pages)), first[:500], chosen[:500]
        )


def _pinned_files(path: str, name: str, *, folder: bool) -> shelf.Files:
    files = {f"{path}/{p}": it for p, it in files_of(name).items()} if folder else {}
    return {
        place: shelf.Stored(file.name.partition(".")[0], file.size, stored_name(file.name))
        for place, file in (files or {path: PinnedFile(name, 0)}).items()
    }


def path_of(source: CorpusSource) -> str:
    return plain_path(source.path or "")


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _texts(inner)


def refuse_faults(faults: list[Fault]) -> InputError:
    lines = (f"Line {line}: {message}" for line, message in faults)
    return InputError("\n".join(["The draft has errors.", *lines]))
