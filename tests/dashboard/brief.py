"""A study of one page and one check, and people who take it over the protocol."""

import json
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from django.test import Client

from experiments.design.loading import read_design
from experiments.versions import publish

COLOUR = {"type": "choice", "text": "Choose the sky's.", "options": ["blue", "red"]}
CHECK = {"check": "attention", "items": {"colour": COLOUR | {"correct": "blue"}}}


def definition(slug="brief"):
    return {
        "format": 1,
        "slug": slug,
        "title": "A <brief> synthetic study",
        "seed": 1,
        "participants": 100,
        "consent": "Synthetic.",
        "completion_code": "DONE1",
        "screen_out_code": "OUT1",
        "no_consent_code": "NO1",
        "sessions": [{"name": "main", "steps": [CHECK]}],
    }


def load(slug="brief"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.json")
        path.write_text(json.dumps(definition(slug)))
        return publish(read_design(path), {})[0].study


def post(path, **body):
    return Client().post(f"/api/v1/{path}", body, content_type="application/json").json()


def arrive(link="", slug="brief", **body):
    """Agree on the consent page at this link, and return the answer."""
    return post(f"studies/{slug}/enrol", consent=True, query=urlsplit(link).query, **body)


def place(token):
    return Client().get(f"/api/v1/run/{token}").json()


def finish(token, answer="blue"):
    """Return the last step. Any other answer screens them out."""
    step, chosen = place(token)["step"]["id"], COLOUR["options"].index(answer) + 1
    return post(f"run/{token}/next", step=step, answers={"colour": chosen})["step"]
