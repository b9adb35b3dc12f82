"""The one table of the kinds of corpus. An apparatus names the kind that it takes."""

from collections.abc import Callable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from experiments.corpus.datasets.content import Datasets
from experiments.corpus.documents import Content, Imported, Pages, ShortDocuments
from experiments.corpus.faceted.content import Faceted
from experiments.errors import InputError


class Kind(NamedTuple):
    """Functions are named, not imported, because readers need heavy libraries."""

    title: str
    model: type[Content]
    # Takes a path, a function for progress, and `options` as keywords.
    reader: str
    # The keys of a study file's corpus that this kind reads.
    options: tuple[str, ...] = ()
    # Takes a path, and says whether it holds this kind. None accepts anything.
    recogniser: str | None = None

    def read(
        self, path: Path, progress: Callable[[int, int], None], options: Mapping[str, Any]
    ) -> Imported[Any]:
        if not path.exists():
            raise InputError(f"{path}: there is no such file or folder. Check the path.")
        if foreign := [option for option in options if option not in self.options]:
            raise InputError(f"{path}: `{foreign[0]}` does not apply to {self.title}. Remove it.")
        imported: Imported[Any] = resolve_name(self.reader)(path, progress, **options)
        return imported


# In the order in which they are tried on a path.
KINDS = {
    "faceted": Kind(
        "a faceted collection",
        Faceted,
        "experiments.corpus.faceted.reading:read_faceted",
        ("columns", "separator", "where", "sheet", "encoding", "delimiter"),
        "experiments.corpus.faceted.formats:holds_resources",
    ),
    "tables": Kind(
        "data tables",
        Datasets,
        "experiments.corpus.datasets.reading:read_datasets",
        ("id", "where", "sheet", "encoding", "delimiter"),
        "experiments.corpus.datasets.reading:holds_datasets",
    ),
    "short_documents": Kind(
        "short documents",
        ShortDocuments,
        "experiments.corpus.short:read_short_documents",
        ("text", "where", "label", "id", "sheet", "encoding", "delimiter"),
        "experiments.corpus.short:holds_short_documents",
    ),
    "pages": Kind("saved pages", Pages, "experiments.corpus.pages:read_pages"),
}


def recognise(path: Path, options: Mapping[str, Any]) -> str:
    """The first kind that takes these options and, where they leave a choice, these files."""
    fitting = [name for name, kind in KINDS.items() if set(options) <= set(kind.options)]
    if not fitting:
        keys = ", ".join(f"`{option}`" for option in options)
        raise InputError(f"{path}: no one kind of corpus takes all of {keys}. Remove some.")
    *others, last = fitting
    for name in others:
        recogniser = KINDS[name].recogniser
        if recogniser is None or resolve_name(recogniser)(path):
            return name
    return last
