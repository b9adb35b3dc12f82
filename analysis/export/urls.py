from django.urls import path

from analysis.export import views

urlpatterns = [
    path("", views.exports, name="exports"),
    path("<int:export_id>.zip", views.download, name="export-download"),
    path("<int:export_id>/delete", views.delete, name="export-delete"),
    path("recruiter-key", views.key, name="export-key"),
]
