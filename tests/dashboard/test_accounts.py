"""Accounts, teams, invitations and tokens."""

import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.http import Http404
from django.test import Client
from django.utils import timezone

from experiments.access import Role, accounts, invitations, role_of, socket_study, throttling
from experiments.models import ApiToken, AuditEntry, Invitation, Study
from tests.dashboard.permissions import Who
from tests.dashboard.world import Script, logged_in, make_team
from tests.support.accounts import PASSWORD

pytestmark = pytest.mark.django_db
TEAM = "/studies/draft/team/"


@pytest.fixture
def study():
    return Study.objects.create(slug="draft")


@pytest.fixture
def users(study):
    return make_team(study)


def account(name, password=PASSWORD):
    return {"username": name, "password1": password, "password2": password}


def shown(response):
    """The secret that a page shows once."""
    return re.search(r'value="([^"]+)" readonly autofocus', response.text)[1]


def invitation(users, role=Role.ANALYST):
    return shown(logged_in(users[Who.OWNER]).post(f"{TEAM}invite", {"role": role.value}))


def log_in(name, password, address="192.0.2.1", **headers):
    body = {"username": name, "password": password}
    return Client().post("/login/", body, REMOTE_ADDR=address, headers=headers).status_code


def test_the_set_up_link_makes_one_administrator(client, monkeypatch):
    link = accounts.set_up_path()
    assert client.post(link.replace("/1.", "/2."), account("forger")).status_code == 404
    with monkeypatch.context() as patch:
        patch.setattr(accounts, "SET_UP_LASTS", timedelta(seconds=-1))
        assert client.get(link).status_code == 404
    refused = client.post(link, account("first", "password"))
    assert "too common" in refused.text
    assert 'value="first"' in refused.text
    assert client.post(link, account("first")).url == "/"
    assert Client().post(link, account("second")).status_code == 404
    assert list(User.objects.values_list("username", "is_superuser")) == [("first", True)]
    assert accounts.set_up_path() is None


def test_an_invitation_admits_one_person(study, users, client):
    link = invitation(users, Role.RESEARCHER)
    assert link.split("/")[-2] not in str(Invitation.objects.values())
    assert client.get(link).status_code == 200
    assert "already exists" in client.post(link, account("ANALYST")).text
    assert "still unused" in logged_in(users[Who.OWNER]).post(link).text
    found = invitations.find(link.split("/")[-2])
    client.post(link, account("newcomer"))
    assert role_of(User.objects.get(username="newcomer"), study) == Role.RESEARCHER
    assert "draft" in client.get("/").text
    assert Client().post(link, account("second")).status_code == 404
    assert invitations.accept(found, lambda: pytest.fail("Two came in at once.")) is None

    logged_in(users[Who.OUTSIDER]).post(invitation(users))
    assert role_of(users[Who.OUTSIDER], study) == Role.ANALYST


def test_an_invitation_dies_with_time_or_with_its_maker(users, client):
    expired = invitation(users)
    Invitation.objects.update(expires_at=F("expires_at") - timedelta(days=7))
    assert client.get(expired).status_code == 404
    revoked = invitation(users)
    logged_in(users[Who.OWNER]).post(f"{TEAM}invitations/{Invitation.objects.get().pk}/revoke")
    assert client.get(revoked).status_code == 404
    orphaned = invitation(users, Role.OWNER)
    User.objects.filter(username="owner").update(is_active=False)
    assert client.post(orphaned, account("back-door")).status_code == 404


def test_a_study_keeps_an_owner_and_changes_take_effect_at_once(study, users):
    owner, script = logged_in(users[Who.OWNER]), Script(users[Who.RESEARCHER])
    assert "needs an owner" in owner.post(f"{TEAM}leave", follow=True).text
    assert script.get("/studies/draft/audit").status_code == 403
    owner.post(f"{TEAM}role", {"username": "researcher", "role": Role.OWNER.value})
    assert owner.post(f"{TEAM}leave").url == "/"
    assert owner.get(TEAM).status_code == 404
    entries = script.get("/studies/draft/audit").json()["entries"]
    assert [(each["actor"], each["action"], each["detail"]) for each in entries] == [
        ("owner", "removed a member", "owner"),
        ("owner", "changed a role", "researcher: researcher to owner"),
    ]
    refused = script.send("put", "/studies/draft/team/researcher", role="analyst")
    assert (refused.status_code, role_of(users[Who.RESEARCHER], study)) == (422, Role.OWNER)


def test_each_sees_only_their_own_studies(users):
    Study.objects.create(slug="hidden")
    listed = {
        who: [(each["slug"], each["role"]) for each in Script(users[who]).get("/studies").json()]
        for who in (Who.OUTSIDER, Who.ANALYST, Who.SUPERUSER)
    }
    assert list(listed.values()) == [
        [],
        [("draft", "analyst")],
        [("draft", "owner"), ("hidden", "owner")],
    ]
    analyst = logged_in(users[Who.ANALYST])
    assert "/studies/hidden/" not in analyst.get("/").text
    assert "not published yet" in analyst.get("/studies/draft/results/").text


