from django.urls import include, path

from studyplatform.health import healthz

urlpatterns = [
    path("healthz", healthz),
    path("", include("experiments.urls")),
    path("", include("experiments.dashboard.urls")),
    path("", include("analysis.urls")),
    path("studies/<slug:slug>/exports/", include("analysis.export.urls")),
]
