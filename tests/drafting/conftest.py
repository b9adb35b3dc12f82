import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.drafting.support import Desk


@pytest.fixture
def desk(db, settings, tmp_path):
    """An ordinary account, on a site with file storage of its own."""
    settings.MEDIA_ROOT = tmp_path / "storage"
    client = Client()
    client.force_login(User.objects.create_user("first-editor"))
    return Desk(client)
