"""What the runtime needs from a task interface, and what it offers in return."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar

from pydantic import BaseModel, ConfigDict

from experiments.apparatus.folder import Folder, FolderUse
from experiments.apparatus.pooling import Pool, PoolSettings
from experiments.apparatus.preview import Preview
from experiments.corpus.documents import Content
from experiments.products import BaseProduct, Product

Record = dict[str, Any]
"""A JSON object: a state, a patch, an event's data, a call's arguments."""

PICTURE_URL = "/pictures/"
"""Put before `Picture.file` to get the address that a browser loads."""


class BaseSettings(BaseModel):
    """The `settings` of a task step. Those of a task with no corpus derive from this alone."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def corpus_name(self) -> str | None:
        return None

    def folders(self) -> Sequence[FolderUse]:
        """Folders of the study that the version must pin. They come back in `Apparatus.folders`."""
        return ()

    def procedure(self) -> str:
        """What participants do, for a method section. It follows the word "they"."""
        return "worked until they finished or their time ran out"


class Settings(BaseSettings):
    """The `settings` of a task step. `corpus` names one of the study's corpora."""

    corpus: str

    def corpus_name(self) -> str:
        return self.corpus


S = TypeVar("S", bound=BaseSettings)
C = TypeVar("C", bound=Content | None)


@dataclass(frozen=True)
class PlannedTrial:
    """A trial that everyone in one sequence takes, with the apparatus's own settings and corpus."""

    sequence: int
    step: str
    task: str
    paired: tuple[str, ...]
    """Its levels of the paired factors, which stand for material."""
    settings: Any
    corpus: Any


@dataclass(frozen=True)
class Phase:
    """A stretch of a trial, timed by the server."""

    name: str
    seconds: float


class CallError(Exception):
    """A call's arguments are wrong. The message goes back to the browser."""


class Player(Protocol):
    """A simulated participant's hands: the browser's runtime, on a clock that can run fast."""

    config: Record
    """What `Apparatus.config` sent."""
    state: Record
    """The fold of all patches so far."""
    person: random.Random
    """Gives the same draws in each of one person's trials: for their traits."""
    chance: random.Random
    """Gives other draws in each trial."""
    effect: float
    """The ratio that `--effect` sets for this trial's condition, else 1."""
    now: float
    """Milliseconds since the trial began."""

    def phase_ends(self, name: str) -> float:
        """When that phase ends, in milliseconds since the trial began."""

    def wait(self, milliseconds: float) -> None:
        """Move the clock on, at most to the deadline."""

    def emit(self, type: str, data: Record, patch: Record | None = None) -> None:
        """Log an event at `now`, and fold its patch."""

    async def call(self, name: str, args: Record) -> Any:
        """Ask the server, over the socket."""


class Apparatus(ABC, Generic[S, C]):
    """One task interface, set up with one task's settings.

    An instance is cached and shared by threads and participants, so it may keep what is costly
    to compute (lazily) but nothing about a trial. Its folder `static/` holds `main.js`.
    """

    settings_model: ClassVar[type[BaseSettings]]
    corpus_kind: ClassVar[str | None] = None
    """A key of `corpus.kinds.KINDS`. With None the task takes no corpus, and `corpus` is None."""
    product_model: ClassVar[type[BaseProduct]]
    explore_settings: ClassVar[Record | None] = None
    """The settings, besides `corpus`, with which a researcher may use it outside a study."""

    def __init__(self, settings: S, corpus: C, seed: int, prepared: bytes = b"") -> None:
        self.settings = settings
        self.corpus = corpus
        self.seed = seed
        self.prepared = prepared
        self.pool: Callable[[], Pool] = Pool
        # By the key of the setting that names each. They are set after construction.
        self.folders: Mapping[str, Folder] = {}

    def drawing_on(self, pool: Callable[[], Pool]) -> Self:
        """If its settings are `PoolSettings`, a copy whose `pool` reads one trial's snapshot."""
        if not isinstance(self.settings, PoolSettings):
            return self
        drawing = copy(self)
        drawing.pool = pool
        return drawing

    @classmethod
    def yields(cls, settings: Mapping[str, Any]) -> type[BaseProduct]:
        """The kind of product, should it depend on the settings, which may be unchecked."""
        return cls.product_model

    @classmethod
    def recipes(cls, trials: Sequence[PlannedTrial], seed: int) -> list[Record | None]:
        """Say, for each of a study's trials in this apparatus, what `prepare` must make for it.

        Trials come sequence by sequence, in the order taken. Equal recipes on one corpus are
        carried out once. An `InputError`, here or in `prepare`, keeps the version from opening.
        """
        return [None] * len(trials)

    @classmethod
    def prepare(cls, recipe: Record, corpus: C, progress: Callable[[float], None]) -> bytes:
        """Do costly work, in a job. The result is stored for good, and comes back as `prepared`."""
        raise NotImplementedError(f"{cls.__name__} gives recipes, so it must define `prepare`.")

    @abstractmethod
    def phases(self) -> tuple[Phase, ...]:
        """The trial's phases, in order. Their sum is its time limit."""

    def ran_out(self, phase_seconds: Mapping[str, float]) -> bool:
        """Whether a trial used all of its time, given what `product` is given."""
        limit = sum(phase.seconds for phase in self.phases())
        return round(limit - sum(phase_seconds.values()), 3) <= 0

    def warnings(self) -> list[str]:
        """What the researcher should know before anyone takes this task."""
        return []

    def preview(self) -> Preview | None:
        """What the researcher is shown of the material. Equal previews are shown as one."""
        return None

    @abstractmethod
    def config(self, trial_seed: int) -> Record:
        """What the browser's module gets. Participants can read it.

        `trial_seed` differs from trial to trial, and is always the same for one.
        """

    def calls(self) -> Mapping[str, Callable[[Record], Any]]:
        """What the browser may ask for. Arguments are untrusted; answers are JSON."""
        return {}

    @abstractmethod
    def product(
        self, state: Record, phase_seconds: Mapping[str, float], trial_seed: int
    ) -> Product:
        """Check a final state, which may hold anything, against the corpus.

        `phase_seconds` says how long each phase ran, less any extra time: one that ran out
        has its planned length.
        """

    def contributions(self, product: Any) -> Mapping[str, Record]:
        """The pieces that a product gives to pools, by keys of at most 64 characters."""
        return {"product": product.model_dump(mode="json", exclude={"flags"})}

    @classmethod
    def effect_is_delay(cls, config: Record) -> bool:
        """Whether a player's `effect` slows it down, so that it likes that condition less."""
        return False

    @staticmethod
    @abstractmethod
    async def play(player: Player) -> None:
        """Take the task as a simulated participant. Returning finishes the trial."""
