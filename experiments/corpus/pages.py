"""Reading a corpus of saved pages."""

import csv
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote

from experiments.corpus.clippings import cut_clippings
from experiments.corpus.documents import Block, Document, Imported, Pages, Skipped
from experiments.corpus.drafts import Figure
from experiments.corpus.pictures import prepare_picture
from experiments.corpus.plaintext import read_markdown, read_plain
from experiments.corpus.sites import site_of
from experiments.corpus.text import read_text
from experiments.corpus.webpage import read_webpage
from experiments.errors import InputError

READERS = {".html": read_webpage, ".md": read_markdown, ".txt": read_plain}


def read_pages(path: Path, progress: Callable[[int, int], None] | None = None) -> Imported:
    index = path / "index.csv" if path.is_dir() else path
    root = index.parent.resolve()
    if index.exists():
        rows = list(csv.DictReader(read_text(index).splitlines()))
    else:
        rows = [
            {"file": str(f.relative_to(root))}
            for f in sorted(root.rglob("*"))
            if f.suffix in READERS
        ]
    documents, files, skipped, alts = [], {}, [], {}
    for done, row in enumerate(rows, 1):
        file = root / row["file"]
        draft = READERS[file.suffix](read_text(file))
        blocks: list[Block] = []
        for part in draft.parts:
            if not isinstance(part, Figure):
                blocks.append(part)
                continue
            try:
                image = (file.parent / unquote(part.sources[0])).resolve()
                prepared = (
                    prepare_picture(image.read_bytes()) if image.is_relative_to(root) else None
                )
            except (OSError, IndexError, InputError) as error:
                skipped.append(Skipped(file=row["file"], reason=str(error)))
                continue
            if prepared:
                files[prepared[0].file] = prepared[1]
                alts[row["file"], len(blocks)] = part.alt
                blocks.append(
                    Block(kind="image", text=part.caption, picture=prepared[0], credit=part.credit)
                )
        url = row.get("url") or draft.url
        documents.append(
            Document(
                id=row["file"],
                title=row.get("title") or draft.title or file.stem,
                url=url,
                site=site_of(url, row["file"]),
                licence=row.get("licence", ""),
                blocks=tuple(blocks),
            )
        )
        if progress:
            progress(done, len(rows))
    content = Pages(documents=tuple(documents), clippings=cut_clippings(documents, alts))
    return Imported(content, files, tuple(skipped))
