"""Setting one key of a study file, and leaving its author's comments and layout as they are."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from experiments.design.parsing import parse
from experiments.errors import InputError


def assign(source: str, file_name: str, keys: Sequence[str], value: Any) -> str:
    """`keys` is a key at the top, or that and one in it."""
    path = Path(file_name)
    wanted = parse(source, path).value
    if not isinstance(wanted, dict):
        raise InputError(f"{path}:1: this is not a study file, which begins with `format: 1`.")
    top, *inner = keys
    others = found if isinstance(found := wanted.get(top), dict) else {}
    wanted[top] = {**others, inner[0]: value} if inner else value
    if path.suffix.lower() == ".json" or source.lstrip().startswith("{"):
        return json.dumps(wanted, indent=2, ensure_ascii=False) + "\n"
    root = YAML(typ="safe", pure=True).compose(source)
    node = _value_of(root, top)
    if inner and isinstance(node, MappingNode) and not node.flow_style:
        changed = _set(source, node, inner[0], f" {_flow(value)}")
    elif inner:
        lines = (f"\n  {_flow(key)}: {_flow(each)}" for key, each in wanted[top].items())
        changed = _set(source, root, top, "".join(lines))
    else:
        changed = _set(source, root, top, f" {_flow(value)}")
    # Anchors and aliases can make a change in one place show in another.
    with suppress(InputError):
        if parse(changed, path).value == wanted:
            return changed
    raise InputError(f"{path}: `{top}` is written with anchors, so change it in the editor.")


def with_slug(source: str, file_name: str, slug: str) -> str:
    """Comments that give the study's link follow its slug."""
    raw = parse(source, Path(file_name)).value
    if (written := raw.get("slug") if isinstance(raw, dict) else None) == slug:
        return source
    return assign(source, file_name, ["slug"], slug).replace(f"/s/{written}/", f"/s/{slug}/")


def _value_of(mapping: MappingNode, key: str) -> Node | None:
    return next((value for name, value in mapping.value if name.value == key), None)


def _set(source: str, mapping: MappingNode, key: str, written: str) -> str:
    entry = f"{_flow(key)}:{written}"
    for name, value in mapping.value:
        if name.value == key:
            return source[: name.start_mark.index] + entry + source[_end(source, name, value) :]
    line_end = (source + "\n").index("\n", _end(source, *mapping.value[-1]))
    indent = " " * mapping.value[0][0].start_mark.column
    return f"{source[:line_end]}\n{indent}{entry}{source[line_end:]}"


def _end(source: str, before: Node, node: Node) -> int:
    """A block's own end lies beyond the comments that follow it, and so may an empty value's."""
    if isinstance(node, ScalarNode) and not node.value and not node.style:
        return source.find(":", before.end_mark.index) + 1
    if isinstance(node, ScalarNode) or node.flow_style:  # type: ignore[attr-defined]
        return len(source[: node.end_mark.index].rstrip())
    last = node.value[-1]
    return _end(source, *last) if isinstance(node, MappingNode) else _end(source, before, last)


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(k)}: {_flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    plain = isinstance(value, str) and re.fullmatch(r"[^\W\d_][\w./-]*", value)
    if plain and value.lower() not in ("true", "false", "null"):
        return str(value)
    return json.dumps(value, ensure_ascii=False)
