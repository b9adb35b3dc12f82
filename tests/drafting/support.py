"""A researcher at the API, in this process, and a study small enough to build in a moment."""

import io
import zipfile
from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from experiments.jobs.queue import run_here
from experiments.models import Job, Participant
from experiments.participation import trials
from experiments.versions import apparatus_of

SOURCE = """\
# A comment that must stay.
format: 1
slug: small
title: A small study
seed: 1
participants: 2
consent: We record what you do.
corpora:
  ideas: {path: ideas.csv}
factors:
  display: {assign: within, levels: [mds, random]}
sessions:
  - name: main
    steps:
      - page: The first wording.
      - task: document_map
        name: sort
        for_each: [display]
        settings: {corpus: ideas, display: $display, limit: 5m, documents: 3}
      - preference: display
        questions: {easy: Which was easier?}
analysis:
  - {task: sort, compare: display, primary: [seconds]}
"""
IDEAS = "text\n" + "".join(
    f"More {a} for {b}\n" for a in ("buses", "trees", "lamps") for b in ("parks", "schools")
)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def work():
    """Do what a worker would."""
    while row := Job.objects.filter(state="queued").order_by("pk").first():
        run_here(row)
    assert not Job.objects.exclude(state="done").values_list("error").first()


def finish(desk, token):
    """Go to the end, with every trial running out of time."""
    while (step := desk.step(token))["kind"] != "end":
        body = {"step": step["id"], "answers": {"easy": "first"}}
        if step["kind"] == "task":
            with transaction.atomic():
                trial = Participant.objects.get(token=token).trials.get(pk=step["trial"])
                trials.start(trial, apparatus_of(trial).phases())
                trial.deadline = timezone.now() - timedelta(seconds=1)
                trial.save()
        else:
            desk.call("post", f"/api/v1/run/{token}/next", body)
    return step


class Desk:
    def __init__(self, client):
        self.client, self.slug = client, "small"

    def call(self, method, path="", body=None, status=200):
        url = path if path.startswith("/api") else f"/api/v1/studies/{self.slug}/draft{path}"
        if method == "get":
            response = self.client.get(url, body)
        else:
            response = getattr(self.client, method)(url, body or {}, "application/json")
        assert response.status_code == status, response.content
        return response.json()

    def upload(self, path, name, content, status, **fields):
        url = path if path.startswith("/api") else f"/api/v1/studies/{self.slug}/draft{path}"
        content = content.encode() if isinstance(content, str) else content
        response = self.client.post(url, {"file": SimpleUploadedFile(name, content), **fields})
        assert response.status_code == status, response.content
        return response.json()

    def start(self, source=SOURCE, **files):
        folder = {"study.yaml": source, "ideas.csv": IDEAS} | files
        packed = zipped({f"My study/{name}": content for name, content in folder.items()})
        return self.upload("/api/v1/drafts", "study.zip", packed, 201, slug=self.slug)

    def edit(self, old, new):
        draft = self.call("get")
        assert old in draft["source"]
        return self.call("put", "", draft | {"source": draft["source"].replace(old, new)})

    def errors(self, source=None):
        found = self.call("post", "/check", {"source": source})["errors"]
        return [(error["line"], error["message"]) for error in found]

    def built(self, path, body=None, status=200):
        url = f"/api/v1/studies/{self.slug}/draft{path}"
        response = self.client.post(url, body or {}, "application/json")
        if response.status_code != 202:
            assert response.status_code == status, response.content
            return response.json()
        work()
        errand = self.call("get", f"/errands/{response.json()['id']}")
        assert errand["state"] == "done", errand
        return self.call("post", path, body, status)

    def publish(self):
        return self.built("/publish", self.built("/changes"))

    def preview(self, **place):
        return self.built("/previews", place, 201)["url"].removeprefix("/run/")

    def corpus(self, name):
        work()
        return next(c for c in self.call("get", "/material")["corpora"] if c["name"] == name)

    def enrol(self, status=200, **body):
        url = f"/api/v1/studies/{self.slug}/enrol"
        return self.call("post", url, {"consent": True, **body}, status)

    def step(self, token):
        return self.call("get", f"/api/v1/run/{token}")["step"]
