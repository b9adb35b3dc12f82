"""Reads a final state, which may hold anything. Only ids are believed; the corpus says the rest."""

from collections.abc import Iterator

from pydantic import ValidationError

from experiments.apparatus.base import Record
from experiments.apparatus.composition.arguments import Box
from experiments.apparatus.composition.material import Material
from experiments.apparatus.composition.spaces import Rect, Spaces
from experiments.apparatus.states import as_object
from experiments.products import Composition, Element

# A reload or a short stall should not flag a trial.
_SLACK_SECONDS = 10
_SLACK_SHARE = 0.05


def read_composition(
    state: Record, material: Material, spaces: Spaces, length: int, pace: float, seconds: float
) -> Composition:
    """`length` and `pace` are the stream's, and `seconds` is how long it ran."""
    cool = spaces.with_border(_rect(_part(state, "spaces").get("cool"))).cool
    elements: dict[tuple[bool, str], Element] = {}
    unknown = 0
    for id, record in _records(state):
        if record.get("kind") == "annotation":
            if isinstance(text := record.get("text"), str) and text.strip():
                elements[False, id] = Element(id=id, kind="annotation", text=text.strip())
        elif record.get("collected") is True and (rect := _rect(record)) and cool.holds(rect):
            if isinstance(clipping := record.get("clipping"), str) and clipping in material.numbers:
                elements.setdefault((True, clipping), _collected(id, clipping, material))
            else:
                unknown += 1

    claimed = as_object(state).get("shown")
    shown = min(max(claimed, 0), length) if type(claimed) is int else 0
    due = min(length, int(seconds / pace))
    flags = {}
    if due - shown > max(_SLACK_SECONDS / pace, _SLACK_SHARE * due, 1):
        flags["fell_behind"] = f"The stream showed {shown} clippings of the {due} that were due."
    if unknown:
        flags["unknown_clippings"] = f"Left out {unknown} collected that the corpus does not hold."
    return Composition(elements=tuple(elements.values()), clippings_shown=shown, flags=flags)


def _collected(id: str, clipping_id: str, material: Material) -> Element:
    clipping = material.clippings[material.numbers[clipping_id]]
    document = material.documents[clipping.document]
    return Element(
        id=id,
        kind=clipping.kind,
        clipping=clipping.id,
        document=clipping.document,
        site=document.site,
        title=document.title,
        text=clipping.text,
    )


def _records(state: Record) -> Iterator[tuple[str, Record]]:
    """In an order of their own, because databases differ in how they keep an object's keys."""
    elements = _part(state, "elements")
    for id in sorted(elements, key=lambda id: (len(id), id)):
        yield id, _part(elements, id)


def _part(record: object, key: str) -> Record:
    return as_object(as_object(record).get(key))


def _rect(record: object) -> Rect | None:
    try:
        return Box.model_validate(record).rect
    except ValidationError:
        return None
