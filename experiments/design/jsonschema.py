"""The study file as a JSON Schema, for editors. `checks` knows rules that it cannot express."""

from functools import cache
from typing import Any

from pydantic.json_schema import models_json_schema

from experiments.apparatus.registry import apparatus_class, usable_apparatuses
from experiments.design.durations import spoken
from experiments.design.schema import StudyFile
from experiments.outside_measures import OUTSIDE_MEASURES

Schema = dict[str, Any]

_REFERENCE: Schema = {"type": "string", "pattern": r"\$", "description": "$factor or $factor.key"}
_LEVEL: Schema = {"type": ["string", "number", "boolean"]}
_ABOUT = {
    "format": "Always 1.",
    "slug": "Participants start at /s/SLUG/.",
    "title": "Participants see it, so it should not give the hypothesis away.",
    "seed": "All randomness derives from this whole number.",
    "participants": "The number of slots. The sequences should divide it.",
    "consent": "Markdown for the first page.",
    "completion_code": "What everyone gets at the end. Default: one of their own for each.",
    "screen_out_code": "What those who fail a check get.",
    "no_consent_code": "What those who decline get.",
    "grace": "How long after a trial's end events that were made in time still count.",
    "slot_timeout": "How long someone may be idle before their slot can go to a newcomer.",
    "corpora": "The material, by name.",
    "factors": "What varies, by name. Each has `assign` and `levels`.",
    "sessions": "Each has a `name` and `steps`.",
    "analysis": "The planned comparisons, which are frozen with the version.",
}


@cache
def study_schema() -> Schema:
    """Callers share it, and must not change it."""
    schema = StudyFile.model_json_schema()
    parts = schema["$defs"]
    for key, about in _ABOUT.items():
        schema["properties"][key].setdefault("description", about)
    values = {"type": "object", "additionalProperties": {"type": ["object", "null"]}}
    parts["Factor"]["properties"]["levels"] = {
        "description": "A list of names, or each name with the values that `$factor.key` gives.",
        "anyOf": [{"type": "array", "items": _LEVEL, "minItems": 1}, values],
    }
    task = parts["TaskStep"]
    task["properties"]["task"]["anyOf"] = [{"enum": usable_apparatuses()}, _REFERENCE]
    task["properties"]["extra_measures"]["items"]["examples"] = OUTSIDE_MEASURES.usable()
    task["allOf"] = []
    for name in usable_apparatuses():
        parts |= _settings(name)
        chosen = {"properties": {"task": {"const": name}}, "required": ["task"]}
        settings = {"properties": {"settings": {"$ref": f"#/$defs/{name}"}}}
        task["allOf"].append({"if": chosen, "then": settings})
    _spell_durations(schema)
    task["allOf"].append(_chosen_by_a_factor([parts[name] for name in usable_apparatuses()]))
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "studyplatform study file, format 1",
    }


def _chosen_by_a_factor(settings: list[Schema]) -> Schema:
    """The settings must suit some apparatus. The factor's levels may give the required ones."""
    some = [{key: value for key, value in it.items() if key != "required"} for it in settings]
    chosen = {"properties": {"task": _REFERENCE}, "required": ["task"]}
    return {"if": chosen, "then": {"properties": {"settings": {"anyOf": some}}}}


def _spell_durations(schema: Any) -> None:
    """A duration is text in a file, but pydantic gives its default in seconds."""
    if isinstance(schema, dict):
        forms = schema.get("anyOf", [schema])
        if isinstance(schema.get("default"), int | float) and forms[0].get("type") == "string":
            schema["default"] = spoken(schema["default"]).replace(" min", "m").replace(" ", "")
        schema = list(schema.values())
    for inner in schema if isinstance(schema, list) else ():
        _spell_durations(inner)


def _settings(apparatus: str) -> dict[str, Schema]:
    """Under the apparatus's name, and its parts under that name too, since two may share theirs."""
    model = apparatus_class(apparatus).settings_model
    template = f"#/$defs/{apparatus}.{{model}}"
    found, whole = models_json_schema([(model, "validation")], ref_template=template)
    own = found[model, "validation"]["$ref"].removeprefix(f"#/$defs/{apparatus}.")
    return {
        apparatus if name == own else f"{apparatus}.{name}": _with_references(part)
        for name, part in whole["$defs"].items()
    }


def _with_references(schema: Schema) -> Schema:
    """A level's value may stand for a setting, or for a part of one at any depth."""

    def either(inner: Schema) -> Schema:
        told: Schema = {key: inner[key] for key in ("description", "default") if key in inner}
        return {"anyOf": [_with_references(inner), _REFERENCE], **told}

    changed = dict(schema)
    if "properties" in schema:
        changed["properties"] = {key: either(each) for key, each in schema["properties"].items()}
    if "anyOf" in schema:
        changed["anyOf"] = [_with_references(each) for each in schema["anyOf"]]
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            changed[key] = either(schema[key])
    return changed
