import secrets

from django.conf import settings
from django.db import models

from experiments.models.corpus import Corpus
from experiments.models.job import Job
from experiments.models.study import Study, Version


def new_shelf() -> str:
    return secrets.token_hex(12)


class Draft(models.Model):
    """A study's folder as it is being edited. Participants never meet it."""

    study = models.OneToOneField(Study, models.CASCADE, related_name="draft")
    # The study file, which may have errors. `revision` rises with each change to it or to `files`.
    file_name = models.CharField(max_length=200, default="study.yaml")
    source = models.TextField()
    revision = models.PositiveIntegerField(default=1)
    # Every other file: {path: [SHA-256, bytes, its name in file storage, under `shelf`]}.
    files = models.JSONField(default=dict)
    shelf = models.CharField(max_length=32, default=new_shelf)

    # The version that it was last made from or published as.
    base = models.ForeignKey(Version, models.SET_NULL, null=True, related_name="+")
    # The unpublished version that the latest rehearsal took.
    rehearsed = models.ForeignKey(Version, models.SET_NULL, null=True, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)
    saved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"draft of {self.study}"


class Errand(models.Model):
    """What a job was asked to do for a draft, and what came of it. Equal orders share one."""

    class Kind(models.TextChoices):
        IMPORT = "import"
        BUILD = "build"
        REHEARSAL = "rehearsal"

    draft = models.ForeignKey(Draft, models.CASCADE, related_name="errands")
    kind = models.CharField(max_length=12, choices=Kind)
    key = models.CharField(max_length=64)
    # JSON as text, which keeps its order.
    order = models.TextField()
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)

    done = models.BooleanField(default=False)
    # Why nothing came of it, for the researcher.
    refusal = models.TextField(blank=True)
    findings = models.JSONField(default=dict)
    corpus = models.ForeignKey(Corpus, models.PROTECT, null=True, related_name="+")
    version = models.ForeignKey(Version, models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["draft", "key"], name="one_errand_per_key")]

    def __str__(self) -> str:
        return f"{self.kind} {self.key[:12]}"
