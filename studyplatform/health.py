from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse

from experiments.models import Study


def healthz(request: HttpRequest) -> JsonResponse:
    """Answer 200 when participants can be served, which needs only the database."""
    try:
        Study.objects.exists()
    except DatabaseError:
        return JsonResponse({"database": "down"}, status=503)
    return JsonResponse({"database": "up"})
