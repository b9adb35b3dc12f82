"""What the report's templates need to show sentences, figures and downloads."""

import re

from django import template
from django.utils.safestring import SafeString, mark_safe

from analysis.report.downloads import download
from analysis.report.embedding import data_url
from analysis.report.figures.drawing import Drawing
from analysis.report.figures.svg import to_svg
from analysis.report.markup import to_html

_BREAK = re.compile(r" [=<>] |% CI|\[[−\d.%]+, ")

register = template.Library()


@register.filter
def prose(text: str) -> SafeString:
    return mark_safe(to_html(text))


@register.filter
def unbroken(text: str) -> str:
    """Keep a symbol on one line with its value, and an interval's bounds with each other."""
    return _BREAK.sub(lambda found: found[0].replace(" ", "\xa0"), text)


@register.filter
def svg(drawing: Drawing) -> SafeString:
    return mark_safe(to_svg(drawing))


@register.simple_tag(takes_context=True)
def download_address(context: template.Context, name: str, extension: str) -> str:
    """A page links to `downloads`, beside itself. A report file carries what it offers."""
    if not context.get("embedded"):
        return f"{context['downloads']}{name}.{extension}{context.get('query', '')}"
    found = download(context["report"], name, extension)
    assert found is not None
    return data_url(found.media_type, found.content)


@register.simple_tag(takes_context=True)
def download_name(context: template.Context, name: str) -> str:
    return str(context["report"].file_name(name))


@register.filter
def at(mapping: dict[int, str], key: int) -> str:
    return mapping[key]
