from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from experiments.corpora import picture_path
from tests.dashboard.permissions import Row, Who

PICTURE = f"{0:064}.svg"
RUN = "/api/v1/run/{token}"

ROWS = [
    Row("GET", "/healthz", Who.ANONYMOUS),
    Row("GET", "/s/{slug}/", Who.ANONYMOUS),
    Row("GET", "/join/", Who.ANONYMOUS),
    Row("GET", f"/pictures/{PICTURE}", Who.ANONYMOUS),
    Row("POST", "/api/v1/studies/{slug}/enrol", Who.ANONYMOUS, json={"consent": True}),
    Row("GET", "/run/{token}", Who.PARTICIPANT),
    Row("GET", RUN, Who.PARTICIPANT),
    Row("POST", f"{RUN}/next", Who.PARTICIPANT, json={"step": "end"}),
    Row("POST", f"{RUN}/phase", Who.PARTICIPANT, json={"step": "end", "phase": "collect"}),
    Row("POST", f"{RUN}/message", Who.PARTICIPANT, json={"type": "ping"}),
    Row("POST", f"{RUN}/withdraw", Who.PARTICIPANT, json={"erase": True}),
    Row("SOCKET", "/ws/v1/run/{token}", Who.PARTICIPANT),
]


def prepare(world):
    if not default_storage.exists(picture_path(PICTURE)):
        blank = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
        default_storage.save(picture_path(PICTURE), ContentFile(blank))
    return {}
