from django.urls import path, re_path

from experiments.eventlog.consumer import post_message
from experiments.hosting import media
from experiments.hosting import views as hosting
from experiments.participation import views

urlpatterns = [
    path("s/<slug:slug>/", views.consent, name="consent"),
    path("run/<slug:token>", views.run, name="run"),
    re_path(r"^pictures/(?P<digest>[0-9a-f]{64})\.(?P<extension>webp|svg)$", views.picture),
    re_path(r"^media/(?P<name>[0-9a-f]{64}\.(?:mp4|webm|vtt))$", media.serve, name="media"),
    re_path(r"^embed/(?P<digest>[0-9a-f]{64})/(?P<path>.*)$", hosting.serve),
    path("api/v1/run/<slug:token>/message", post_message),
]
