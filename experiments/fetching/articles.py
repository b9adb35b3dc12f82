"""A page as it was fetched, and the plain HTML file that it is saved as."""

from collections.abc import Iterable
from datetime import UTC, datetime
from html import escape

from pydantic import Field

from experiments.corpus.documents import Block, Frozen
from experiments.corpus.parsed import Figure
from experiments.corpus.webpage import GENERATOR

_STYLE = (
    "body { font: 17px/1.5 sans-serif; margin: 2em auto; max-width: 40em; padding: 0 1em } "
    "img { max-width: 100% } .credit, footer { font-size: 13px; overflow-wrap: anywhere }"
)


class Article(Frozen):
    """The sources of its figures are file names on a wiki, and addresses elsewhere."""

    title: str
    url: str
    parts: tuple[Block | Figure, ...]
    author: str = ""
    licence: str = ""
    # The address of this very revision, where there is one.
    permalink: str = ""
    fetched: str = Field(default_factory=lambda: datetime.now(UTC).isoformat(timespec="seconds"))

    @property
    def credit(self) -> str:
        return ", ".join(filter(None, [self.author, self.licence]))


def as_html(article: Article, parts: Iterable[Block | Figure]) -> str:
    """With `parts` in place of the article's own, as their figures name the saved files."""
    title, source = escape(article.title), escape(article.permalink or article.url)
    lines = [
        '<!doctype html><html><head><meta charset="utf-8">',
        f'<meta name="generator" content="{GENERATOR}"><title>{title}</title>',
        f"<style>{_STYLE}</style></head><body><h1>{title}</h1><main>",
        *map(_element, parts),
        f"</main><footer>{escape(article.credit)}. Main text and images of {source}, "
        f"as fetched at {article.fetched}.</footer></body></html>\n",
    ]
    return "\n".join(lines)


def _element(part: Block | Figure) -> str:
    if isinstance(part, Block):
        tag = "h2" if part.kind == "heading" else "p"
        return f"<{tag}>{escape(part.text)}</{tag}>"
    return (
        f'<figure><img src="{escape(part.sources[0])}" alt="{escape(part.alt)}">'
        f"<figcaption>{escape(part.caption)}</figcaption>"
        f'<p class="credit">{escape(part.credit)}</p></figure>'
    )
