"""A trial's state is the fold of its patches. `static/runtime/fold.js` is this file's twin."""

from collections.abc import Iterable
from typing import Any


def merge_patch(target: Any, patch: Any) -> Any:
    """Apply a JSON Merge Patch (RFC 7386). Neither argument changes; untouched parts are shared."""
    if not isinstance(patch, dict):
        return patch
    merged = dict(target) if isinstance(target, dict) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value)
    return merged


def merge_into(state: dict[str, Any], patch: dict[str, Any]) -> None:
    """The same in place, at a cost that does not grow with the state."""
    for key, value in patch.items():
        if value is None:
            state.pop(key, None)
        elif isinstance(value, dict):
            if not isinstance(state.get(key), dict):
                state[key] = {}
            merge_into(state[key], value)
        else:
            state[key] = value


def fold(patches: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """Return the state after these patches, starting from an empty one."""
    state: dict[str, Any] = {}
    for patch in patches:
        merge_into(state, patch)
    return state
