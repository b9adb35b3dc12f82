from django.urls import path

from analysis import views

urlpatterns = [
    path("studies/<slug:slug>/results/", views.results, name="results"),
    path("studies/<slug:slug>/trials/<int:trial_id>/picture", views.picture, name="trial-picture"),
]
