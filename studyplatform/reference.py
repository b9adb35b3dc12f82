"""The API's OpenAPI document, and the reference page that the server draws from it."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

from experiments.links import public_link
from studyplatform.api import api

Json = dict[str, Any]

_markdown = MarkdownIt("commonmark", {"html": False})


class Kind(NamedTuple):
    """A type in words. `schema` names the component that it is, or is made of."""

    text: str
    schema: str = ""


class Value(NamedTuple):
    name: str
    kind: Kind
    required: bool
    note: str


def kind_of(schema: Json) -> Kind:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return Kind(name, name)
    if choices := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        kinds = [kind_of(choice) for choice in choices]
        named = next((kind.schema for kind in kinds if kind.schema), "")
        return Kind(" or ".join(dict.fromkeys(kind.text for kind in kinds)), named)
    if "enum" in schema or "const" in schema:
        values = schema.get("enum") or [schema["const"]]
        return Kind(" or ".join(f'"{v}"' if isinstance(v, str) else str(v).lower() for v in values))
    for key, words in (("items", "list of"), ("additionalProperties", "map of")):
        if isinstance(schema.get(key), dict) and schema[key]:
            inner = kind_of(schema[key])
            return Kind(f"{words} {inner.text}", inner.schema)
    special = {"binary": "file", "date-time": "date and time"}
    return Kind(special.get(schema.get("format", "")) or schema.get("type", "any"))


def _value(name: str, schema: Json, required: bool) -> Value:
    note = schema.get("description", "")
    if schema.get("default") not in (None, "", [], {}):
        note += f" Default: `{schema['default']}`."
    return Value(name, kind_of(schema), required, _markdown.renderInline(note.strip()))


def _fields(schema: Json) -> list[Value]:
    required = schema.get("required", ())
    return [_value(n, each, n in required) for n, each in schema.get("properties", {}).items()]


def _operation(method: str, path: str, operation: Json, schemas: Json) -> Json:
    query = [each for each in operation.get("parameters", ()) if each["in"] == "query"]
    content = operation.get("requestBody", {}).get("content", {})
    media, body = next(iter(content.items()), ("", {"schema": {}}))
    return {
        "id": operation["operationId"],
        "method": method.upper(),
        "path": path,
        "summary": operation["summary"].capitalize(),
        "description": _markdown.render(operation.get("description", "")),
        "public": not operation.get("security"),
        "query": [_value(each["name"], each["schema"], each["required"]) for each in query],
        "media": media,
        "body": _fields(schemas.get(kind_of(body["schema"]).schema, body["schema"])),
        "answers": list(_answers(operation)),
    }


def _answers(operation: Json) -> Iterator[tuple[int, str, Kind]]:
    for status, response in operation["responses"].items():
        for media, content in response.get("content", {}).items():
            yield status, media, kind_of(content.get("schema", {}))


@cache
def _document() -> Json:
    """Made once, since it is slow to make and anyone may ask."""
    return api.get_openapi_schema()


@require_safe
def openapi(request: HttpRequest) -> HttpResponse:
    return JsonResponse(_document())


@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    headings, sections = _sections()
    context = {"headings": headings, "sections": sections, "site": public_link(request, "/")}
    return render(request, "api/reference.html", context)


@cache
def _sections() -> tuple[list[str], str]:
    document = _document()
    schemas = document["components"]["schemas"]
    groups: dict[str, list[Json]] = {}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            heading = operation.get("tags", ["Taking part"])[0]
            groups.setdefault(heading, []).append(_operation(method, path, operation, schemas))
    objects = [
        (name, _markdown.render(schema.get("description", "")), _fields(schema), kind_of(schema))
        for name, schema in sorted(schemas.items())
    ]
    context = {"groups": list(groups.items()), "objects": objects}
    return list(groups), render_to_string("api/sections.html", context)
