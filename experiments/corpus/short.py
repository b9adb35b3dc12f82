"""Reads short documents, such as comments: a table's rows, or a folder's text files."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from experiments.corpus.documents import (
    Imported,
    ShortDocument,
    ShortDocuments,
    Skipped,
    first_reasons,
)
from experiments.corpus.folders import Folder
from experiments.corpus.grids import plain_cell
from experiments.corpus.selecting import Where, rows_where
from experiments.corpus.tables import Table, read_table
from experiments.corpus.text import decode, unreadable
from experiments.errors import InputError

LONGEST = 20_000
_TEXT_FILES = (".txt", ".text", ".md")
# A folder of longer text files is taken for pages, unless the user says otherwise.
_SHORT_FILE_BYTES = 4_000
_POLIS = ("comment-id", "comment-body", "moderated")
_USUAL_TEXT = ("text", "comment", "comments", "body", "idea", "response", "answer", "title")
_USUAL_IDS = ("comment-id", "id")


class _Entry(NamedTuple):
    """`place` is how messages name it. With a `fault` it is skipped."""

    place: str
    id: str
    text: str
    label: str = ""
    fault: str = ""


def fingerprint(text: str) -> str:
    """The same for texts that differ only in letter case, spacing or closing punctuation."""
    plain = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())
    return plain.rstrip(".!。 ") or plain


def read_short_documents(
    path: Path,
    progress: Callable[[int, int], None] | None = None,
    *,
    text: str | None = None,
    where: Where | None = None,
    label: str | None = None,
    id: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Imported[ShortDocuments]:
    """`text`, `label` and `id` name columns. A folder's one column is `folder`, for `label`."""
    notes: list[str] = []
    if path.is_dir():
        if text or where or id or sheet or delimiter or label not in (None, "folder"):
            raise InputError(
                f"{path}: a folder has no columns; each text file is a document. Name a table, or "
                "keep only `encoding` and `label: folder`, which labels a file by its subfolder."
            )
        entries = list(_files(path, encoding, bool(label), notes))
    else:
        expect = [column for column in (text, label, id, *(where or ())) if column]
        table = read_table(path, expect, sheet=sheet, encoding=encoding, delimiter=delimiter)
        notes += table.notes
        entries = _rows(table, text, where, label, id, notes)
    documents, skipped = _sift(entries)
    if len(documents) < 3:
        causes = first_reasons(skipped)
        raise InputError(
            f"{path}: a corpus of short documents needs at least 3; found {len(documents)}. "
            f"Add some, as rows of a table or as .txt files.{causes}"
        )
    return Imported(ShortDocuments(documents=documents), {}, skipped, tuple(notes))


def holds_short_documents(path: Path) -> bool:
    """Whether this is a table that lists no pages, or a folder of nothing but short .txt files."""
    try:
        if path.is_dir():
            files = [path / file for file in Folder(path.resolve()).files()]
            return len(files) >= 3 and all(
                file.suffix.lower() == ".txt" and file.stat().st_size <= _SHORT_FILE_BYTES
                for file in files
            )
    except OSError:
        return False
    if not re.fullmatch(r"\.(csv|tsv|xlsx?|jsonl?|ndjson)", path.suffix.lower()):
        return False
    try:
        read_table(path, ["file"])
    except InputError:
        return True
    return False


def _sift(entries: Iterable[_Entry]) -> tuple[tuple[ShortDocument, ...], tuple[Skipped, ...]]:
    kept: dict[str, _Entry] = {}
    skipped = []
    for entry in entries:
        key = fingerprint(entry.text)
        if reason := entry.fault or _fault(entry, kept.get(key)):
            skipped.append(Skipped(file=entry.place, reason=reason))
        else:
            kept[key] = entry
    documents = (ShortDocument(id=e.id, text=e.text, label=e.label or None) for e in kept.values())
    return tuple(documents), tuple(skipped)


def _fault(entry: _Entry, earlier: _Entry | None) -> str:
    if not entry.text:
        return "It has no text."
    if len(entry.text) > LONGEST:
        return f"It has {len(entry.text):,} characters; the limit is {LONGEST:,}. Shorten it."
    if earlier is None:
        return ""
    clash = f" Its label {entry.label!r} gives way to {earlier.label!r}."
    repeat = f"It repeats {earlier.place}: {entry.text[:60]!r}."
    return repeat if entry.label == earlier.label else repeat + clash


