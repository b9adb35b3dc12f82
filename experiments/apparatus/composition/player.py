"""A simulated participant. It never looks at the condition, so any effect was asked for."""

import math
import random
from collections import Counter
from collections.abc import Iterator

from experiments.apparatus.base import Player, Record
from experiments.apparatus.composition.arguments import MOST_PLACEMENTS
from experiments.apparatus.composition.spaces import Rect

# The paper's separated condition gave about 28 clippings in 18 minutes. A shorter stream is
# picked over more closely, so the count grows with the root of its length.
_COLLECTED_PER_ROOT = 1.5
_HIGHEST_RATE = 0.25
_HEADING = 32
_MARGIN = 8
_SPOTS_LOOKED_AT = 12
_PLANNED_FIELDS = ("clipping", "x", "y", "width", "height", "born", "touched", "collected")


async def play(player: Player) -> None:
    """Collect from the stream, then sort the collection into labelled groups."""
    participant = _Participant(player)
    await participant.collect()
    player.wait(max(player.phase_ends("collect") - player.now, 0))
    participant.compose()


class _Participant:
    def __init__(self, player: Player) -> None:
        self._player = player
        self._cool = Rect(**player.config["cool"])
        person, chance = player.person, player.chance
        usual = _COLLECTED_PER_ROOT / math.sqrt(max(player.config["stream_length"], 1))
        appetite = person.lognormvariate(0, 0.25) * chance.lognormvariate(0, 0.1)
        self._rate = min(usual, _HIGHEST_RATE) * appetite * player.effect
        images = person.uniform(0.7, 1.5)
        self._liking = {"image": images, "text": 2 - images}
        self._groups = person.randint(2, 5) + chance.randint(-1, 1)
        self._patience = person.uniform(0.55, 0.85) + chance.uniform(-0.1, 0.1)
        # Where things are dropped depends on the spaces, so it must not use up `chance`.
        self._hand = random.Random(chance.getrandbits(64))
        self._tastes: dict[str, float] = {}

    @property
    def _elements(self) -> dict[str, Record]:
        return dict(self._player.state.get("elements", {}))

    def _top(self) -> int:
        return 1 + max((element.get("z", 0) for element in self._elements.values()), default=0)

    async def collect(self) -> None:
        player = self._player
        pace, ends = player.config["pace"], player.phase_ends("collect")
        while player.state.get("shown", 0) < player.config["stream_length"]:
            if not (placements := await self._plan()):
                return
            for placement in placements:
                player.wait(max(placement["element"]["born"] * pace - player.now, 0))
                if player.now >= ends:
                    return
                self._show(placement)
                if self._wants(placement["element"]):
                    self._take(placement["id"], 0.9 * min(pace, ends - player.now))

    async def _plan(self) -> list[Record]:
        elements = [
            {"id": id} | {field: element[field] for field in _PLANNED_FIELDS}
            for id, element in self._elements.items()
        ]
        arguments = {
            "shown": self._player.state.get("shown", 0),
            "cool": self._cool._asdict(),
            "elements": elements,
            "seen": list(self._player.state.get("seen", {}).values()),
            "interest": {"clippings": {}, "terms": {}},
            "count": MOST_PLACEMENTS,
        }
        return list((await self._player.call("place", arguments))["placements"])

    def _show(self, placement: Record) -> None:
        id, element, elements = placement["id"], placement["element"], self._elements
        born, clipping = element["born"], element["clipping"]
        removed = [old for old in placement["remove"] if not elements[old]["touched"]]
        self._player.emit(
            "place",
            {"by": "system", "element": id, "clipping": clipping, "removed": removed, "late": 0},
            {
                "elements": dict.fromkeys(removed) | {id: element | {"z": born}},
                "shown": born + 1,
                "seen": {str(born): clipping},
            },
        )

    def _wants(self, element: Record) -> bool:
        chance = self._player.chance
        taste = self._tastes.setdefault(element["document"], chance.uniform(0.4, 1.6))
        return chance.random() < self._rate * self._liking[element["kind"]] * taste

    def _take(self, id: str, time: float) -> None:
        """Drop it in the emptiest of a few spots in the cool space."""
        elements, cool, hand = self._elements, self._cool, self._hand
        _, _, width, height = _rect(elements[id])
        others = [_rect(element) for element in elements.values() if element["collected"]]
        xs = [hand.uniform(cool.x, cool.right - width) for _ in range(_SPOTS_LOOKED_AT)]
        spots = [Rect(x, hand.uniform(cool.y, cool.bottom - height), width, height) for x in xs]
        self._drag(id, min(spots, key=lambda spot: sum(map(spot.overlap, others))), time)

    def _drag(self, id: str, to: Rect, time: float) -> None:
        player, element = self._player, self._elements[id]
        player.wait(time * 0.4)
        player.emit("hover", {"element": id})
        player.wait(time * 0.3)
        player.emit("select", {"elements": [id]})
        player.emit("drag_start", _pointing(id, _rect(element)))
        player.wait(time * 0.3)
        moved = {"x": round(to.x), "y": round(to.y), "z": self._top()}
        player.emit(
            "drag_end",
            _pointing(id, to) | {"collected": [] if element["collected"] else [id]},
            {"elements": {id: moved | {"touched": True, "collected": True}}},
        )
        player.emit("unhover", {"element": id})

    def compose(self) -> None:
        player, elements = self._player, self._elements
        ids = [id for id, element in elements.items() if element["collected"]]
        ids.sort(key=lambda id: (elements[id]["title"], elements[id]["born"]))
        count = min(self._groups, len(ids))
        time = (player.phase_ends("compose") - player.now) * self._patience
        pause = time / (len(ids) + count + 1)
        for number, tile in enumerate(_tiles(self._cool, count, aspect=1.2)):
            group = ids[number * len(ids) // count : (number + 1) * len(ids) // count]
            below = Rect(tile.x, tile.y + _HEADING, tile.width, tile.height - _HEADING)
            for id, spot in zip(group, _tiles(below, len(group), aspect=1.7), strict=True):
                self._arrange(id, spot, pause)
            player.wait(pause)
            self._annotate(f"a{number}", [elements[id] for id in group], tile)
        player.wait(pause)

    def _arrange(self, id: str, spot: Rect, time: float) -> None:
        _, _, width, height = _rect(self._elements[id])
        if (scale := min(spot.width / width, spot.height / height)) < 1:
            width, height = math.ceil(width * scale), math.ceil(height * scale)
            resized = {id: {"width": width, "height": height}}
            self._player.emit("resize_end", {"elements": [id]}, {"elements": resized})
        x = spot.x + (spot.width - width) * self._hand.uniform(0, 0.6)
        y = spot.y + (spot.height - height) * self._hand.uniform(0, 0.6)
        self._drag(id, Rect(x, y, width, height), time)

    def _annotate(self, id: str, group: list[Record], tile: Rect) -> None:
        words = Counter(word.lower() for element in group for word in element["terms"].values())
        theme = words.most_common(1)[0][0] if words else "a theme"
        annotation = {
            "kind": "annotation",
            "text": f"Simulated: {theme}",
            "x": round(tile.x),
            "y": round(tile.y),
            "width": round(tile.width),
            "height": _HEADING,
            "z": self._top(),
        }
        self._player.emit("edit", {"element": id}, {"elements": {id: annotation}})


def _rect(element: Record) -> Rect:
    return Rect(element["x"], element["y"], element["width"], element["height"])


def _pointing(id: str, rect: Rect) -> Record:
    x, y = rect.centre
    return {"elements": [id], "x": round(x), "y": round(y)}


def _tiles(area: Rect, count: int, aspect: float) -> Iterator[Rect]:
    """Cut an area into `count` tiles, in rows, that hold things of this aspect ratio best."""
    if count == 0:
        return
    columns = max(
        range(1, count + 1),
        key=lambda n: min(area.width / n / aspect, area.height / math.ceil(count / n)),
    )
    width, height = area.width / columns, area.height / math.ceil(count / columns)
    margin = min(_MARGIN, width / 25, height / 25)
    for number in range(count):
        row, column = divmod(number, columns)
        x, y = area.x + column * width + margin, area.y + row * height + margin
        yield Rect(x, y, width - 2 * margin, height - 2 * margin)
