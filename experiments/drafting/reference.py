"""The keys of a study file, as tables under the editor. They are read from the JSON Schema."""

import json
from functools import cache
from typing import Any, NamedTuple

from experiments.apparatus.registry import usable_apparatuses
from experiments.design.jsonschema import Schema, study_schema


class Key(NamedTuple):
    name: str
    takes: str
    default: str
    about: str


class Topic(NamedTuple):
    title: str
    about: str
    keys: list[Key]


_TYPES = {"string": "text", "integer": "whole number", "boolean": "true, false", "array": "list"}


@cache
def topics() -> list[Topic]:
    schema = study_schema()
    parts = schema["$defs"]
    steps = parts["Session"]["properties"]["steps"]["items"]["oneOf"]
    kinds = [parts[step["$ref"].rpartition("/")[2]] for step in steps]
    others = {"A corpus": "CorpusSource", "A factor": "Factor", "A session": "Session"}
    others |= {"A questionnaire's item": "Item", "A score": "Score", "A comparison": "Comparison"}
    return [
        _topic("The top of the file", schema),
        *(_topic(title, parts[name]) for title, name in others.items()),
        *(_topic(f"Step: {kind['title'].removesuffix('Step').lower()}", kind) for kind in kinds),
        *(_topic(f"Settings of {name}", parts[name]) for name in usable_apparatuses()),
    ]


def _topic(title: str, schema: Schema) -> Topic:
    keys = [
        Key(
            name,
            ", ".join(dict.fromkeys(_takes(key))),
            "required" if name in schema.get("required", ()) else _written(key.get("default")),
            key.get("description", ""),
        )
        for name, key in schema["properties"].items()
    ]
    return Topic(title, schema.get("description", "").partition("\n")[0], keys)


def _takes(schema: Schema) -> list[str]:
    if schema.get("pattern") == r"\$" or schema.get("type") == "null":
        return []
    if choices := schema.get("enum") or ([schema["const"]] if "const" in schema else []):
        return [str(choice) for choice in choices]
    if "anyOf" in schema:
        return [word for each in schema["anyOf"] for word in _takes(each)]
    kind = str(schema.get("type", "object"))
    return [_TYPES.get(kind, "keys with values" if kind == "object" else kind)]


def _written(default: Any) -> str:
    if default is None or default in ([], {}):
        return ""
    return default if isinstance(default, str) else json.dumps(default, ensure_ascii=False)
