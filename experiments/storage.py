"""Files that are named by their content."""

import os
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage


def store_file(name: str, content: IO[bytes]) -> None:
    """`name` must follow from the content, since a file that is there is left alone."""
    if default_storage.exists(name):
        if default_storage.size(name) == content.seek(0, os.SEEK_END):
            return
        # A process that was killed left half a file.
        default_storage.delete(name)
    content.seek(0)
    default_storage.save(name, File(content))
