"""Small study files on the bundled synthetic pages."""

import csv
import json

from tests.support.requirements import CHECKOUT

PAGES = CHECKOUT / "experiments" / "examples" / "ideation" / "pages" / "index.csv"
PAGE = {"page": "# Welcome\nRead <b>this</b> first."}
PREFERENCE = {"preference": "space", "questions": {"easy": "Which was easier?", "fun": "More fun?"}}


def task(collect="10m", compose="5m", **keys):
    settings = {"corpus": "pages", "space": "$space", "prompt": "$question.prompt"}
    settings |= {"queries": ["shade and trees", "water"], "collect": collect, "compose": compose}
    step = {"task": "composition", "name": "compose", "for_each": ["space", "question"]}
    return step | {"settings": settings} | keys


def study(slug, *steps, **keys):
    questions = {"a": {"prompt": "Why <i>shade</i>?"}, "b": {"prompt": "Why water?"}}
    return {
        "format": 1,
        "slug": slug,
        "title": "A <small> study",
        "seed": 1,
        "participants": 400,
        "consent": "We record what you do.",
        "corpora": {"pages": {"path": str(PAGES)}},
        "factors": {
            "space": {"assign": "within", "levels": ["separated", "integrated"]},
            "question": {"assign": "paired", "levels": questions},
        },
        "sessions": [{"name": "main", "steps": list(steps or (PAGE, task(), PREFERENCE))}],
    } | keys


def write(folder, definition):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{definition['slug']}.json"
    path.write_text(json.dumps(definition, indent=1))
    return path


def read_table(folder, name):
    with (folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
