"""Synthetic comments on three subjects, a study that sorts them, and people who take it."""

import csv
import json
from itertools import combinations

from experiments.apparatus.base import PlannedTrial
from experiments.apparatus.document_map.apparatus import DocumentMapApparatus
from experiments.apparatus.document_map.settings import MapSettings
from experiments.corpus.documents import ShortDocument, ShortDocuments
from experiments.participation.describing import describe
from experiments.participation.enrolment import enrol
from experiments.participation.progress import advance, locked, steps_of
from tests.analysis.support import begin, log

SUBJECTS = {
    "ref-travel": ["buses", "trains", "tickets", "stations", "bicycles", "timetables"],
    "ref-green": ["trees", "lawns", "ponds", "flowers", "benches", "hedges"],
    "ref-school": ["teachers", "pupils", "lessons", "books", "classrooms", "meals"],
}
LABELS = {
    f"More {a}, {b} and {c}": label
    for label, words in SUBJECTS.items()
    for a, b, c in combinations(words, 3)
}
CORPUS = ShortDocuments(
    documents=[
        ShortDocument(id=str(number), text=text, label=label)
        for number, (text, label) in enumerate(LABELS.items(), 1)
    ]
)


def build(corpus=CORPUS, seed=1, **settings):
    settings = MapSettings(corpus="ideas", **{"documents": 20} | settings)
    trial = PlannedTrial(1, "main.1.1", "sort", (), settings, corpus)
    (recipe,) = DocumentMapApparatus.recipes([trial], seed)
    prepared = DocumentMapApparatus.prepare(recipe, corpus, lambda share: None)
    return DocumentMapApparatus(settings, corpus, seed, prepared)


def write_study(folder, assign="within", settings=None, for_each=("display",), **changes):
    with (folder / "ideas.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("idea", "subject"), *LABELS.items()])
    task = {"task": "document_map", "name": "sort", "for_each": for_each}
    task["settings"] = {"corpus": "ideas", "documents": 12, "display": "$display", "limit": "10m"}
    task["settings"] |= settings or {}
    study = {
        "format": 1,
        "slug": "small",
        "title": "Sorting",
        "seed": 1,
        "participants": 4,
        "consent": "Synthetic.",
        "corpora": {"ideas": {"path": "ideas.csv", "text": "idea", "label": "subject"}},
        "factors": {"display": {"assign": assign, "levels": ["mds", "random"]}},
        "sessions": [{"name": "main", "steps": [task]}],
        "analysis": [{"task": "sort", "compare": "display", "primary": ["hull_perimeter"]}],
    }
    (folder / "study.json").write_text(json.dumps(study | changes, indent=1))
    return folder / "study.json"


def by_label(dots, name=str):
    """The state of someone who finds the reference categories."""
    ids = {label: f"k{order}" for order, label in enumerate(SUBJECTS, 1)}
    return {
        "categories": {id: {"name": name(id), "color": "#0072b2"} for id in ids.values()},
        "assigned": {dot["id"]: ids[LABELS[dot["text"]]] for dot in dots},
    }


def take_part(study, seconds=lambda display: 60, sort=by_label):
    """Sort every map, and return what the browser was told of each, by display."""
    joined, told = enrol(study, "simulated"), {}
    for step in steps_of(joined)[:-1]:
        with locked(joined.pk) as participant:
            trial, display = begin(participant), step.levels["display"]
            told[display] = describe(participant)["step"]
            log(trial, "assign", patch=sort(told[display]["config"]["dots"]))
            advance(participant, step.id, last=log(trial, "finish", t=1000 * seconds(display)))
    return told