def _files(path: Path, encoding: str | None, labelled: bool, notes: list[str]) -> Iterator[_Entry]:
    folder = Folder(path.resolve())
    try:
        files = list(folder.files())
    except OSError as error:
        raise unreadable(path, error) from error
    for file in files:
        name = PurePosixPath(os.fsencode(file).decode(errors="backslashreplace"))
        try:
            if name.suffix.lower() not in _TEXT_FILES:
                raise InputError(f"Only {', '.join(_TEXT_FILES)} files are short documents.")
            decoded = decode(folder.read(file), str(name), encoding)
        except InputError as error:
            yield _Entry(str(name), str(name), "", fault=str(error))
            continue
        notes += filter(None, [decoded.note])
        label = "/".join(name.parent.parts) if labelled else ""
        yield _Entry(str(name), str(name), plain_cell(decoded.text), label)


def _rows(
    table: Table,
    text: str | None,
    where: Where | None,
    label: str | None,
    id: str | None,
    notes: list[str],
) -> list[_Entry]:
    faults: Mapping[int, str] = {}
    if text is None:
        text = _text_column(table)
        label = label or ("label" if table.has("label") else None)
        labels = f", and their labels from {label!r}" if label else ""
        notes.append(f"{table.name}: the documents are read from the column {text!r}{labels}.")
        if not where and all(map(table.has, _POLIS)):
            faults = _moderated_out(table)
    elif not where and all(map(table.has, _POLIS)) and "-1" in table.texts("moderated"):
        notes.append(
            f"{table.name}: with `text` named, comments that the moderators rejected are kept too. "
            "To leave them out, keep only rows whose 'moderated' is 1."
        )
    chosen = rows_where(table, where or {})
    if len(chosen) < len(table.rows):
        notes.append(f"{table.name}: `where` keeps {len(chosen):,} of {len(table.rows):,} rows.")
    texts, ids = table.texts(text), _ids(table, id, chosen)
    labelled = table.texts(label) if label else [""] * len(texts)
    notes += _near_labels(table, [labelled[index] for index in chosen])
    return [
        _Entry(f"row {table.rows[i].number}", ids[i], texts[i], labelled[i], faults.get(i, ""))
        for i in chosen
    ]


def _text_column(table: Table) -> str:
    if table.has("comment-body"):
        return "comment-body"
    usual = [name for name in _USUAL_TEXT if table.has(name)]
    if len(usual) == 1 or "text" in usual:
        return usual[0]
    raise InputError(
        f"{table.name}: it is not clear which column holds the documents. Name it with `text` in "
        f"the study file, or with --text. The columns are "
        f"{', '.join(repr(name[:60]) for name in table.columns)}. (An index of saved pages needs "
        "a column 'file'.)"
    )


def _moderated_out(table: Table) -> dict[int, str]:
    """Polis marks a comment 1 when accepted, -1 when rejected, and 0 when nobody looked at it."""
    marks = table.numbers("moderated")
    least = 1 if 1 in marks else 0
    return {
        index: "The moderators rejected it." if mark else "The moderators did not accept it."
        for index, mark in enumerate(marks)
        if (mark or 0) < least
    }


def _ids(table: Table, column: str | None, chosen: Sequence[int]) -> list[str]:
    """From the named column, else from a usual one that is fit for it, else counted from 1."""
    if column:
        if fault := _id_fault(table, column, chosen):
            raise InputError(fault)
        return table.texts(column)
    for usual in _USUAL_IDS:
        if table.has(usual) and not _id_fault(table, usual, chosen):
            return table.texts(usual)
    return [str(number) for number in range(1, len(table.rows) + 1)]


def _id_fault(table: Table, column: str, chosen: Sequence[int]) -> str | None:
    ids = table.texts(column)
    first: dict[str, int] = {}
    for index in chosen:
        id, row = ids[index], table.rows[index].number
        if not id or first.setdefault(id, row) != row:
            cause = f"{id!r} is also the id in row {first[id]}" if id else "this is empty"
            return f"{table.place(row, column)}: {cause}. Give each document an id of its own."
    return None


def _near_labels(table: Table, labels: Sequence[str]) -> list[str]:
    spellings: dict[str, set[str]] = {}
    for label in labels:
        spellings.setdefault(fingerprint(label), set()).add(label)
    return [
        f"{table.name}: the labels {' and '.join(map(repr, sorted(alike)))} count as different "
        "categories. Spell them alike if they are one."
        for alike in spellings.values()
        if len(alike) > 1
    ]
