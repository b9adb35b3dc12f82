"""The one table of what the report draws of each trial, by its kind of product."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from analysis.report.hulls import hulls_svg
from analysis.report.participants import Album, Picture
from analysis.report.strolls import stroll_svg
from analysis.sample import Sample
from experiments.design.apparatuses import product_model
from experiments.products import BaseProduct, Categorisation, Trail


class DrawingKind(NamedTuple):
    """`name` names the SVG file. The others from `anchor` on are for its section of the report."""

    name: str
    svg: Callable[..., str]
    anchor: str
    link: str
    title: str
    explanation: str


DRAWINGS: Mapping[type[BaseProduct], DrawingKind] = {
    Categorisation: DrawingKind(
        "hulls",
        hulls_svg,
        "maps",
        "Maps",
        "Maps and hulls",
        "Each person's categories with their convex hulls. Beside a random display stand the same "
        "categories on the MDS positions.",
    ),
    Trail: DrawingKind(
        "stroll",
        stroll_svg,
        "strolls",
        "Strolls",
        "Strolls",
        "Each person's anchors in order, with a lane for each type. A solid line is a pivot, a "
        "dashed line to a hollow stop is Back or Forward, and a gap is an entered address. A "
        "pale mark is another anchor in force.",
    ),
}


def sections(sample: Sample, gallery: list[Album]) -> list[tuple[DrawingKind, list[Album]]]:
    """For each drawing, the gallery cut down to the measured trials that have it."""
    kinds = {
        (version.pk, name): product_model(task, version.design.factors)
        for version in sample.versions
        for name, task in version.design.tasks().items()
    }

    def having(kind: type[BaseProduct], person: Album) -> list[Picture]:
        return [
            picture
            for picture in person.pictures
            if kinds[person.participant.version_id, picture.trial.task] is kind
            and sample.has_product(picture.trial)
        ]

    found = (
        (drawing, [Album(it.participant, own) for it in gallery if (own := having(kind, it))])
        for kind, drawing in DRAWINGS.items()
    )
    return [(drawing, people) for drawing, people in found if people]
