"""A page's language is that of the `catalogue` in its context, or else the visitor's."""

from django import template
from django.utils.html import format_html, json_script

from experiments.design.schema import StudyFile
from experiments.languages.catalogue import Catalogue

register = template.Library()


def _catalogue(context: template.Context) -> Catalogue:
    if isinstance(found := context.get("catalogue"), Catalogue):
        return found
    request = context.get("request")
    return Catalogue.for_visitor(request) if request else Catalogue()


@register.simple_tag(takes_context=True)
def translate(context: template.Context, text: str) -> str:
    """Unlike Django's tag of this name it knows a study's own strings, and escapes them."""
    found = _catalogue(context).find(text)
    return found if isinstance(found, str) else text


@register.simple_tag(takes_context=True)
def language_attributes(context: template.Context) -> str:
    catalogue = _catalogue(context)
    return format_html('lang="{}" dir="{}"', catalogue.language, catalogue.direction)


@register.simple_tag(takes_context=True)
def catalogue_script(context: template.Context, study: StudyFile | None = None) -> str:
    """The strings for the browser. A researcher's page names the study whose trials it draws."""
    catalogue = Catalogue.of(study) if study else _catalogue(context)
    return json_script(catalogue.for_browser(), "catalogue")
