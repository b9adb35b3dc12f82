"""How a questionnaire's scores are defined. `analysis.measures.scoring` has their formulas."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field

from experiments.design.items import Item
from experiments.design.names import suggest
from experiments.design.parts import Part, Text

COLLABORATION = "collaboration"
"""The factor of the Creativity Support Index whose statements may be left out, and then count 0."""

_COUNTS = {"sus": 10, "raw_tlx": 6, "csi": 12}


class Score(Part):
    """`pairs` names the paired comparisons of `csi`, whose `items` are two for each option.

    Comparisons that are made once for all conditions are named as `questionnaire.item`.
    """

    method: Literal["sus", "raw_tlx", "csi", "sum", "mean"]
    items: Annotated[list[str], Field(min_length=1)]
    reversed: list[str] = []
    pairs: str | None = None
    title: Text | None = None

    def is_reversed(self, item: str) -> bool:
        return self.items.index(item) % 2 == 1 if self.method == "sus" else item in self.reversed

    def faults(self, own: Mapping[str, Item], shared: Mapping[str, Item]) -> Iterator[str]:
        """Why this cannot be computed from its questionnaire's items and those asked once."""
        items = {**own, **shared}
        unknown = [(name, own) for name in self.items if name not in own]
        unknown += [(self.pairs, items)] if self.pairs and self.pairs not in items else []
        if unknown:
            yield from (f"there is no item {name!r}. {suggest(name, of)}" for name, of in unknown)
            return
        if (count := _COUNTS.get(self.method)) and len(self.items) != count:
            yield f"{self.method} needs {count} items, but has {len(self.items)}."
        if twice := [name for name in self.items if self.items.count(name) > 1]:
            yield f"the item {twice[0]!r} stands twice."
        if stray := [name for name in self.reversed if name not in self.items]:
            yield f"{stray[0]!r} is in `reversed`, but not in `items`. Add it there."
        if self.method == "sus" and self.reversed:
            yield "sus reverses every second item by itself. Remove `reversed`."
        if self.method != "csi" and self.pairs:
            yield "`pairs` is for the method csi. Remove it."
        elif self.method == "csi" and not (self.pairs and len(items[self.pairs].pairs) == 15):
            yield "csi needs `pairs`: the name of an item of `type` pairs with the six factors."
        unfit = ((name, self._need(name, items[name])) for name in self.items)
        if found := next(((name, need) for name, need in unfit if need), None):
            yield f"the item {found[0]!r} needs {found[1]}."

    def _need(self, name: str, item: Item) -> str | None:
        ends = item.bounds.min, item.bounds.max
        if not item.numeric:
            return "the `type` likert or number to be scored"
        if self.method == "sus" and not (item.scale and list(item.scale.points) == [1, 2, 3, 4, 5]):
            return "a scale from 1 to 5 for sus"
        if self.method == "csi" and ends not in ((0, 10), (1, 10)):
            return "a scale from 0 or 1 to 10 for csi"
        if (self.method == "raw_tlx" or name in self.reversed) and len({*ends} - {None}) < 2:
            return "a `min` and a larger `max` to be scored in this way"
        return None
