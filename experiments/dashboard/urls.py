from django.urls import path

from experiments.dashboard import views
from experiments.dashboard.material import material
from experiments.deleting.views import delete

urlpatterns = [
    path("", views.studies, name="studies"),
    path("studies/<slug:slug>/material/", material, name="material"),
    path("studies/<slug:slug>/delete/", delete, name="delete-study"),
]
