"""Settings for tests that run Django in the test process: SQLite in a throwaway folder."""

import atexit
import os
import shutil
import tempfile

for name in ("DATABASE_URL", "REDIS_URL", "STUDYPLATFORM_URL"):
    os.environ.pop(name, None)
os.environ["STUDYPLATFORM_HOME"] = tempfile.mkdtemp(prefix="studyplatform-test-")
atexit.register(shutil.rmtree, os.environ["STUDYPLATFORM_HOME"], ignore_errors=True)

from studyplatform.settings import *  # noqa: E402, F403
from studyplatform.settings import DATA_FOLDER, DATABASES  # noqa: E402

# A file, not memory, so that the writer's thread locks and commits as it does in use.
DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
