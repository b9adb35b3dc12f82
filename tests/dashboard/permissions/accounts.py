from django.contrib.auth.models import User

from experiments.access import Role, grant
from experiments.access.accounts import reset_path
from experiments.access.invitations import invite
from experiments.access.tokens import issue_token
from tests.dashboard.permissions import Row, Who

STUDY, API = "/studies/{slug}", "/api/v1/studies/{slug}"
PUBLIC_FORMS = ("/login/", "{invitation_path}", "{reset_path}")

ROWS = [
    *(Row(method, path, Who.ANONYMOUS) for path in PUBLIC_FORMS for method in ("GET", "POST")),
    # The site has accounts, so it is dead for everyone.
    *(Row(method, "/set-up/key/", Who.ANONYMOUS, answers=404) for method in ("GET", "POST")),
    Row("POST", "/logout/", Who.ANONYMOUS),
    Row("GET", "/api/v1/", Who.ANONYMOUS, answers=404),
    Row("GET", "/api/v1/openapi.json", Who.ANONYMOUS),
    Row("GET", "/api/v1/reference", Who.ANONYMOUS),
    Row("GET", "/", Who.OUTSIDER),
    Row("GET", "/account/", Who.OUTSIDER),
    Row("POST", "/account/password", Who.OUTSIDER),
    Row("POST", "/account/tokens", Who.OUTSIDER, data={"name": "script"}),
    Row("POST", "/account/tokens/{api_token}/revoke", Who.OUTSIDER),
    Row("GET", "/accounts/", Who.SUPERUSER),
    Row("POST", "/accounts/invite", Who.SUPERUSER),
    Row("POST", "/accounts/invitations/{site_invitation}/revoke", Who.SUPERUSER),
    Row("POST", "/accounts/{colleague}/password-link", Who.SUPERUSER),
    Row("POST", "/accounts/{colleague}/standing", Who.SUPERUSER, data={"standing": "disabled"}),
    Row("GET", f"{STUDY}/team/", Who.ANALYST),
    Row("POST", f"{STUDY}/team/invite", Who.OWNER, data={"role": 3}),
    Row("POST", STUDY + "/team/invitations/{invitation}/revoke", Who.OWNER),
    Row("POST", f"{STUDY}/team/role", Who.OWNER, data={"username": "colleague", "role": 3}),
    Row("POST", f"{STUDY}/team/remove", Who.OWNER, data={"username": "colleague"}),
    Row("POST", f"{STUDY}/team/leave", Who.ANALYST),
    Row("GET", f"{STUDY}/audit/", Who.OWNER),
    Row("GET", "/api/v1/studies", Who.OUTSIDER),
    Row("GET", API, Who.ANALYST),
    Row("GET", f"{API}/team", Who.ANALYST),
    Row("PUT", f"{API}/team/colleague", Who.OWNER, json={"role": "owner"}),
    Row("DELETE", f"{API}/team/colleague", Who.OWNER),
    Row("GET", f"{API}/invitations", Who.OWNER),
    Row("POST", f"{API}/invitations", Who.OWNER, json={"role": "owner"}),
    Row("DELETE", API + "/invitations/{invitation}", Who.OWNER),
    Row("GET", f"{API}/audit", Who.OWNER),
]


def prepare(world):
    colleague, administrator = User.objects.create_user("colleague"), world.users[Who.SUPERUSER]
    grant(world.study, colleague, Role.ANALYST)
    # So that there is a team to leave.
    grant(world.study, administrator, Role.ANALYST)
    invitation, path = invite(world.users[Who.OWNER], world.study, Role.ANALYST, "")
    return {
        "colleague": colleague.pk,
        "invitation": invitation.pk,
        "invitation_path": path,
        "site_invitation": invite(administrator, None, None, "")[0].pk,
        "reset_path": reset_path(administrator, colleague),
        "api_token": {who: issue_token(user, "old")[0].pk for who, user in world.users.items()},
    }
