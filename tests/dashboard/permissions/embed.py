from pathlib import Path
from tempfile import TemporaryDirectory

from experiments.hosting.pinning import pin_folder
from tests.dashboard.permissions import Row, Who

# Its address is the hash of its content, which only those who were given the task know.
ROWS = [Row("GET", "/embed/{folder}/index.html", Who.ANONYMOUS)]


def prepare(world):
    with TemporaryDirectory() as name:
        Path(name, "index.html").write_text("<p>A page", encoding="utf-8")
        return {"folder": pin_folder(Path(name), Path(name)).partition(".")[0]}
