"""The tables of trails and answers, from which every measure of theirs can be computed again."""

from collections.abc import Iterator

from analysis.export.parts import parts_table
from analysis.export.table import Column, Row
from experiments.products import Answer, Trail

_RESOURCE = Column("resource", "string", "Its DOI, or else its id in the corpus's file")


def _saved(trail: Trail) -> Iterator[Row]:
    return ((it.id, position, it.title) for position, it in enumerate(trail.saved, 1))


SAVED = parts_table(
    "saved",
    "resource in the tray when a trial ended",
    Trail,
    _saved,
    (
        _RESOURCE,
        Column("position", "integer", "From 1, in the order of saving"),
        Column("title", "string", "Its title"),
    ),
    key=("resource",),
)


def _saved_facets(trail: Trail) -> Iterator[Row]:
    for it in trail.saved:
        yield from ((it.id, "person", name) for name in it.people)
        yield from ((it.id, "concept", name) for name in it.concepts)


SAVED_FACETS = parts_table(
    "saved_facets",
    "person or concept of a saved resource",
    Trail,
    _saved_facets,
    (
        _RESOURCE,
        Column("facet", "string", "person or concept"),
        Column("name", "string", "Spellings that differ only in letter case are one name"),
    ),
    key=("resource", "facet", "name"),
)


def _moves(trail: Trail) -> Iterator[Row]:
    for number, it in enumerate(trail.moves, 1):
        newest = (it.anchors[-1].type, it.anchors[-1].name) if it.anchors else (None, None)
        yield number, it.at, it.how, *newest, len(it.anchors), it.seen


MOVES = parts_table(
    "moves",
    "change of view in a collection",
    Trail,
    _moves,
    (
        Column("move", "integer", "From 1 within the trial"),
        Column("seconds", "number", "Since the trial began"),
        Column("how", "string", "start, pivot, back, forward, order, page or filter"),
        Column(
            "anchor_type", "string", "person, concept, resource, venue or query: the newest anchor"
        ),
        Column("anchor", "string", "Its name, title or text"),
        Column("anchors", "integer", "The anchors in force; a comparison has several"),
        Column("shown", "integer", "The resources that the view showed"),
    ),
    key=("move",),
)


def _queries(answer: Answer) -> Iterator[Row]:
    yield answer.query, len(answer.found), len(answer.wrong), len(answer.missed)


QUERIES = parts_table(
    "queries",
    "submitted set",
    Answer,
    _queries,
    (
        Column("query", "string", "The submitted set, spelled out as a Boolean query"),
        Column("found", "integer", "Resources that are submitted and in the target"),
        Column("wrong", "integer", "Resources that are submitted and not in the target"),
        Column("missed", "integer", "Resources that are in the target and not submitted"),
    ),
)


def _answers(answer: Answer) -> Iterator[Row]:
    yield from ((resource, True, True) for resource in answer.found)
    yield from ((resource, True, False) for resource in answer.wrong)
    yield from ((resource, False, True) for resource in answer.missed)


ANSWERS = parts_table(
    "answers",
    "resource that was submitted, or is in the target",
    Answer,
    _answers,
    (
        _RESOURCE,
        Column("submitted", "boolean", "Whether it is in the submitted set"),
        Column("relevant", "boolean", "Whether it is in the target"),
    ),
    key=("resource",),
)
