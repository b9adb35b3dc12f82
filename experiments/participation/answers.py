"""From what a browser sends for an item to the text that is stored.

A browser knows an option only by its place on the page, so that no option's name gives a right
answer away.
"""

import math
from collections.abc import Sequence
from typing import Any

from experiments.design.items import JOINT, LONGEST_TEXT, Item, Range
from experiments.eventlog.messages import clean

LARGEST = 1e15


class AnswerError(ValueError):
    """The message ends a sentence that begins with the item's name."""


def stored_answer(item: Item, options: Sequence[str], given: Any) -> str:
    """`options` are the item's, in the order shown. An item that is left out is stored as ""."""
    if given is None or given == [] or (isinstance(given, str) and not given.strip()):
        if item.required:
            raise AnswerError("has no answer")
        return ""
    if item.numeric:
        return _number(item, given)
    if item.type == "text":
        return _text(item, given)
    if not item.several:
        return _option(options, given)
    if not isinstance(given, list):
        raise AnswerError("needs a list of options")
    return JOINT.join(_several(item, [_option(options, one) for one in given]))


def _number(item: Item, given: Any) -> str:
    if type(given) not in (int, float) or not abs(given) < LARGEST or not math.isfinite(given):
        raise AnswerError("needs a number of at most 15 digits")
    if item.scale and given not in item.scale.points:
        raise AnswerError(f"needs one of {', '.join(map(str, item.scale.points))}")
    if item.whole and given % 1:
        raise AnswerError("needs a whole number")
    _within(item.bounds, given, "needs a number")
    return repr(given if given % 1 else int(given))


def _text(item: Item, given: Any) -> str:
    if not isinstance(given, str):
        raise AnswerError("needs text")
    text: str = clean(given.strip())
    _within(Range(min=item.min, max=item.max or LONGEST_TEXT), len(text), "needs a length")
    return text


def _option(options: Sequence[str], given: Any) -> str:
    if type(given) is not int or not 1 <= given <= len(options):
        raise AnswerError(f"needs the values of options, from 1 to {len(options)}")
    return options[given - 1]


def _several(item: Item, chosen: list[str]) -> list[str]:
    if pairs := item.pairs:
        if len(chosen) != len(pairs) or not all(map(tuple.__contains__, pairs, chosen)):
            raise AnswerError(f"needs one option of each of its {len(pairs)} pairs, in their order")
        return chosen
    if len(set(chosen)) < len(chosen):
        raise AnswerError("has an option twice")
    if item.multiple:
        _within(item.bounds, len(chosen), "needs a count of options")
        return [name for name in item.options if name in chosen]
    if len(chosen) < len(item.options):
        raise AnswerError("needs every option, in order")
    return chosen


def _within(bounds: Range, value: float, need: str) -> None:
    if not bounds.holds(value):
        ends = {"at least": bounds.min, "at most": bounds.max}
        limits = " and ".join(f"{word} {end:g}" for word, end in ends.items() if end is not None)
        raise AnswerError(f"{need} of {limits}")
