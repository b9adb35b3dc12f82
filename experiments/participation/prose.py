"""A researcher's Markdown, for participants' pages."""

from markdown_it import MarkdownIt

_markdown = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])


def render_markdown(text: str) -> str:
    """HTML in the text stays text. Links open beside the study, not in its place."""
    # The pages' policy allows no `style` attribute, with which table cells come aligned.
    html: str = _markdown.render(text).replace(' style="text-align:', ' align="')
    return html.replace("<a href=", '<a target="_blank" rel="noreferrer" href=')
