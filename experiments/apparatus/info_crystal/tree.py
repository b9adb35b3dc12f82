"""A query: crystals whose inputs are criteria or other crystals (section 2.2.1)."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, model_validator

MOST_INPUTS = 6
MOST_CRYSTALS = 8
LONGEST_TEXT = 300

Id = Annotated[str, StringConstraints(pattern=r"^[ct][0-9]{1,6}$")]
Unit = Annotated[float, Field(ge=-1, le=1)]
SearchField = Literal["any", "title", "abstract", "person", "concept", "venue"]
Match = Literal["stemmed", "exact", "phrase", "near"]


class _Node(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Criterion(_Node):
    """A leaf. With `like` it stands for that resource, and `text` is only its title."""

    kind: Literal["criterion"] = "criterion"
    text: str = Field(max_length=LONGEST_TEXT)
    field: SearchField = "any"
    match: Match = "stemmed"
    like: int | None = Field(None, ge=0)


class Crystal(_Node):
    """An icon is a number whose bit i says that input i is satisfied."""

    kind: Literal["crystal"] = "crystal"
    inputs: tuple[Id, ...] = Field((), max_length=MOST_INPUTS)
    weights: tuple[Unit, ...] = ()
    selected: frozenset[int] = frozenset()
    threshold: Unit = 0
    by: Literal["icons", "threshold"] = "icons"
    continuous: bool = False

    @model_validator(mode="after")
    def _fits_its_inputs(self) -> Self:
        if len(self.weights) != len(self.inputs):
            raise ValueError("a crystal needs one weight for each input")
        if not self.selected <= set(self.icons):
            raise ValueError("a selected icon is not in the crystal")
        return self

    @property
    def icons(self) -> range:
        return range(1, 1 << len(self.inputs))

    @property
    def hundredths(self) -> list[int]:
        """Whole numbers, so that the browser and the server agree on a tie with the threshold."""
        return [round(weight * 100) for weight in self.weights]

    @property
    def bar(self) -> int:
        """What `score` must exceed: the threshold times N, in hundredths."""
        return round(self.threshold * 100) * len(self.inputs)

    def score(self, icon: int) -> int:
        """The dot product of the weights with the icon's +1/-1 vector (section 2.3)."""
        return sum(w if icon >> i & 1 else -w for i, w in enumerate(self.hundredths))

    def selection(self) -> frozenset[int]:
        if self.by == "icons":
            return self.selected
        return frozenset(icon for icon in self.icons if self.score(icon) > self.bar)


class Tree(BaseModel):
    """The output of the crystal `top` is the answer."""

    nodes: dict[Id, Annotated[Criterion | Crystal, Field(discriminator="kind")]] = Field(
        max_length=MOST_CRYSTALS * MOST_INPUTS + 1
    )
    top: Id

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        if not isinstance(self.nodes.get(self.top), Crystal):
            raise ValueError("`top` must name a crystal")
        used = [self.top, *(id for it in self.crystals().values() for id in it.inputs)]
        if sorted(used) != sorted(self.nodes) or len(list(self.upward())) != len(used):
            raise ValueError("every node but the top must be the input of exactly one crystal")
        if len(self.crystals()) > MOST_CRYSTALS:
            raise ValueError(f"a query has at most {MOST_CRYSTALS} crystals")
        return self

    def crystals(self) -> dict[str, Crystal]:
        return {id: node for id, node in self.nodes.items() if isinstance(node, Crystal)}

    def upward(self, id: str | None = None) -> Iterator[str]:
        """Every node, each after its inputs."""
        id = id or self.top
        if isinstance(node := self.nodes[id], Crystal):
            for input in node.inputs:
                yield from self.upward(input)
        yield id
