"""`make translations`: find the strings in the source, update the catalogues and compile them."""

import subprocess
import sys
import tempfile
from pathlib import Path

import polib
from django.utils.translation import templatize

from experiments.languages.messages import LOCALE, folder_of
from experiments.languages.tags import ENGLISH, SHIPPED
from tests.support import requirements

ROOT = LOCALE.parents[1]
TRANSLATED = [tag for tag in SHIPPED if tag != ENGLISH]
# A line for each string, so that a change to one is one line of a diff.
_UNWRAPPED = 10_000


def scripts() -> list[Path]:
    folders = (ROOT / "experiments/static", ROOT / "experiments/apparatus")
    return sorted(path for folder in folders for path in folder.rglob("*.js"))


def extract() -> polib.POFile:
    """One domain holds templates and scripts, so a string is translated and overridden once."""
    pages = sorted((ROOT / "templates").rglob("*.html"))
    defaults = sorted((ROOT / "experiments/apparatus").rglob("*.py"))
    with tempfile.TemporaryDirectory() as temporary:
        names = []
        for path in (*pages, *scripts(), *defaults):
            source, name = path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix()
            if path.suffix == ".html" and "{% translate" in source:
                source, name = templatize(source), f"{name}.py"
            if "gettext" in source:
                (copy := Path(temporary, name)).parent.mkdir(parents=True, exist_ok=True)
                copy.write_text(source, encoding="utf-8")
                names.append(name)
        options = ["--from-code=UTF-8", "--keyword=gettext_noop", "--add-comments=Translators"]
        command = [str(requirements.xgettext()), *options, "--output=-", *names]
        output = subprocess.check_output(command, cwd=temporary, encoding="utf-8")
    found = polib.pofile(output, wrapwidth=_UNWRAPPED)
    found.header = "Every string that participants read. `make translations` writes this file."
    found.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
    found.metadata_is_fuzzy = False
    for entry in found:
        files = (name.replace(".html.py", ".html") for name, _ in entry.occurrences)
        entry.occurrences = [(name, "") for name in dict.fromkeys(files)]
    return found


def catalogue(tag: str) -> polib.POFile:
    return polib.pofile(str(folder_of(tag) / "django.po"), wrapwidth=_UNWRAPPED)


def update(tag: str, template: polib.POFile) -> polib.POFile:
    """Keep what is still in the source, in the source's order."""
    old = catalogue(tag)
    known = {(entry.msgid, entry.msgid_plural): entry for entry in old}
    forms = int(old.metadata["Plural-Forms"].removeprefix("nplurals=")[0])
    old.clear()
    for wanted in template:
        empty = dict.fromkeys(range(forms), "") if wanted.msgid_plural else {}
        entry = known.get((wanted.msgid, wanted.msgid_plural)) or polib.POEntry(
            msgid=wanted.msgid, msgid_plural=wanted.msgid_plural, msgstr_plural=empty
        )
        entry.occurrences, entry.comment = wanted.occurrences, wanted.comment
        old.append(entry)
    return old


def main() -> None:
    try:
        template = extract()
    except requirements.Missing as missing:
        sys.exit(str(missing))
    template.save(str(LOCALE / "django.pot"))
    for tag in TRANSLATED:
        updated, path = update(tag, template), folder_of(tag) / "django.po"
        updated.save(str(path))
        updated.save_as_mofile(str(path.with_suffix(".mo")))
        left = len(updated) - len(updated.translated_entries())
        print(f"{path.relative_to(ROOT)}: {len(updated)} strings, {left} to translate")


if __name__ == "__main__":
    main()
