"""`$factor` and `$factor.key` put a level, or one of its values, into a task's settings."""

import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from experiments.design.counterbalancing import Levels
from experiments.design.names import suggest
from experiments.design.problems import Place, Problem
from experiments.design.schema import Factor

_REFERENCE = re.compile(r"\$\$|\$([^\W\d][\w-]*)(?:\.([^\W\d][\w-]*))?")
_NUMBER_OR_TRUTH = re.compile(r"true|false|(0|[1-9][0-9]*)(\.[0-9]+)?")


def fill_text(text: str, factors: Mapping[str, Factor], levels: Levels) -> str:
    """For text of a study that has been checked."""
    return str(fill(text, factors, levels, (), []))


def fill(
    value: Any, factors: Mapping[str, Factor], levels: Levels, place: Place, problems: list[Problem]
) -> Any:
    """Replace references at any depth. One that stands alone keeps its value's type."""
    if isinstance(value, dict):
        return {k: fill(v, factors, levels, (*place, k), problems) for k, v in value.items()}
    if isinstance(value, list):
        return [fill(v, factors, levels, (*place, i), problems) for i, v in enumerate(value)]
    if not isinstance(value, str):
        return value

    def look_up(reference: re.Match[str]) -> Any:
        name, key = reference.groups()
        if name is None:
            return "$"
        if name not in factors:
            cause = f"there is no factor {name!r}. {suggest(name, factors)} Write $$ for a plain $."
        elif name not in levels:
            cause = f"${name} has no single level in this task. Add {name!r} to its `for_each`."
        elif key is None:
            return levels[name]
        elif key in (values := factors[name].levels[levels[name]]):
            return values[key]
        else:
            cause = f"the level {levels[name]!r} of {name!r} has no {key!r}. {suggest(key, values)}"
        problems.append(Problem(place, cause))
        return reference[0]

    if alone := _REFERENCE.fullmatch(value):
        return look_up(alone)
    return _REFERENCE.sub(lambda reference: str(look_up(reference)), value)


def retyped(written: Any, filled: Any, refused: Collection[Place], place: Place = ()) -> Any:
    """A level's name is text. Where a setting `refused` that, `20` or `true` is what it spells."""
    if isinstance(written, dict):
        return {k: retyped(v, filled[k], refused, (*place, k)) for k, v in written.items()}
    if isinstance(written, list):
        return [retyped(v, filled[i], refused, (*place, i)) for i, v in enumerate(written)]
    alone = isinstance(written, str) and _REFERENCE.fullmatch(written)
    if alone and not alone[2] and any(at[: len(place)] == place for at in refused):
        return json.loads(filled) if _NUMBER_OR_TRUTH.fullmatch(filled) else filled
    return filled
