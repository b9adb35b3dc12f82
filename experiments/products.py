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


Product = Annotated[Composition, Field(discriminator="kind")]

_adapter: TypeAdapter[Product] = TypeAdapter(Product)


def parse_product(stored: object) -> Product:
    """Rebuild a product from `product.model_dump(mode="json")`."""
    return _adapter.validate_python(stored)
