"""What a trial yields. Measures belong to a kind of product, not to an apparatus."""

from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter


class BaseProduct(BaseModel):
    """`flags` maps a short name to the reason why an analyst should look at this trial."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    # The names that a study's analysis plan may use. `analysis.measures` computes them.
    measures: ClassVar[tuple[str, ...]] = ("seconds",)

    flags: dict[str, str] = {}


class Element(BaseModel):
    """A collected clipping, or an annotation (which has no clipping, document, site or title)."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    kind: Literal["image", "text", "annotation"]
    clipping: str | None = None
    document: str | None = None
    site: str | None = None
    title: str | None = None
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


How = Literal["start", "pivot", "back", "forward", "order", "page", "filter"]


class Anchor(BaseModel):
    """What a view is of. `id` is its number in the corpus; a query has none."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    type: Literal["person", "concept", "resource", "venue", "query"]
    id: int | None
    name: str


class Move(BaseModel):
    """A change of view, `at` so many seconds, that showed `seen` resources. Newest anchor last."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    how: How
    at: float
    anchors: tuple[Anchor, ...]
    seen: int


class SavedResource(BaseModel):
    """`id` is its DOI, or else its id in the corpus's file."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    title: str
    people: tuple[str, ...]
    concepts: tuple[str, ...]


class Trail(BaseProduct):
    """A way through a collection. `seen` and `opened` count distinct resources."""

    measures: ClassVar[tuple[str, ...]] = (
        "saved",
        "person_variety",
        "concept_variety",
        "resource_novelty",
        "concept_novelty",
        "pivots",
        "person_share",
        "concept_share",
        "resource_share",
        "query_share",
        "comparisons",
        "resources_seen",
        "details_opened",
        "backs",
        "seconds",
    )

    kind: Literal["trail"] = "trail"
    moves: tuple[Move, ...]
    saved: tuple[SavedResource, ...]
    seen: int
    opened: int
    timed_out: bool = False


class Answer(BaseProduct):
    """A submitted set against the target: in both, only submitted, and only in the target."""

    measures: ClassVar[tuple[str, ...]] = (
        "f1",
        "precision",
        "recall",
        "submitted",
        "query_edits",
        "seconds",
    )

    kind: Literal["answer"] = "answer"
    query: str
    edits: int
    found: tuple[str, ...]
    wrong: tuple[str, ...]
    missed: tuple[str, ...]
    timed_out: bool = False


INSIGHT_TYPES = ("cluster", "outlier", "rank", "correlation", "difference")
INSIGHT_VIEWS = ("data", "list", "clusters", "cloud", "table", "regions")


class Insight(BaseModel):
    """`figures` has the server's own, for each dimension. `t` is milliseconds into the trial.

    One of the type `hypothesis` has no table, but `evidence` by id and the `view` it was made in.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    id: str
    type: str
    t: float
    table: str = ""
    dimensions: tuple[str, ...] = ()
    items: tuple[str, ...] = ()
    figures: tuple[dict[str, float | None], ...] = ()
    tags: tuple[str, ...] = ()
    hypothesis: str = ""
    note: str = ""
    evidence: tuple[str, ...] = ()
    view: dict[str, Any] = {}


class Insights(BaseProduct):
    """One person's insights, and what they did with a pool. Others' insights are ids only.

    `visits` has each view that they opened and the second at which they did, of the `views` that
    the task offers. Of the `pool_size` insights that they were shown, `withdrawn` have gone since.
    """

    measures: ClassVar[tuple[str, ...]] = (
        "insights",
        *(f"{name}_insights" for name in (*INSIGHT_TYPES, "custom")),
        "dimensions_covered",
        "insight_novelty",
        "pool_novelty",
        "hypotheses",
        "insights_cited",
        "groups_made",
        "groups_compared",
        *(f"{view}_seconds" for view in INSIGHT_VIEWS),
        "seconds",
    )

    kind: Literal["insights"] = "insights"
    insights: tuple[Insight, ...]
    views: tuple[str, ...]
    visits: tuple[tuple[str, float], ...]
    pool_size: int
    withdrawn: int = 0
    pool_novelty: float | None
    cited: tuple[str, ...] | None
    groups: int | None
    comparisons: int | None

    @property
    def reviewed(self) -> bool:
        return len(self.views) > 1


class Report(BaseProduct):
    """What a task's own code reported for each measure that the study file declares."""

    kind: Literal["report"] = "report"
    values: dict[str, int | float | None]
    given_up: bool = False


Product = Annotated[
    Composition | Categorisation | Trail | Answer | Insights | Report, Field(discriminator="kind")
]

PRODUCTS: dict[str, type[BaseProduct]] = {
    model.model_fields["kind"].default: model for model in get_args(get_args(Product)[0])
}

_adapter: TypeAdapter[Product] = TypeAdapter(Product)


def parse_product(stored: object) -> Product:
    """Rebuild a product from `product.model_dump(mode="json")`."""
    return _adapter.validate_python(stored)
