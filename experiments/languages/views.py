"""Django draws its own error page without the request, which names the visitor's language."""

from django.http import HttpRequest, HttpResponse, HttpResponseServerError
from django.template.loader import render_to_string

from experiments.languages.catalogue import Catalogue


def server_error(request: HttpRequest) -> HttpResponse:
    """No context processor runs, since the database may be what failed."""
    context = {"catalogue": Catalogue.for_visitor(request)}
    return HttpResponseServerError(render_to_string("500.html", context))
