from django.contrib.auth.views import LogoutView
from django.urls import include, path

from experiments.access.views import account, entering, site, team

_of_study = [
    path("team/", team.members, name="team"),
    path("team/invite", team.invite, name="invite"),
    path("team/invitations/<int:invitation_id>/revoke", team.revoke, name="revoke-invitation"),
    path("team/role", team.change_role, name="change-role"),
    path("team/remove", team.remove, name="remove-member"),
    path("team/leave", team.leave, name="leave-team"),
    path("audit/", team.log, name="audit"),
]

urlpatterns = [
    path("login/", entering.Login.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("set-up/<str:key>/", entering.set_up, name="set-up"),
    path("invitation/<slug:key>/", entering.invitation, name="invitation"),
    path(
        "password/<slug:uidb64>/<slug:token>/",
        entering.ResetPassword.as_view(),
        name="reset-password",
    ),
    path("account/", account.account, name="account"),
    path("account/password", account.change_password, name="change-password"),
    path("account/tokens", account.make_token, name="make-token"),
    path("account/tokens/<int:token_id>/revoke", account.revoke_token, name="revoke-token"),
    path("accounts/", site.everyone, name="accounts"),
    path("accounts/invite", site.invite, name="invite-to-site"),
    path("accounts/invitations/<int:invitation_id>/revoke", site.revoke, name="revoke-to-site"),
    path("accounts/<int:user_id>/password-link", site.password_link, name="password-link"),
    path("accounts/<int:user_id>/standing", site.standing, name="standing"),
    path("studies/<slug:slug>/", include(_of_study)),
]
