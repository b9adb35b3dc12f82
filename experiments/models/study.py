import re
from functools import cached_property
from typing import Any

from django.db import models

from experiments.design.outside import outside_notices
from experiments.design.schema import StudyFile

UNPUBLISHED = 0
"""The number of every version that was built from a draft, for previews and rehearsals."""


class Study(models.Model):
    """A study's address. New participants join its `current` version."""

    class State(models.TextChoices):
        """Whether real people may enrol. Those who have enrolled can always finish."""

        OPEN = "open"
        PAUSED = "paused"
        CLOSED = "closed"

    slug = models.SlugField(max_length=64, unique=True)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    current = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return self.slug

    @property
    def title(self) -> str:
        """That of the current version, else of the draft, whose text may not parse."""
        if self.current:
            return self.current.design.title
        source = self.draft.source if hasattr(self, "draft") else ""
        found = re.search(r"""^\s{0,2}"?title"?: +["']?(.{1,200}?)["']?,?( +#.*)?$""", source, re.M)
        return found[1] if found else self.slug


class _Published(models.Manager["Version"]):
    def get_queryset(self) -> models.QuerySet["Version"]:
        return super().get_queryset().exclude(number=UNPUBLISHED)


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
    # The stored name of each video, caption file and folder, by its path in the study file.
    files = models.JSONField(default=dict)
    warnings = models.JSONField(default=list)
    published_at = models.DateTimeField(auto_now_add=True)

    objects = models.Manager()
    published = _Published()

    class Meta:
        # So `study.versions` holds only the published ones.
        default_manager_name = "published"
        constraints = [
            models.UniqueConstraint(
                fields=["study", field],
                condition=~models.Q(number=UNPUBLISHED),
                name=f"one_version_per_{field}",
            )
            for field in ("number", "hash")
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

    def in_order(self, levels: dict[str, str]) -> dict[str, str]:
        """Stored levels, by their factors' order in the study file, which jsonb does not keep."""
        return {name: levels[name] for name in self.design.factors if name in levels} | levels

    @property
    def notices(self) -> list[str]:
        """Of the packages that it was published with, those that are gone or have changed."""
        return outside_notices(self.design)
