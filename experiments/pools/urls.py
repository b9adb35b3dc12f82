from django.urls import path

from experiments.pools import views

urlpatterns = [
    path("", views.pools, name="pools"),
    path("<int:number>/", views.pool, name="pool"),
]
