"""A draft's corpora and files as the researcher sees them, whatever their kind."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404
from pydantic import BaseModel

from experiments.apparatus.base import PICTURE_URL, Record
from experiments.corpora import open_corpus
from experiments.corpus.documents import Picture
from experiments.corpus.faceted.content import Resources
from experiments.corpus.kinds import KINDS
from experiments.design.jsonschema import study_schema
from experiments.drafting import errands
from experiments.drafting.checking import DraftFolder
from experiments.drafting.importing import import_order
from experiments.errors import InputError
from experiments.models import Corpus, Errand

PAGE_SIZE = 48
_LONGEST_TEXT = 3_000
# Options that name one column of a table.
_COLUMN_OPTIONS = ("text", "label", "id")


def describe_corpus(folder: DraftFolder, name: str) -> Record:
    """`state` is an errand's, or `unread`, `kept` or `missing`."""
    if (origin := folder.origins.get(name)) is None:
        raise Http404(f"The draft has no corpus {name!r}.")
    order = import_order(folder, name)
    errand = errands.find(folder.draft, Errand.Kind.IMPORT, order) if order else None
    if errand and not (errand.done or errand.job):
        errand = None  # A build has begun it, and has no progress of its own to show for it.
    corpus = Corpus.objects.get(pk=origin.kept) if origin.kept else errand and errand.corpus
    findings = errand.findings if errand else {}
    idle = "unread" if order else "kept" if origin.kept else "missing"
    kind = corpus.kind if corpus else findings.get("kind") or folder.kinds.get(name)
    return {
        "name": name,
        "entry": origin.source.model_dump(exclude_none=True),
        **(errands.status_of(errand)._asdict() if errand else {"state": idle}),
        "errand": errand and errand.pk,
        "version": origin.version,
        "used": name in folder.kinds,
        "hash": corpus and corpus.hash,
        "kind": kind,
        "kind_title": kind and KINDS[kind].title,
        "documents": corpus and corpus.documents,
        "skipped": findings.get("skipped", corpus.skipped if corpus else []),
        "notes": findings.get("notes", []),
        "columns": findings.get("columns", []),
        "options": [_option(key) for key in (KINDS[kind].options if kind and order else ())],
    }


def _option(key: str) -> Record:
    """`fields` are those of an option that gives a column to each of a fixed set of names."""
    schema = study_schema()["$defs"]["CorpusSource"]["properties"][key]
    forms = schema.get("anyOf", [schema])
    fields = [name for form in forms for name in form.get("propertyNames", {}).get("enum", ())]
    about = schema.get("description", "")
    return {"key": key, "about": about, "column": key in _COLUMN_OPTIONS, "fields": fields}


def list_files(folder: DraftFolder) -> list[Record]:
    """What stands beside the study file. Each uploaded corpus is an entry of its own."""
    entries: dict[str, Record] = {}
    for path, file in sorted(folder.own.items()):
        parts = path.split("/")
        top = "/".join(parts[: 2 if parts[0] == "corpora" else 1])
        entry = entries.setdefault(top, {"path": top, "folder": top != path, "files": 0, "size": 0})
        entry["files"] += 1
        entry["size"] += file.size
    return list(entries.values())


def browse(digest: str, part: str | None, query: str, page: int) -> Record:
    """A page of one of a corpus's lists, such as its clippings, that have all the query's words."""
    content = open_corpus(digest)
    lists: dict[str, Sequence[BaseModel]] = {
        name: value
        for name, value in content
        if isinstance(value, Sequence) and len(value) and isinstance(value[0], BaseModel)
    }
    # What is cut from the documents is what participants meet.
    cut = (name for name, items in lists.items() if hasattr(items[0], "document"))
    part = part or next(cut, "documents")
    if part not in lists:
        raise InputError(f"This corpus has no {part!r}. Choose from: {', '.join(lists)}.")
    items = lists[part]
    words = query.casefold().split()
    if words and isinstance(items, Resources):
        items = items.having(query)
    elif words:
        items = [item for item in items if _has(item, words)]
    pages = max(-(-len(items) // PAGE_SIZE), 1)
    page = min(max(page, 1), pages)
    return {
        "parts": {name: len(value) for name, value in lists.items()},
        "part": part,
        "count": len(items),
        "page": page,
        "pages": pages,
        "items": [_shown(item) for item in items[(page - 1) * PAGE_SIZE : page * PAGE_SIZE]],
    }


def _has(item: BaseModel, words: list[str]) -> bool:
    text = _plain(item).casefold()
    return all(word in text for word in words)


def _plain(value: Any) -> str:
    if isinstance(value, BaseModel):
        return " ".join(_plain(inner) for _, inner in value)
    if isinstance(value, tuple | list):
        return " ".join(map(_plain, value))
    return "" if value is None else str(value)


def _shown(item: BaseModel) -> Record:
    fields, facts, picture = dict(item), {}, None
    title, text = fields.pop("title", ""), fields.pop("text", "")
    for name, value in fields.items():
        if isinstance(value, Picture):
            picture = PICTURE_URL + value.file
        elif not isinstance(value, tuple | list | dict):
            facts[name] = _plain(value)
        elif any(isinstance(inner, BaseModel) for inner in value):
            text = text or "\n".join(filter(None, (getattr(each, "text", "") for each in value)))
            facts[name] = f"{len(value):,}"
        else:
            facts[name] = "; ".join(map(str, value))
    return {
        "title": title,
        "text": _cut(text, _LONGEST_TEXT),
        "picture": picture,
        "facts": [
            (name, _cut(fact, 300)) for name, fact in facts.items() if fact not in ("", text)
        ],
    }


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"
