from django.urls import path

from experiments.exploring import views

urlpatterns = [
    path("corpora/", views.corpora, name="explore"),
    path("corpora/<slug:corpus>/explore/<slug:apparatus>/", views.explore, name="explore-corpus"),
]
