"""A small synthetic study whose participants do exactly what a test says."""

import json
import tempfile
from pathlib import Path

from django.utils import timezone

from experiments.corpora import store_corpus
from experiments.corpus.documents import Block, Clipping, Document, Imported, Pages, Picture
from experiments.design.loading import read_design
from experiments.jobs.queue import run_here
from experiments.models import Cohort, Event, Job, Participant, Stream
from experiments.participation import trials
from experiments.participation.enrolment import enrol
from experiments.participation.preferences import compared_trials
from experiments.participation.progress import advance, locked, steps_of
from experiments.versions import apparatus_of, publish
from tests.studies import read_table

SITES = {"a1": "a.example", "a2": "a.example", "b1": "b.example", "c1": "c.example"}

# Each person's clippings, named by document and kind, and their answer. `WORKED` scores them.
PEOPLE = [
    {
        "integrated": ["a1-image", "a1-text", "b1-text", "note:=1+1"],
        "separated": ["a1-text", "a2-text"],
        "prefers": "integrated",
    },
    {
        "integrated": ["a1-image", "b1-image", "a2-text", "c1-text"],
        "separated": ["a1-text", "note:one", "note:<b>two</b>"],
        "prefers": "integrated",
    },
    {"integrated": ["a1-text", "a1-image"], "separated": ["b1-image"], "prefers": "same"},
]

# Of the six compositions, the image a1 is in 3 and b1 in 2. The document a1 is in 5, a2 in 2,
# b1 in 3 and c1 in 1. The site a is in 5, b in 3 and c in 1.
COUNTS = ("fluency", "image_fluency", "text_fluency", "document_variety", "site_variety")
NOVELTIES = ("image_novelty", "document_novelty", "site_novelty")
MEASURED = (*COUNTS, *NOVELTIES, "annotations")
WORKED = {
    ("P001", "integrated"): (3, 1, 2, 2, 2, 1 / 3, 4 / 15, 4 / 15, 1),
    ("P001", "separated"): (2, 0, 2, 2, 1, None, 7 / 20, 1 / 5, 0),
    ("P002", "integrated"): (4, 2, 2, 4, 3, 5 / 12, 61 / 120, 23 / 45, 0),
    ("P002", "separated"): (1, 0, 1, 1, 1, None, 1 / 5, 1 / 5, 2),
    ("P003", "integrated"): (2, 1, 1, 1, 1, 1 / 3, 1 / 5, 1 / 5, 0),
    ("P003", "separated"): (1, 1, 0, 1, 1, 1 / 2, 1 / 3, 1 / 3, 0),
}


def _corpus(title):
    documents, clippings, files = [], [], {}
    for number, (name, site) in enumerate(SITES.items()):
        text, picture = f"Rivers pass {name}.", Picture(file=f"{number:064}.svg", width=9, height=9)
        blocks = (Block(kind="paragraph", text=text), Block(kind="image", text="", picture=picture))
        documents.append(
            Document(id=name, title=title + name, url="", site=site, licence="", blocks=blocks)
        )
        files[picture.file] = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
        shared = {"document": name, "text": text}
        clippings += [
            Clipping(id=f"{name}-text", block=0, kind="text", **shared),
            Clipping(id=f"{name}-image", block=1, kind="image", picture=picture, **shared),
        ]
    return store_corpus(Imported(Pages(documents=documents, clippings=clippings), files, ()))


def load(assign="within", levels=("separated", "integrated"), pages="Page ", **changes):
    """Publish the study `small`: a practice trial, the task `compose`, and a preference.

    The documents' titles start with `pages`.
    """
    settings = {"corpus": "pages", "prompt": "Why?", "queries": ["rivers"], "pace": "5m"}
    within = assign == "within"
    steps = [
        {"task": "composition", "name": "warm-up", "practice": True, "settings": settings},
        {
            "task": "composition",
            "name": "compose",
            "for_each": ["space"] if within else [],
            "settings": {**settings, "space": "$space"} if len(levels) == 2 else settings,
        },
        *([{"preference": "space", "questions": {"fun": "More <i>fun</i>?"}}] if within else []),
    ]
    primary = ["fluency", "document_variety", "image_novelty"]
    study = {
        "format": 1,
        "slug": "small",
        "title": "A <small> study",
        "seed": 1,
        "participants": 4,
        "consent": "Synthetic.",
        "corpora": {"pages": {"name": "pages"}},
        "factors": {"space": {"assign": assign, "levels": levels}},
        "sessions": [{"name": "main", "steps": steps}],
        "analysis": [{"task": "compose", "compare": "space", "primary": primary}],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.json")
        path.write_text(json.dumps(study | changes))
        return publish(read_design(path), {"pages": _corpus(pages)})[0].study


def log(trial, type, data=None, patch=None, t=0):
    seq = trial.events.count() + 1
    Event.objects.create(
        trial=trial,
        stream=1,
        seq=seq,
        t=t,
        type=type,
        data=json.dumps(data or {}),
        patch=json.dumps(patch) if patch else "",
        folded=True,
        altered=False,
        received_at=timezone.now(),
    )
    trial.streams.update(seq=seq)
    return trials.LastEvent(1, seq)


def collect(trial, item):
    """Put a clipping, or with `note:` before it an annotation, in the participant's space."""
    number, cool = trial.events.count(), apparatus_of(trial).config(0)["cool"]
    box = {"x": cool["x"] + 20, "y": cool["y"] + 40 + 60 * number, "width": 160, "height": 50}
    record = {"kind": item.partition("-")[2], "clipping": item, "collected": True}
    if record["kind"] == "image":
        record["src"] = f"/pictures/{0:064}.svg"
    if item.startswith("note:"):
        record = {"kind": "annotation", "text": item.removeprefix("note:")}
    log(trial, "drag_end", patch={"elements": {f"e{number}": record | box}})


def begin(participant):
    trial = participant.trials.get(closed_at=None)
    trials.start(trial, apparatus_of(trial).phases())
    trial.stream = 1
    trial.save()
    Stream.objects.create(trial=trial, number=1, opened_at=timezone.now())
    return trial


def take_part(study, person, cohort=Cohort.REAL, steps=None):
    """Go through the study, or only its first `steps`, in the way of one of `PEOPLE`."""
    joined = enrol(study, cohort)
    for step in steps_of(joined)[:-1][:steps]:
        with locked(joined.pk) as participant:
            if step.kind == "task":
                trial = begin(participant)
                for item in ["c1-text"] if trial.practice else person[trial.levels["space"]]:
                    collect(trial, item)
                advance(participant, step.id, last=log(trial, "finish", t=90_500))
            else:
                seen = compared_trials(participant, "space")
                choices = {trial.levels["space"]: choice for choice, trial in seen.items()}
                advance(participant, step.id, {"fun": choices.get(person["prefers"], "same")})
    return Participant.objects.get(pk=joined.pk)


def populate(cohort=Cohort.REAL):
    study = load()
    for person in PEOPLE:
        take_part(study, person, cohort)
    return study


def arrive_late(trial, item):
    collect(trial, item)
    trials.count_late_events(trial)


def run_jobs():
    """Do what a worker does, without its waits."""
    while row := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
        run_here(row)


def measured(folder):
    """An export's measures, in the shape of `WORKED`."""
    return {
        (row["participant"], row["space"]): tuple(
            float(row[name]) if row[name] else None for name in MEASURED
        )
        for row in read_table(folder, "trials")
    }
