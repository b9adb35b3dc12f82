"""How long the real pages take to read, and how close their main text is to the reference.

Usage: python benchmarks/corpus_import.py [FOLDER]   (default: the pages of the test data)
"""

import json
import os
import re
import sys
import time
from collections import Counter
from pathlib import Path
from statistics import mean

from experiments.corpus.pages import read_pages
from experiments.corpus.text import decode
from experiments.corpus.webpage import declared_encoding

TARGET_SECONDS = 10


def shingles(text: str) -> Counter[tuple[str, ...]]:
    words = re.findall(r"\w+", text.lower())
    return Counter(tuple(words[start : start + 4]) for start in range(len(words) - 3))


def f1(found: str, expected: str) -> float:
    """The harmonic mean of precision and recall over runs of four words."""
    ours, theirs = shingles(found), shingles(expected)
    return 2 * (ours & theirs).total() / (ours.total() + theirs.total())


def score(name: str, texts: dict[str, str], folder: Path) -> tuple[int, float]:
    reference = json.loads((folder / "web_expected_text.json").read_bytes())
    kept, dropped, articles = [], [], []
    for file, expected in reference.items():
        text = " ".join(texts[file].split())
        kept += [passage in text for passage in expected.get("with", [])]
        dropped += [passage not in text for passage in expected.get("without", [])]
        if "articleBody" in expected:
            articles.append(f1(text, expected["articleBody"]))
    print(
        f"{name}: kept {sum(kept)} of {len(kept)} wanted passages, dropped {sum(dropped)} of "
        f"{len(dropped)} unwanted, F1 {mean(articles):.3f} on {len(articles)} whole articles"
    )
    return sum(kept) + sum(dropped), mean(articles)


def by_trafilatura(path: Path) -> str:
    import trafilatura

    data = path.read_bytes()
    page = decode(data, path.name, declared=declared_encoding(data)).text
    return trafilatura.extract(page, include_comments=False) or ""


def main() -> int:
    data = Path(os.environ.get("STUDYPLATFORM_TEST_DATA", "../shared/data"))
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else data / "pages"
    start = time.perf_counter()
    pages = read_pages(folder).content
    seconds = time.perf_counter() - start
    print(f"{len(pages.documents)} pages, {len(pages.clippings)} clippings in {seconds:.1f} s")
    texts = {
        document.id: " ".join(block.text for block in document.blocks if block.kind != "image")
        for document in pages.documents
    }
    ours = score("read_pages", texts, folder)
    theirs = score("trafilatura", {file: by_trafilatura(folder / file) for file in texts}, folder)
    met = seconds < TARGET_SECONDS and ours[0] >= theirs[0] and ours[1] >= theirs[1] - 0.005
    print(f"Target: under {TARGET_SECONDS} s, as many passages right as trafilatura alone, and")
    print(f"its F1 to within 0.005. {'Met' if met else 'Missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
