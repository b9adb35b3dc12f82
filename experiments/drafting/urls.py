from django.urls import path

from experiments.drafting import views

urlpatterns = [
    path("schema/study-1.json", views.schema, name="schema"),
    path("new-study/", views.new_study, name="new-study"),
    path("studies/<slug:slug>/design/", views.design, name="design"),
    path("studies/<slug:slug>/design/state", views.change_state, name="change-state"),
    path("studies/<slug:slug>/design/preview", views.preview, name="preview"),
    path("studies/<slug:slug>/corpora/", views.corpora, name="corpora"),
    path("studies/<slug:slug>/corpora/<str:name>/", views.corpus, name="corpus"),
]
