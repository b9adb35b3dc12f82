"""Lists and strings held in flat arrays, and the file that holds such arrays by name."""

import json
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Mask = NDArray[np.bool_]
Scores = NDArray[np.float32]
Arrays = Mapping[str, NDArray[Any]]

_ALIGNMENT = 8


@dataclass(frozen=True, eq=False)
class Lists:
    """Numbered lists of whole numbers, like the rows of a compressed sparse matrix."""

    starts: NDArray[np.int64]
    values: NDArray[Any]

    @classmethod
    def of(cls, lists: Sequence[Sequence[int]]) -> "Lists":
        return cls(offsets(map(len, lists)), np.fromiter(chain.from_iterable(lists), np.int32))

    @classmethod
    def grouping(cls, keys: NDArray[Any], values: NDArray[Any], count: int) -> "Lists":
        """For each key below `count`, the distinct values that stand beside it, in rising order."""
        pairs = keys.astype(np.int64)
        pairs <<= 32
        pairs |= values
        pairs.sort()
        if (repeats := pairs[1:] == pairs[:-1]).any():
            pairs = pairs[np.concatenate([[True], ~repeats])]
        starts = np.searchsorted(pairs, np.arange(count + 1, dtype=np.int64) << 32)
        return cls(starts.astype(np.int64), pairs.astype(np.int32))

    @classmethod
    def read(cls, arrays: Arrays, name: str) -> "Lists":
        return cls(arrays[f"{name}.starts"], arrays[f"{name}.values"])

    def named(self, name: str) -> Arrays:
        return {f"{name}.starts": self.starts, f"{name}.values": self.values}

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, number: SupportsIndex) -> Ints:
        return self.span(int(number), int(number) + 1)

    def span(self, first: int, stop: int) -> Ints:
        """The lists from `first` to before `stop`, joined."""
        return self.values[self.starts[first] : self.starts[stop]]

    def lengths(self) -> Ints:
        return np.diff(self.starts).astype(np.int32)

    def owners(self) -> Ints:
        """The number of the list that each value is in."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths())

    def joined(self, numbers: NDArray[Any]) -> Ints:
        """Those lists, one after the other."""
        begins = self.starts[numbers]
        return self.values[runs(begins, self.starts[numbers + 1] - begins)]

    def inverted(self, count: int) -> "Lists":
        return Lists.grouping(self.values, self.owners(), count)


class Strings:
    """Numbered strings, in one run of UTF-8."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        stored = Lists.read(arrays, name)
        self._starts, self._bytes = stored.starts, stored.values.data

    @staticmethod
    def store(name: str, strings: Iterable[str]) -> Arrays:
        encoded = [text.encode() for text in strings]
        joined = np.frombuffer(b"".join(encoded), np.uint8)
        return Lists(offsets(map(len, encoded)), joined).named(name)

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, number: SupportsIndex) -> str:
        start, stop = self._starts.item(int(number)), self._starts.item(int(number) + 1)
        return str(self._bytes[start:stop], "utf-8")

    def __iter__(self) -> Iterator[str]:
        return (self[number] for number in range(len(self)))


class SortedStrings(Strings):
    def find(self, text: str) -> int | None:
        place = bisect_left(self, text)
        return place if place < len(self) and self[place] == text else None

    def beginning(self, prefix: str) -> tuple[int, int]:
        """The first string with this prefix, and the one after the last."""
        return bisect_left(self, prefix), bisect_left(self, prefix + "\U0010ffff")


class Names(Strings):
    """Strings that can be looked up regardless of letter case."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        super().__init__(arrays, name)
        self._order = arrays[f"{name}.order"]

    @staticmethod
    def store(name: str, strings: Iterable[str]) -> Arrays:
        names = list(strings)
        order = sorted(range(len(names)), key=lambda number: names[number].casefold())
        return {**Strings.store(name, names), f"{name}.order": np.array(order, np.int32)}

    def find(self, name: str) -> int | None:
        wanted = " ".join(name.casefold().split())
        place = bisect_left(self._order, wanted, key=lambda number: self[number].casefold())
        found = place < len(self) and self[self._order[place]].casefold() == wanted
        return int(self._order[place]) if found else None


def runs(begins: NDArray[Any], lengths: NDArray[Any]) -> NDArray[np.intp]:
    """From each beginning, so many numbers in a row."""
    shifts = np.repeat(begins - np.cumsum(lengths) + lengths, lengths)
    return np.asarray(shifts + np.arange(len(shifts)))


def offsets(lengths: Iterable[int]) -> NDArray[np.int64]:
    return np.cumsum(np.fromiter(chain([0], lengths), np.int64))


def pack(arrays: Arrays, facts: Mapping[str, Any]) -> bytes:
    """A line of JSON with the facts and each array's type, place and length, then the arrays."""
    places, end = {}, 0
    parts: list[Any] = []
    for name, array in arrays.items():
        places[name] = array.dtype.str, end, len(array)
        padding = bytes(-array.nbytes % _ALIGNMENT)
        parts += [np.ascontiguousarray(array).data, padding]
        end += array.nbytes + len(padding)
    header = json.dumps({"format": 1, "facts": facts, "arrays": places}).encode()
    return b"".join([header, b" " * (-(len(header) + 1) % _ALIGNMENT), b"\n", *parts])


def unpack(packed: Any) -> tuple[Arrays, dict[str, Any]]:
    """Read-only views into bytes or a memory map. Nothing is copied."""
    begin = packed.find(b"\n", 0) + 1
    header = json.loads(packed[:begin])
    arrays = {
        name: np.frombuffer(packed, dtype, count, begin + place)
        for name, (dtype, place, count) in header["arrays"].items()
    }
    return arrays, header["facts"]
