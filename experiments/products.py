"""What a trial yields. Measures belong to a kind of product, not to an apparatus."""

from typing import Annotated, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter


class BaseProduct(BaseModel):
    """`flags` maps a short name to the reason why an analyst should look at this trial."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    # The names that a study's analysis plan may use. `analysis.measures` computes them.
    measures: ClassVar[tuple[str, ...]] = ("seconds",)

    flags: dict[str, str] = {}


class Element(BaseModel):
    """A collected clipping, or an annotation (which has no clipping, document or site)."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    kind: Literal["image", "text", "annotation"]
    clipping: str | None = None
    document: str | None = None
    site: str | None = None
    text: str = ""


class Composition(BaseProduct):
    """The clippings that a participant collected, each once, and the annotations they wrote."""

    measures: ClassVar[tuple[str, ...]] = (
        "fluency",
        "image_fluency",
        "text_fluency",
        "document_variety",
        "site_variety",
        "image_novelty",
        "document_novelty",
        "site_novelty",
        "annotations",
        "seconds",
    )

    kind: Literal["composition"] = "composition"
    elements: tuple[Element, ...]
    clippings_shown: int


class Category(BaseModel):
    """Two of one person's categories may have the same name, or none."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    name: str
    color: str


class SortedDocument(BaseModel):
    """`shown` is where it stood, and `scaled` where the scaling puts it, in map units.

    `dot` is its name in the trial's events, and `category` the id of the one that holds it.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    dot: str
    text: str
    label: str | None
    category: str | None
    shown: tuple[float, float]
    scaled: tuple[float, float]


class Categorisation(BaseProduct):
    """Every document of a map, and the categories that hold at least one.

    Unless it is `scored`, as an unfinished map by default is not, only its counts are measured.
    """

    measures: ClassVar[tuple[str, ...]] = (
        "seconds",
        "hull_perimeter",
        "mds_hull_perimeter",
        "categories",
        "adjusted_rand",
        "assigned",
    )

    kind: Literal["categorisation"] = "categorisation"
    categories: tuple[Category, ...]
    documents: tuple[SortedDocument, ...]
    timed_out: bool
    scored: bool

    def members(self, category: Category) -> list[SortedDocument]:
        return [document for document in self.documents if document.category == category.id]


Product = Annotated[Composition | Categorisation, Field(discriminator="kind")]

_adapter: TypeAdapter[Product] = TypeAdapter(Product)


def parse_product(stored: object) -> Product:
    """Rebuild a product from `product.model_dump(mode="json")`."""
    return _adapter.validate_python(stored)