def test_wrong_passwords_lock_one_name_at_one_address():
    for name in ("one", "two"):
        User.objects.create_user(name, password=PASSWORD)
    tries = [log_in("one", "wrong", **{"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(5)]
    assert tries == [200, 200, 200, 200, 429]
    assert log_in("one", PASSWORD) == log_in(" one", PASSWORD, "::ffff:192.0.2.1") == 429
    assert log_in("two", PASSWORD) == log_in("one", PASSWORD, "192.0.2.2") == 302
    assert not re.search(r"192\.0\.2|wrong", str(list(AccessAttempt.objects.values())))
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in("one", PASSWORD) == 302
    assert [log_in("two", "wrong", f"2001:db8::{n}") for n in range(5)][-1] == 429


def test_guesses_spread_over_addresses_or_usernames_are_stopped_too(monkeypatch):
    monkeypatch.setattr(throttling, "MOST_PER_USERNAME", 3)
    monkeypatch.setattr(throttling, "MOST_PER_ADDRESS", 3)
    for name in ("one", "two"):
        User.objects.create_user(name, password=PASSWORD)
    assert [log_in("one", "wrong", f"192.0.2.{n}") for n in range(4)] == [200, 200, 200, 429]
    assert [log_in(name, "wrong", "192.0.2.9") for name in "abcd"] == [200, 200, 200, 429]
    for name, address, cause in (("one", 8, "for this username"), ("two", 9, "from your network")):
        sent = {"username": name, "password": PASSWORD}
        refusal = Client().post("/login/", sent, REMOTE_ADDR=f"192.0.2.{address}")
        assert re.search(f"Very many .* {cause}, .* 15 minutes", refusal.text)
    assert log_in("two", PASSWORD, "192.0.2.8") == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in("one", PASSWORD, "192.0.2.9") == 302


def test_a_new_password_logs_out_other_browsers():
    user = User.objects.create_user("one", password=PASSWORD)
    here, elsewhere = logged_in(user), logged_in(user)
    new = {"new_password1": "a second phrase", "new_password2": "a second phrase"}
    assert here.post("/account/password", new | {"old_password": "wrong"}).status_code == 400
    here.post("/account/password", new | {"old_password": PASSWORD})
    assert [client.get("/").status_code for client in (here, elsewhere)] == [200, 302]
    assert log_in("one", "a second phrase") == 302


def test_an_administrator_invites_rescues_and_disables(study, users, client):
    administrator = logged_in(users[Who.SUPERUSER])
    Client().post(shown(administrator.post("/accounts/invite")), account("new"))
    new = User.objects.get(username="new")
    assert role_of(new, study) is None

    assert [log_in("new", "forgotten") for _ in range(5)][-1] == 429
    link = shown(administrator.post(f"/accounts/{new.pk}/password-link"))
    client.post(
        client.get(link).url, dict.fromkeys(("new_password1", "new_password2"), "new words!")
    )
    assert log_in("new", "new words!") == 302
    assert "no longer works" in Client().get(link).text

    new.refresh_from_db()
    browser, script = logged_in(new), Script(new)
    for user in (new, users[Who.SUPERUSER]):
        administrator.post(f"/accounts/{user.pk}/standing", {"standing": "disabled"})
    assert (browser.get("/").status_code, script.get("/studies").status_code) == (302, 401)
    assert "cannot change your own" in administrator.get("/accounts/").text


def test_a_token_is_shown_once_and_dies_when_told(users):
    owner = logged_in(users[Who.OWNER])
    key = shown(owner.post("/account/tokens", {"name": "<script>", "days": 30}))
    page = owner.get("/account/").text
    assert "&lt;script&gt;" in page
    assert key not in page + str(ApiToken.objects.values()) + str(AuditEntry.objects.values())

    def status():
        return (
            Client().get("/api/v1/studies", headers={"Authorization": f"Bearer {key}"}).status_code
        )

    revoke = f"/account/tokens/{ApiToken.objects.get().pk}/revoke"
    assert logged_in(users[Who.ANALYST]).post(revoke).status_code == 404
    assert status() == 200
    ApiToken.objects.update(expires_at=F("expires_at") - timedelta(days=30))
    assert status() == 401
    ApiToken.objects.update(expires_at=None)
    assert status() == 200
    owner.post(revoke)
    assert status() == 401


def test_a_cookie_alone_changes_nothing_and_opens_no_socket(study, users):
    owner = logged_in(users[Who.OWNER], enforce_csrf_checks=True)
    owner.get(TEAM)
    ask = {"path": "/api/v1/studies/draft/invitations", "data": {"role": "owner"}}
    ask["content_type"] = "application/json"
    assert owner.post(**ask).status_code == 403
    assert owner.post(**ask, headers={"X-CSRFToken": owner.cookies["csrftoken"].value}).json()[
        "link"
    ]

    def socket(**headers):
        sent = {"host": "localhost:8000", **headers}.items()
        scope = {"headers": [(name.encode(), value.encode()) for name, value in sent]}
        try:
            return socket_study(scope, "draft", Role.OWNER) == study
        except (Http404, PermissionDenied):
            return False

    cookie = f"sessionid={owner.session.session_key}"
    assert socket(cookie=cookie, origin="http://localhost:8000")
    assert socket(authorization=f"Bearer {Script(users[Who.OWNER]).key}")
    assert not socket(cookie=cookie, origin="http://localhost:8001")
    assert not socket(cookie=cookie)
    owner.logout()
    assert not socket(cookie=cookie, origin="http://localhost:8000")
