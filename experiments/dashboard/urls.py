from django.urls import path

from experiments.dashboard import views
from experiments.dashboard.material import material

urlpatterns = [
    path("", views.studies, name="studies"),
    path("studies/<slug:slug>/material/", material, name="material"),
]
