"""Pages in Markdown and in plain text, all of which is main text."""

import re

from markdown_it import MarkdownIt

from experiments.corpus.captions import split_caption
from experiments.corpus.documents import Block
from experiments.corpus.markup import find_parts, remove_unseen, take_figures
from experiments.corpus.parsed import Figure, ParsedPage, tidy
from experiments.corpus.webpage import parse_html

_FRONT_MATTER = re.compile(r"\A\s*---\s*\n(?=\w+:).*?\n(?:---|\.\.\.)[ \t]*\n", re.S)


def read_markdown(text: str) -> ParsedPage:
    """The first `#` heading is the title, and an image is `![caption](file "credit")`."""
    markdown = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    rendered = markdown.render(_FRONT_MATTER.sub("", text))
    body = parse_html(f"<body>{rendered}</body>").body
    assert body is not None
    for code in list(body.iter("pre")):
        code.drop_tree()
    remove_unseen(body)
    figures = take_figures(body)
    for image, figure in figures.items():
        if not figure.caption:
            caption, credit = split_caption(figure.alt)
            credit = tidy(image.get("title", "")) or credit
            figures[image] = Figure(figure.sources, caption=caption, credit=credit)
    title = next((tidy(heading.text_content()) for heading in body.iter("h1")), "")
    return ParsedPage(title, tuple(found.part for found in find_parts(body, figures)))


def read_plain(text: str) -> ParsedPage:
    """Empty lines part the paragraphs. A short first line without a full stop is the title."""
    first, _, rest = text.strip().partition("\n")
    wrapped = rest[:1].islower()
    titled = rest and len(first) <= 100 and not wrapped and first.rstrip()[-1] not in ".,;。"
    paragraphs = filter(None, map(tidy, re.split(r"\n\s*\n", rest if titled else text)))
    blocks = tuple(Block(kind="paragraph", text=paragraph) for paragraph in paragraphs)
    return ParsedPage(tidy(first) if titled else "", blocks)
