"""A corpus made ready to show: its clippings by number, related, and as the browser gets them."""

from collections.abc import Callable
from functools import cached_property

from experiments.apparatus.base import PICTURE_URL, Record
from experiments.apparatus.composition.similarity import (
    EmbeddingSimilarity,
    Similarity,
    TermSimilarity,
)
from experiments.corpus.documents import Block, Clipping, Document, Pages
from experiments.corpus.terms import keywords, language_of

_MOST_TERMS = 5


class Material:
    """A clipping's number is its position in the corpus, and in `similarity`."""

    def __init__(self, corpus: Pages, embeddings: bytes = b"") -> None:
        self._embeddings = embeddings
        self.clippings = corpus.clippings
        self.numbers = {clipping.id: number for number, clipping in enumerate(corpus.clippings)}
        self.documents = {document.id: document for document in corpus.documents}

    @cached_property
    def similarity(self) -> Similarity:
        return TermSimilarity([self._wording(clipping) for clipping in self.clippings])

    @cached_property
    def relatedness(self) -> Similarity:
        """What places a clipping. Queries always search by keyword, so the stream is the same."""
        if self._embeddings:
            return EmbeddingSimilarity(self._embeddings, self.similarity)
        return self.similarity

    def embed(self, progress: Callable[[float], None]) -> bytes:
        return EmbeddingSimilarity.pack([self._wording(each) for each in self.clippings], progress)

    @cached_property
    def _language(self) -> str:
        return language_of(clipping.text for clipping in self.clippings)

    def keywords(self, clipping: Clipping) -> dict[str, str]:
        """Its stems, each with a word as written. A word has one stem throughout the corpus."""
        return keywords(self._wording(clipping), self._language)

    def _wording(self, clipping: Clipping) -> str:
        """One sentence or caption shares few words with another, so its page's title helps."""
        return f"{clipping.text}\n{self.documents[clipping.document].title}"

    def describe(self, clipping: Clipping) -> Record:
        """The part of an element that comes from the corpus."""
        document = self.documents[clipping.document]
        words = self.keywords(clipping)
        # Long words tend to name the subject; short ones are mostly glue.
        telling = sorted(words, key=len, reverse=True)[:_MOST_TERMS]
        return {
            "kind": clipping.kind,
            "text": clipping.text,
            "clipping": clipping.id,
            "document": document.id,
            "site": document.site,
            "title": document.title,
            "caption": clipping.caption,
            "credit": clipping.credit,
            "terms": {stem: word for stem, word in words.items() if stem in telling},
        } | ({"src": PICTURE_URL + clipping.picture.file} if clipping.picture else {})


def describe_source(document: Document) -> Record:
    """The cached page that a participant can open."""
    return {
        "title": document.title,
        "url": document.url,
        "site": document.site,
        "licence": document.licence,
        "blocks": [_describe_block(block) for block in document.blocks],
    }


def _describe_block(block: Block) -> Record:
    described: Record = {"kind": block.kind, "text": block.text}
    if picture := block.picture:
        described |= {"src": PICTURE_URL + picture.file, "credit": block.credit}
        described |= {"width": picture.width, "height": picture.height}
    return described
