"""What is wrong with a study file, in its author's terms."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from experiments.design.names import closest, suggest
from experiments.design.schema import STEP_KINDS, step_kind

Place = tuple[str | int, ...]
"""The keys and list indexes that lead to a value."""

_EXPECTED = {
    "string_type": "text (put it in quotes)",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "list_type": "a list, like [a, b]",
    "tuple_type": "a list, like [a, b]",
    "dict_type": "keys with values",
    "model_type": "keys with values",
}


class Problem(NamedTuple):
    place: Place
    cause: str


def explain(error: ValidationError, model: type[BaseModel], at: Place = ()) -> list[Problem]:
    """Reword pydantic's findings. A misspelt key is one problem, not also a missing key."""
    findings = [(finding["loc"], finding) for finding in error.errors()]
    meant = {
        (*location[:-1], closest(location[-1], _keys_at(model, location[:-1])))
        for location, finding in findings
        if finding["type"] == "extra_forbidden"
    }
    return [
        Problem(at + _place(location), _cause(finding, model, location))
        for location, finding in findings
        if not (finding["type"] == "missing" and location in meant)
    ]


def _is_kind(location: Place, index: int) -> bool:
    """Whether pydantic put this key into a path, to say which kind of step it took one for."""
    listed = (index, *location[2:3]) == (4, "steps") or (index, *location[5:6]) == (7, "after_each")
    return listed and location[0] == "sessions"


def _place(location: Place) -> Place:
    """Drop what pydantic adds to a path: a step's kind, and the mark of a mapping's key."""
    return tuple(k for i, k in enumerate(location) if k != "[key]" and not _is_kind(location, i))


def _cause(finding: ErrorDetails, model: type[BaseModel], place: Place) -> str:
    kind, given, context = finding["type"], finding["input"], finding.get("ctx", {})
    if kind == "extra_forbidden":
        return f"unknown key {place[-1]!r}. {suggest(place[-1], _keys_at(model, place[:-1]))}"
    if kind == "missing":
        return f"the key {place[-1]!r} is missing. Add it."
    if kind == "union_tag_not_found":
        keys = given if isinstance(given, dict) else [given]
        close = next(filter(None, (closest(key, STEP_KINDS) for key in keys)), None)
        hint = f" Did you mean {close!r}?" if close else ""
        return f"a step needs one of the keys {', '.join(STEP_KINDS)}.{hint}"
    if kind == "union_tag_invalid":
        return f"a {context['tag']} step cannot follow each trial. Put it after the task."
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{_shown(given)} is not allowed here. {suggest(given, choices)}"
    if kind in _EXPECTED:
        return f"expected {_EXPECTED[kind]}, but found {_shown(given)}."
    if kind in ("too_short", "string_too_short", "string_pattern_mismatch") and not _filled(given):
        return "this is empty. Fill it in."
    if kind == "value_error":
        return f"{context['error']}".rstrip(".") + "."
    return f"{finding['msg'].replace('Input', 'this', 1)}, but it is {_shown(given)}."


def _filled(value: Any) -> bool:
    return bool(value.strip() if isinstance(value, str) else value)


def _shown(value: Any) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "keys with values"
    return repr(value if len(str(value)) <= 60 else f"{str(value)[:57]}...")


def _keys_at(model: type[BaseModel], place: Place) -> list[str]:
    models = [model]
    for index, key in enumerate(place):
        if _is_kind(place, index):
            models = [m for m in models if step_kind(dict.fromkeys(keys_of(m))) == key]
            continue
        fields = [m.model_fields[key] for m in models if key in m.model_fields]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return list(dict.fromkeys(key for m in models for key in keys_of(m)))


def keys_of(model: type[BaseModel]) -> list[str]:
    """Those that a file may have, as it writes them."""
    fields = model.model_fields.items()
    return [it.alias or name for name, it in fields if not _hidden(it)]


def _hidden(field: FieldInfo) -> bool:
    return any(type(mark).__name__ == "SkipJsonSchema" for mark in field.metadata)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _models_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
