"""How simulated participants fill in questionnaires and pass checks."""

import random
from typing import Any

from experiments.apparatus.base import Record

_TEXT = "A simulated answer. "


def complete(step: Record, person: random.Random, chance: random.Random, effect: float) -> Record:
    """What completes a step that is no task. `effect` multiplies the odds of a high rating."""
    if step["kind"] == "window":
        return {"answers": {"width": step["width"], "height": step["height"]}}
    if step["kind"] == "video":
        return {"answers": {"watched": True}}
    if "items" not in step:
        return {}
    # Some people rate everything higher, and a person's ratings on one page go together.
    odds = person.lognormvariate(0, 0.4) * chance.lognormvariate(0, 0.15) * effect
    answers = {item["id"]: _answer(item, odds, chance) for item in step["items"]}
    decisions = sum(len(item.get("pairs", ())) or 1 for item in step["items"])
    activity = {"seconds": decisions * chance.uniform(3, 8), "touched": list(answers)}
    return {"answers": answers, "attempt": step["attempt"], "activity": activity}


def _answer(item: Record, odds: float, chance: random.Random) -> Any:
    if "right" in item:
        return item["right"]
    if item["type"] in ("likert", "number"):
        own = odds * chance.lognormvariate(0, 0.35)
        return _number(item, (1 if item["reversed"] else own) / (1 + own))
    if item["type"] == "text":
        length = int(min(max(item.get("min", 0), len(_TEXT) - 1), item["max"]))
        return (_TEXT * length)[: length - 1] + "."
    if item["type"] == "pairs":
        return [chance.choice(pair) for pair in item["pairs"]]
    values = [option["value"] for option in item["options"]]
    chance.shuffle(values)
    if item["multiple"]:
        return values[: chance.randint(int(item.get("min", 1)), int(item.get("max", len(values))))]
    return values if item["type"] == "ranking" else values[0]


def _number(item: Record, share: float) -> float:
    """The answer that lies this share of the way from the lowest to the highest."""
    if scale := item.get("scale"):
        points = range(scale["min"], scale["max"] + 1, scale["step"])
        return points[round(share * (len(points) - 1))]
    low = item.get("min", min(0, item.get("max", 100) - 100))
    high = item.get("max", low + 100)
    number: float = round(low + share * (high - low), 0 if item["whole"] else 2)
    return float(min(max(number, low), high))
