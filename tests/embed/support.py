"""Small studies of embedded pages."""

import shutil
import subprocess

from tests.support.requirements import CHECKOUT, Missing

EXAMPLE = CHECKOUT / "experiments" / "examples" / "pointing" / "study.yaml"


def task(name="try", **settings):
    plain = {"folder": "site", "prompt": "Try this."}
    return {"task": "embed", "name": name, "settings": plain | settings}


def study(slug, *steps, **keys):
    return {
        "format": 1,
        "slug": slug,
        "title": "A study of a page",
        "seed": 1,
        "participants": 40,
        "consent": "We record what you do.",
        "sessions": [{"name": "main", "steps": list(steps)}],
    } | keys


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def npm_package(name):
    """The folder of one of package.json's packages, which are installed if they are not there."""
    folder = CHECKOUT / "node_modules" / name
    if not folder.is_dir():
        if not (npm := shutil.which("npm")):
            raise Missing(f"No npm on PATH to install {name}. Install Node.js 20 or newer.")
        words = [npm, "ci", "--ignore-scripts"]
        done = subprocess.run(words, cwd=CHECKOUT, capture_output=True, text=True)
        if done.returncode:
            raise Missing(f"`npm ci` could not install {name}: {done.stderr.strip()[-300:]}")
    return folder


def delay_finish(inside):
    """Chromium may never acknowledge driven input that takes the frame away, so let it wait."""
    inside.locator("body").evaluate("""() => {
        const { finish } = study;
        study.finish = (measures) => void setTimeout(() => finish(measures), 500);
    }""")
