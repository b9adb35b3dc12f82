from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from experiments.dashboard import views
from experiments.dashboard.material import material

urlpatterns = [
    path("", views.studies, name="studies"),
    path("studies/<slug:slug>/material/", material, name="material"),
    path("login/", LoginView.as_view(redirect_authenticated_user=True), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
]
