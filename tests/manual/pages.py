"""The manual's pages, as the tests read them."""

from markdown_it import MarkdownIt

from tests.support.requirements import CHECKOUT

README = CHECKOUT / "README.md"
DOCS = CHECKOUT / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]


def read(name):
    return (DOCS / name).read_text(encoding="utf-8")


def tokens(text):
    """Blocks, each followed by its inline parts."""
    for block in MarkdownIt().enable("table").parse(text):
        yield block
        yield from block.children or ()


def blocks(text, language):
    return [it.content for it in tokens(text) if it.type == "fence" and it.info == language]


def code(text):
    """All that is set as code, in examples too."""
    return " ".join(it.content for it in tokens(text) if it.type in ("code_inline", "fence"))
