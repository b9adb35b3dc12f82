"""A draft as a zipped study folder, which `loadstudy` and the upload both take."""

import shutil
import tempfile
import zipfile
from collections.abc import AsyncIterator
from typing import IO

from django.core.files.storage import default_storage
from django.http import StreamingHttpResponse

from experiments.downloads import chunks, zip_download
from experiments.drafting.checking import DraftFolder

_LACKING = (
    "The server has these corpora as they were published, but not the files they came from.\n"
    "Put the files where the study file names them:\n\n"
)


def write_zip(folder: DraftFolder, target: IO[bytes]) -> None:
    top = folder.draft.study.slug
    kept = {name: origin.source for name, origin in folder.origins.items() if origin.kept}
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f"{top}/{folder.draft.file_name}", folder.source)
        for path, file in sorted(folder.files.items()):
            with (
                default_storage.open(file.name) as source,
                archive.open(f"{top}/{path}", "w") as to,
            ):
                shutil.copyfileobj(source, to)
        if kept and "MISSING.txt" not in folder.files:
            lines = (f"{name}: {entry.path or entry.name}\n" for name, entry in kept.items())
            archive.writestr(f"{top}/MISSING.txt", _LACKING + "".join(lines))


def zip_response(folder: DraftFolder) -> StreamingHttpResponse:
    """It is made whole before it is sent, so a failure offers no partial file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (`_content` closes it)
    write_zip(folder, file)
    size = file.tell()
    return zip_download(f"{folder.draft.study.slug}.zip", size, _content(file, size))


async def _content(file: IO[bytes], size: int) -> AsyncIterator[bytes]:
    with file:
        async for chunk in chunks(file, range(size)):
            yield chunk
