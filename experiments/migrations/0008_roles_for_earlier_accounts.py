from typing import Any

from django.conf import settings
from django.db import migrations

ANALYST = 1


def keep_their_studies(apps: Any, schema_editor: Any) -> None:
    """On a site that has never had roles, every account could read every study."""
    study, membership, entry = (
        apps.get_model("experiments", name) for name in ("Study", "Membership", "AuditEntry")
    )
    if membership.objects.exists() or entry.objects.exists():
        return
    users = apps.get_model(settings.AUTH_USER_MODEL).objects.filter(is_superuser=False)
    membership.objects.bulk_create(
        membership(study=each, user=user, role=ANALYST)
        for each in study.objects.all()
        for user in users
    )


class Migration(migrations.Migration):
    dependencies = [("experiments", "0007_preparations_without_a_corpus")]

    operations = [migrations.RunPython(keep_their_studies, migrations.RunPython.noop)]
