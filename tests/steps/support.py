"""Studies with the steps between tasks, and a participant who takes them in this process."""

import shutil
from pathlib import Path

from django.test import Client

from experiments.design.loading import read_design
from experiments.models import Participant
from experiments.versions import publish
from tests import studies

# A second of a growing bar, as a browser records it: with no duration in its header.
CLIP = Path(__file__).with_name("clip.webm")
CAPTIONS = "WEBVTT\n\n00:00.000 --> 00:05.000\nThe bar grows – slowly.\n"

CHECK = {
    "check": "understood",
    "attempts": 2,
    "hint": "Think of *grass*.",
    "items": {
        "colour": {
            "type": "choice",
            "text": "Which colour?",
            "options": {"secret_right": "Green", "secret_wrong": "Red"},
            "correct": "secret_right",
        }
    },
}
EVERY_TYPE = {
    "questionnaire": "about",
    "intro": "# About <b>you</b>",
    "scale": {"min": -2, "max": 2, "labels": ["Never", "Always"]},
    "items": {
        "often": "How <i>often</i>?",
        "hand": {
            "type": "choice",
            "text": "Hand?",
            "options": ["Left", "Right"],
            "required": False,
        },
        "pets": {
            "type": "choice",
            "text": "Pets?",
            "options": ["Cat", "Dog", "Eel"],
            "multiple": True,
            "max": 2,
        },
        "meals": {"type": "ranking", "text": "Meals?", "options": ["Lunch", "Supper", "Tea"]},
        "hours": {"type": "number", "text": "Sleep?", "min": 0, "max": 24, "unit": "hours"},
        "why": {"type": "text", "text": "Why?", "long": True, "max": 40},
        "aims": {"type": "pairs", "text": "Aims?", "options": ["Fun", "Pay", "Rest"]},
    },
}
ANSWERS = {
    "often": -2,
    "pets": [3, 1],
    "meals": [3, 1, 2],
    "hours": 7.5,
    "why": "=1+1 שלום",
    "aims": [1, 3, 3],
}


def write(folder, *steps, slug="small", **keys):
    path = studies.write(
        folder, studies.study(slug, *steps, **({"corpora": {}, "factors": {}} | keys))
    )
    shutil.copy(CLIP, folder / "clip.webm")
    (folder / "clip.vtt").write_text(CAPTIONS, encoding="utf-16")
    return path


def load(folder, *steps, **keys):
    return publish(read_design(write(folder, *steps, **keys)), {})[0]


class Person:
    def __init__(self, headers=None, **body):
        self.client = Client(headers=headers)
        self.joined = self._post("studies/small/enrol", {"consent": True, **body})
        self.token = self.joined.json().get("token")

    def _post(self, path, body):
        return self.client.post(f"/api/v1/{path}", body, content_type="application/json")

    @property
    def row(self):
        return Participant.objects.get(token=self.token)

    def place(self):
        return self.client.get(f"/api/v1/run/{self.token}").json()

    @property
    def step(self):
        return self.place()["step"]

    def next(self, answers=None, **body):
        body = {"step": body.get("step") or self.step["id"], "answers": answers} | body
        return self._post(f"run/{self.token}/next", body).json()

    def withdraw(self):
        return self._post(f"run/{self.token}/withdraw", {"erase": True}).json()

    def stored(self):
        return dict(self.row.responses.values_list("question", "answer"))
