"""What each measure is called, and what it means. `kinds` computes them."""

from typing import NamedTuple

from experiments.design.measures import declared_measures, measure_names
from experiments.design.schema import StudyFile, TaskStep
from experiments.products import INSIGHT_TYPES, INSIGHT_VIEWS

Values = dict[str, float | None]


class Measure(NamedTuple):
    title: str
    meaning: str
    whole: bool = False
    # Why a trial may have no value.
    missing: str = "no value"
    unit: str = ""


_NOT_OFFERED = "no such view in their condition"

MEASURES = {
    "fluency": Measure("Fluency", "Clippings collected", whole=True),
    "image_fluency": Measure("Image fluency", "Image clippings collected", whole=True),
    "text_fluency": Measure("Text fluency", "Text clippings collected", whole=True),
    "document_variety": Measure("Document variety", "Documents collected from", whole=True),
    "site_variety": Measure("Site variety", "Sites collected from", whole=True),
    "image_novelty": Measure(
        "Image novelty",
        "Mean rarity of the collected images",
        missing="no image collected",
    ),
    "document_novelty": Measure(
        "Document novelty",
        "Mean rarity of the documents collected from",
        missing="nothing collected",
    ),
    "site_novelty": Measure(
        "Site novelty",
        "Mean rarity of the sites collected from",
        missing="nothing collected",
    ),
    "annotations": Measure("Annotations", "Annotations written", whole=True),
    "categories": Measure("Categories", "Categories that hold a document", whole=True),
    "assigned": Measure("Documents assigned", "Documents put in a category", whole=True),
    "hull_perimeter": Measure(
        "Hull perimeter",
        "Mean perimeter of the categories' convex hulls as shown, in map units",
        missing="an unfinished map",
    ),
    "mds_hull_perimeter": Measure(
        "MDS hull perimeter",
        "Mean perimeter of the same categories on the MDS positions, in map units",
        missing="an unfinished map",
    ),
    "adjusted_rand": Measure(
        "Adjusted Rand index",
        "Agreement with the reference labels: 1 is perfect, and 0 is chance",
        missing="no finished map with labels",
    ),
    "saved": Measure("Resources saved", "Resources in the tray at the end", whole=True),
    "person_variety": Measure("Person variety", "People of the saved resources", whole=True),
    "concept_variety": Measure("Concept variety", "Concepts of the saved resources", whole=True),
    "resource_novelty": Measure(
        "Resource novelty", "Mean rarity of the saved resources", missing="nothing saved"
    ),
    "concept_novelty": Measure(
        "Concept novelty",
        "Mean rarity of the saved resources' concepts",
        missing="nothing saved that has a concept",
    ),
    "pivots": Measure("Pivots", "Moves to a new anchor, query or filter", whole=True),
    **{
        f"{type}_share": Measure(
            f"{type.title()} share",
            f"Share of the pivots that went to a {type}",
            missing="no pivot",
        )
        for type in ("person", "concept", "resource", "query")
    },
    "comparisons": Measure("Comparisons", "Pivots that left several anchors in force", whole=True),
    "resources_seen": Measure("Resources seen", "Distinct resources shown", whole=True),
    "details_opened": Measure("Details opened", "Distinct resources opened", whole=True),
    "backs": Measure("Uses of Back", "Returns to the view before", whole=True),
    "f1": Measure("F1 score", "Harmonic mean of precision and recall", missing="an empty target"),
    "precision": Measure(
        "Precision", "Share of the submitted set that is in the target", missing="an empty answer"
    ),
    "recall": Measure(
        "Recall", "Share of the target that was submitted", missing="an empty target"
    ),
    "submitted": Measure("Resources submitted", "Size of the submitted set", whole=True),
    "query_edits": Measure("Query edits", "Changes to the query or the selection", whole=True),
    "insights": Measure("Insights", "Insights saved, without hypotheses", whole=True),
    **{
        f"{type}_insights": Measure(f"{type.title()} insights", meaning, whole=True)
        for type, meaning in [
            *((type, f"Insights from the {type} template") for type in INSIGHT_TYPES),
            ("custom", "Insights from the study's own templates"),
        ]
    },
    "dimensions_covered": Measure(
        "Dimensions covered", "Distinct dimensions in the saved insights", whole=True
    ),
    "insight_novelty": Measure(
        "Insight novelty", "Mean rarity of the distinct findings", missing="no insight saved"
    ),
    "pool_novelty": Measure(
        "Novelty against the pool",
        "Mean of 1 less each insight's greatest overlap with one that others had put in the pool",
        missing="no insight saved, or none by others in the pool",
    ),
    "hypotheses": Measure("Hypotheses", "Hypotheses saved", whole=True),
    "insights_cited": Measure(
        "Insights cited", "Distinct insights by others that the hypotheses rest on", whole=True
    ),
    "groups_made": Measure("Groups made", "Groups of insights made or kept", True, _NOT_OFFERED),
    "groups_compared": Measure(
        "Groups compared", "Distinct pairs of groups set side by side", True, _NOT_OFFERED
    ),
    **{
        f"{view}_seconds": Measure(
            f"Time in the {view} view", f"Seconds with the {view} view open", missing=_NOT_OFFERED
        )
        for view in INSIGHT_VIEWS
    },
    "seconds": Measure(
        "Time", "Seconds from the start of the trial to its finish", missing="a skipped trial"
    ),
}


def reported_measures(design: StudyFile, task: str) -> dict[str, Measure]:
    """Those that the study file declares or takes from other packages.

    They may have the name of one in the catalogue.
    """
    step = design.tasks().get(task)
    declared = declared_measures(step, design.factors) if step else {}
    extra = step.pinned.extra if step and step.pinned else {}
    return {
        name: Measure(
            it.title or name[0].upper() + name[1:].replace("_", " "),
            (it.meaning or "Reported by the task") + f" ({it.unit})" * bool(it.unit),
            it.whole,
            "no value" if name in extra else "no usable value reported",
            it.unit or "",
        )
        for name, it in (declared | extra).items()
    }


def described_measures(design: StudyFile, task: TaskStep) -> dict[str, Measure]:
    reported = reported_measures(design, task.name)
    names = measure_names(task, design.factors)
    return {name: reported.get(name) or MEASURES[name] for name in names}
