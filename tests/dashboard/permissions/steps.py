from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from tests.dashboard.permissions import Row, Who

# Its name is the hash of its content, which only those who were shown the step know.
ROWS = [Row("GET", "/media/{video}", Who.ANONYMOUS)]


def prepare(world):
    name = f"{0:064}.webm"
    default_storage.save(f"media/{name}", ContentFile(b"video"))
    return {"video": name}
