"""YAML or JSON into plain values, with the line that each came from."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from experiments.corpus.text import unfenced
from experiments.design.problems import Place, Problem
from experiments.errors import InputError

# Aliases can make a short file stand for an endless one.
MOST_VALUES = 100_000
DEEPEST = 30
_TAG = "tag:yaml.org,2002:"


@dataclass
class Parsed:
    value: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def line(self, place: Place) -> int:
        """The line of a value, or of the nearest thing around it that the file has."""
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)


def parse(source: str, path: Path) -> Parsed:
    yaml, parsed, source = YAML(typ="safe", pure=True), Parsed(), unfenced(source)

    def convert(node: Node, place: Place) -> Any:
        if len(parsed.lines) > MOST_VALUES or len(place) > DEEPEST:
            raise RecursionError
        parsed.lines.setdefault(place, node.start_mark.line + 1)
        if isinstance(node, SequenceNode):
            return [convert(item, (*place, index)) for index, item in enumerate(node.value)]
        if not isinstance(node, MappingNode):
            return _scalar(yaml, node)
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key = storable_text(str(key_node.value))
            if key_node.tag == f"{_TAG}merge":
                many = isinstance(value_node, SequenceNode)
                for base in value_node.value if many else [value_node]:
                    merged = dict(convert(base, place)) | merged
                continue
            if key in own:
                first = parsed.lines[*place, key]
                parsed.problems.append(
                    Problem((*place, key), f"{key!r} is already set on line {first}. Remove one.")
                )
            parsed.lines[*place, key] = key_node.start_mark.line + 1
            own[key] = convert(value_node, (*place, key))
        return merged | own

    try:
        # JSON is YAML, except that it may be indented with tabs.
        root = yaml.compose(source.replace("\t", " ") if path.suffix.lower() == ".json" else source)
        parsed.value = None if root is None else convert(root, ())
    except MarkedYAMLError as error:
        raise InputError(_slip(source, error, path) or _syntax_error(error, path)) from error
    except RecursionError as error:
        raise InputError(f"{path}: too large or too deeply nested for a study file.") from error
    except (YAMLError, ValueError, TypeError, LookupError) as error:
        raise InputError(f"{path}: cannot be read as YAML or JSON: {error}") from error
    return parsed


def _scalar(yaml: YAML, node: Node) -> Any:
    """Dates and other special forms stay text: a study file has only JSON's types."""
    if node.tag in (f"{_TAG}null", f"{_TAG}bool", f"{_TAG}int", f"{_TAG}float"):
        value = yaml.constructor.construct_object(node)
        if not isinstance(value, float) or math.isfinite(value):
            return value
    return storable_text(node.value)


def storable_text(value: str) -> str:
    """Join the surrogate pairs that JSON writes for emoji, and replace what cannot be stored."""
    joined = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return joined.replace("\0", "\ufffd")


def _slip(source: str, error: MarkedYAMLError, path: Path) -> str | None:
    """A cause that the parser notices late, or that cannot be seen, in the lines up to its mark."""
    last = error.problem_mark.line + 1 if error.problem_mark else 0
    lines = [(n, line) for n, line in enumerate(source.split("\n")[:last], 1) if line.strip()]
    for number, line in lines[-3:]:
        if re.match(r"[ -]*(\w+:)?[\xa0\u202f\u3000]", line):
            return f"{path}:{number}: there is a no-break space. Type a plain space in its place."
        if path.suffix.lower() == ".json" and re.match(r"\s*/[/*]", line):
            return f"{path}:{number}: JSON has no comments. Remove this one, or write YAML."
    for number, line in [entry for entry in lines if not entry[1].lstrip().startswith("#")][:1]:
        if re.fullmatch(r"\w[^:]*", line):
            return (
                f"{path}:{number}: {line[:60]!r} stands before the first key. Add the colon if it "
                "is a key, and remove it if it is a title."
            )
    return None


def _syntax_error(error: MarkedYAMLError, path: Path) -> str:
    mark, problem = error.problem_mark or error.context_mark, str(error.problem)
    if "'\\t'" in problem:
        fix = "Indent with spaces, not tabs."
    elif "mapping values" in problem:
        fix = "Check the indentation, and put quotes round text that holds a colon."
    else:
        start = f" from line {error.context_mark.line + 1} on" if error.context_mark else ""
        fix = f"Check the indentation, quotes and brackets{start}."
    return f"{path}:{mark.line + 1 if mark else 1}: {problem}. {fix}"
