"""What a corpus holds once it is read. It never changes afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO, Any, ClassVar, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Content(Frozen):
    """What every kind of corpus has. `kind` is its key in `kinds.KINDS`."""

    suffix: ClassVar[str] = "json"

    kind: str
    documents: tuple[Any, ...]

    def dump(self) -> bytes:
        """What is stored, in a file that ends in `suffix`."""
        return self.model_dump_json().encode()

    @classmethod
    def load(cls, file: IO[bytes]) -> Self:
        return cls.model_validate_json(file.read())


C = TypeVar("C", bound=Content)


class Picture(Frozen):
    """A stored image. `file` is the SHA-256 of its bytes and an extension, `webp` or `svg`."""

    file: str
    width: int
    height: int


class Block(Frozen):
    """A piece of a document's main text. An image's `text` is its caption."""

    kind: Literal["heading", "paragraph", "image"]
    text: str
    picture: Picture | None = None
    credit: str = ""


class Document(Frozen):
    """A saved page. `id` is its path within the corpus; `site` is never empty."""

    id: str
    title: str
    url: str
    site: str
    licence: str
    blocks: tuple[Block, ...]


class Clipping(Frozen):
    """A whole sentence or an image, from block number `block` of a document.

    An image's `text` is what describes it, for search and for screen readers.
    """

    id: str
    document: str
    block: int
    kind: Literal["image", "text"]
    text: str
    picture: Picture | None = None
    caption: str = ""
    credit: str = ""


class Pages(Content):
    """A corpus of saved pages."""

    kind: Literal["pages"] = "pages"
    documents: tuple[Document, ...]
    clippings: tuple[Clipping, ...]


class ShortDocument(Frozen):
    """A comment, idea or title. `label` is its reference category, which no participant sees."""

    id: str
    text: str
    label: str | None = None


class ShortDocuments(Content):
    """A corpus of short texts, no two of them the same."""

    kind: Literal["short_documents"] = "short_documents"
    documents: tuple[ShortDocument, ...]


class Skipped(Frozen):
    """A file or row that could not be used."""

    file: str
    reason: str


def first_reasons(skipped: Sequence[Skipped]) -> str:
    """Lines to end an error with, when too little was left."""
    return "".join(f"\n  {skip.file}: {skip.reason}" for skip in skipped[:10])


@dataclass(frozen=True)
class Imported(Generic[C]):
    """A corpus as read, with the bytes of its pictures by `Picture.file`.

    `notes` are for the researcher: what had to be inferred, such as a file's encoding.
    `counts` are figures that this kind has besides its documents.
    """

    content: C
    files: dict[str, bytes]
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...] = ()
    counts: dict[str, int] = field(default_factory=dict)
