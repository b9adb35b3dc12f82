"""A map as its researcher sees it before anyone is recruited."""

from collections.abc import Iterator, Sequence

from experiments.apparatus.document_map.mapping import Map
from experiments.apparatus.document_map.settings import MapSettings
from experiments.apparatus.preview import Plot, Point, Preview
from experiments.corpus.documents import ShortDocument

_METHODS = {"lbfgs": "L-BFGS", "cg": "conjugate gradient"}


def preview_map(map: Map, documents: Sequence[ShortDocument], settings: MapSettings) -> Preview:
    placed = list(zip(documents, map.positions, strict=True))
    labelled = any(document.label for document in documents)
    return Preview(
        figures={
            "documents": str(len(documents)),
            "stress-1": f"{map.stress:.3f}",
            "at the classical start": f"{map.start_stress:.3f}",
            "median distance, of the greatest": f"{map.spread:.2f}",
            "dots nudged apart": str(map.nudged),
        },
        remarks=list(_remarks(map, settings)),
        plots=[
            Plot(
                "Map",
                "The MDS display. A random display shuffles the documents among these same dots. "
                "Point at a dot to read it."
                + " Marks show the reference labels, which participants never see."
                * labelled,
                [Point(x, y, document.text, document.label) for document, (x, y) in placed],
                side=map.side,
            ),
            Plot(
                "Shepard plot",
                "A dot is a pair of documents, and the line is the monotone fit. The nearer the "
                "dots lie to it, the lower the stress."
                + " Pairs that share no word stand at 1."
                * (settings.similarity == "keywords"),
                [Point(unlike, distance) for unlike, distance, _ in map.shepard],
                line=[(unlike, fitted) for unlike, _, fitted in map.shepard],
                axes=("Dissimilarity", "Distance on the map"),
            ),
        ],
        columns=["Document", "Text", *["Label"] * labelled],
        rows=[[it.id, it.text, *[it.label or ""] * labelled] for it in documents],
    )


def _remarks(map: Map, settings: MapSettings) -> Iterator[str]:
    yield (
        f"Similarity by {settings.similarity}, {settings.ties} ties, {_METHODS[settings.method]}. "
        "Stress is that of the scaling, before dots are nudged apart."
    )
    if map.stress > 0.2:
        yield (
            "A stress above 0.2 is usual for short texts, which have far more than two "
            "dimensions: near dots tend to be related, and long distances say little."
        )
    if map.evened:
        yield "The best fit piled most dots up, so the map was evened out at some cost in stress."
