from django.urls import include, path

from experiments.recruitment import lab, views

_of_study = [
    path("", views.recruitment, name="recruitment"),
    path("open-link", views.open_link, name="open-link"),
    path("lab-code", views.lab_code, name="lab-code"),
    path("lab/", views.lab_screen, name="lab-screen"),
    path("sona", views.sona, name="sona"),
    path("links", views.make_links, name="make-links"),
    path("links.csv", views.links_file, name="links-file"),
    path("links/revoke", views.revoke_links, name="revoke-links"),
    path("reissue", views.reissue, name="reissue"),
    path("payments/", views.paying, name="payments"),
    path("payments.csv", views.payments_file, name="payments-file"),
]

urlpatterns = [
    path("join/", lab.join, name="join"),
    path("studies/<slug:slug>/recruitment/", include(_of_study)),
]
