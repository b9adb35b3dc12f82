"""A draft as a zipped study folder, which `loadstudy` and the upload both take."""

import shutil
import tempfile
import zipfile
from collections.abc import AsyncIterator
from typing import IO

from asgiref.sync import sync_to_async
from django.core.files.storage import default_storage
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from experiments.drafting.checking import Folder

_CHUNK = 2**20
_LACKING = (
    "The server has these corpora as they were published, but not the files they came from.\n"
    "Put the files where the study file names them:\n\n"
)


def write_zip(folder: Folder, target: IO[bytes]) -> None:
    top = folder.draft.study.slug
    kept = {name: origin.source for name, origin in folder.origins.items() if origin.kept}
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f"{top}/{folder.draft.file_name}", folder.source)
        for path, file in sorted(folder.files.items()):
            with (
                default_storage.open(file.name) as source,
                archive.open(f"{top}/{path}", "w") as to,
            ):
                shutil.copyfileobj(source, to, _CHUNK)
        if kept and "MISSING.txt" not in folder.files:
            lines = (f"{name}: {entry.path or entry.name}\n" for name, entry in kept.items())
            archive.writestr(f"{top}/MISSING.txt", _LACKING + "".join(lines))


def zip_response(folder: Folder) -> StreamingHttpResponse:
    """It is made whole before it is sent, so a failure offers no partial file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (`_chunks` closes it)
    write_zip(folder, file)
    name = f"{folder.draft.study.slug}.zip"
    headers = {
        "Content-Length": str(file.tell()),
        "Content-Disposition": content_disposition_header(True, name),
    }
    return StreamingHttpResponse(_chunks(file), content_type="application/zip", headers=headers)


async def _chunks(file: IO[bytes]) -> AsyncIterator[bytes]:
    with file:
        file.seek(0)
        while chunk := await sync_to_async(file.read, thread_sensitive=False)(_CHUNK):
            yield chunk
