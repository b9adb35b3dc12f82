from experiments.apparatus.pivot_paths.apparatus import PivotPathsApparatus
from experiments.apparatus.pivot_paths.settings import PivotSettings
from experiments.corpus.faceted.content import Faceted
from tests.faceted.support import corpus_of


def build(corpus, **settings):
    """`corpus` is a faceted corpus, or its records."""
    if not isinstance(corpus, Faceted):
        corpus = corpus_of(*corpus)
    return PivotPathsApparatus(PivotSettings(corpus="c", prompt="Why?", **settings), corpus, 1)


def scene(apparatus, *anchors, order="recent", **more):
    """An anchor is a resource's row, or a facet's type and a name."""

    def named(anchor):
        if isinstance(anchor, int):
            return {"type": "resource", "id": anchor}
        return {"type": anchor[0], "id": apparatus.index.facet(anchor[0]).find(anchor[1])}

    return apparatus.calls()["scene"]({"anchors": [*map(named, anchors)], "order": order} | more)
