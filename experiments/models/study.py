from functools import cached_property
from typing import Any

from django.db import models

from experiments.design.schema import StudyFile


class Study(models.Model):
    """A study's address. New participants join its `current` version."""

    slug = models.SlugField(max_length=64, unique=True)
    current = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.slug


class Version(models.Model):
    """A published study file with its corpora, under one content hash. It never changes.

    The sequences, and each task's settings with their defaults filled in, are stored too, so that
    a later release with other defaults runs this version as it was published.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    hash = models.CharField(max_length=64)
    source = models.TextField()
    # JSON as text: PostgreSQL's jsonb would reorder the factors, levels and questions.
    definition = models.TextField()
    sequences = models.JSONField()
    settings = models.JSONField()
    corpora = models.JSONField()
    # For each sequence, the hash of the `Preparation` of each step that has one.
    preparations = models.JSONField()
    warnings = models.JSONField(default=list)
    published_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="one_version_per_number"),
            models.UniqueConstraint(fields=["study", "hash"], name="one_version_per_hash"),
        ]

    def __str__(self) -> str:
        return f"{self.study} version {self.number}"

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise ValueError("A published version never changes; publish a new one.")
        super().save(**options)

    @cached_property
    def design(self) -> StudyFile:
        return StudyFile.model_validate_json(self.definition)
