from django.urls import include, path

from studyplatform import api
from studyplatform.health import healthz
from studyplatform.reference import openapi, reference

handler500 = "experiments.languages.views.server_error"

urlpatterns = [
    path("healthz", healthz),
    path("", include("experiments.urls")),
    path("api/v1/openapi.json", openapi),
    path("api/v1/reference", reference, name="api-reference"),
    path("api/v1/", api.urls),
    path("", include("experiments.access.urls")),
    path("", include("experiments.dashboard.urls")),
    path("", include("experiments.drafting.urls")),
    path("", include("experiments.recruitment.urls")),
    path("", include("experiments.exploring.urls")),
    path("", include("analysis.urls")),
    path("studies/<slug:slug>/", include("analysis.monitor.urls")),
    path("studies/<slug:slug>/pools/", include("experiments.pools.urls")),
    path("studies/<slug:slug>/exports/", include("analysis.export.urls")),
]
