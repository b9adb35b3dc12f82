from django.conf import settings
from django.db import models

from experiments.models.study import Study


class Role(models.IntegerChoices):
    """Each role may do all that a lower one may."""

    ANALYST = 1
    RESEARCHER = 2
    OWNER = 3


class Membership(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.PositiveSmallIntegerField(choices=Role)
    since = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="one_role_per_study")]

    def __str__(self) -> str:
        return f"{self.user} in {self.study}"


class Invitation(models.Model):
    """A link that admits one person. Only its hash is kept, and using it deletes the row."""

    # Both are null for an invitation to an account alone.
    study = models.ForeignKey(Study, models.CASCADE, null=True, related_name="invitations")
    role = models.PositiveSmallIntegerField(choices=Role, null=True)
    hash = models.CharField(max_length=64, unique=True)
    note = models.CharField(max_length=100, blank=True)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"invitation {self.pk}"


class ApiToken(models.Model):
    """It acts as its user. Only its hash is kept, and its `start`, to tell it from others by."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    hash = models.CharField(max_length=64, unique=True)
    start = models.CharField(max_length=12)
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)
    used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name


class AuditEntry(models.Model):
    """Who did what. Entries without a study concern an account."""

    study = models.ForeignKey(Study, models.CASCADE, null=True, related_name="audit_entries")
    # A name, not a key, so that the entry outlives the account. Empty for the site itself.
    actor = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=100)
    detail = models.TextField(blank=True)
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"{self.actor} {self.action}"
