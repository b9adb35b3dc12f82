"""What other packages add through entry points. One that is broken harms only its own users."""

from collections.abc import Callable, Collection
from functools import cached_property
from importlib.metadata import EntryPoint, entry_points
from re import fullmatch
from typing import Any, Generic, TypeVar

from experiments.errors import InputError

T = TypeVar("T", covariant=True)


class UnavailableError(InputError):
    """An apparatus or a measure whose package is missing or broken, or whose name is contested."""


class Group(Generic[T]):
    """One group of entry points. They are found once, and each is imported when first needed.

    `check` takes what an entry point names, and raises `TypeError` if that will not do.
    """

    def __init__(
        self, noun: str, group: str, built_in: Collection[str], check: Callable[[Any, str], T]
    ) -> None:
        self.noun, self.group, self._built_in, self._check = noun, group, built_in, check
        self._loaded: dict[str, T] = {}
        self._failed: dict[str, str] = {}

    @cached_property
    def entries(self) -> dict[str, list[EntryPoint]]:
        found: dict[str, list[EntryPoint]] = {}
        for entry in sorted(entry_points(group=self.group), key=lambda it: (it.name, _package(it))):
            found.setdefault(entry.name, []).append(entry)
        return found

    def package(self, name: str) -> str:
        """The name and release of the package that adds `name`, or of each that does."""
        return " and ".join(map(_package, self.entries[name]))

    def load(self, name: str) -> T:
        if name not in self.entries:
            raise UnavailableError(f"The {self.noun} {name!r} is not installed.")
        if cause := self.problem(name):
            raise UnavailableError(cause)
        return self._loaded[name]

    def problem(self, name: str) -> str | None:
        """Why one of the `entries` cannot be used."""
        cause = self.clash(name) or self._import(name)
        return cause and f"The {self.noun} {name!r} of {self.package(name)} cannot be used: {cause}"

    def clash(self, name: str) -> str | None:
        """What is wrong with its name, which can be told without importing it."""
        if name in self._built_in:
            return "that name is built in, and stays so. Rename the entry point."
        if len(self.entries[name]) > 1:
            return "they have the same name. Uninstall one, or rename its entry point."
        if not fullmatch(r"[a-z][a-z0-9_]{0,39}", name):
            return "a name has up to 40 lower-case letters, digits or _. Rename the entry point."
        return None

    def usable(self) -> list[str]:
        return [name for name in self.entries if not self.problem(name)]

    def problems(self) -> list[str]:
        return [cause for name in self.entries if (cause := self.problem(name))]

    def _import(self, name: str) -> str | None:
        if name not in self._loaded and name not in self._failed:
            (entry,) = self.entries[name]
            try:
                found = entry.load()
            # A script that was not written to be imported may call `sys.exit`.
            except (Exception, SystemExit) as error:
                cause = f"{type(error).__name__}: {str(error).rstrip('.')}"
                self._failed[name] = f"importing {entry.value} failed ({cause})."
            else:
                try:
                    self._loaded[name] = self._check(found, name)
                except TypeError as error:
                    self._failed[name] = f"{entry.value} {error}"
        return self._failed.get(name)


def _package(entry: EntryPoint) -> str:
    return f"{entry.dist.name} {entry.dist.version}" if entry.dist else entry.value
