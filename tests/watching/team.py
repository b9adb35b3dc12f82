"""Logins on a site in real processes, made without the cost of hashing passwords."""

import json
from textwrap import dedent

_TEAM = """
import json
from django.contrib.auth.models import User
from django.test import Client
from experiments.access import Role, grant
from experiments.models import Study

sessions = {}
for name in ("superuser", "researcher", "analyst", "outsider"):
    user = User.objects.create_user(f"watching-{name}", is_superuser=name == "superuser")
    if name.upper() in Role.names:
        grant(Study.objects.get(slug=slug), user, Role[name.upper()])
    client = Client()
    client.force_login(user)
    sessions[name] = client.session.session_key
print(json.dumps(sessions))
"""


def prepare(site, slug, first=""):
    """Run `first` in the site, and then return a session's key for each kind of account."""
    code = f"from django.core.management import call_command\n{dedent(first)}\nslug = {slug!r}"
    return json.loads(site.run("shell", "-c", code + _TEAM).stdout.splitlines()[-1])


def log_in(context, site, session):
    context.add_cookies([{"name": "sessionid", "value": session, "url": site.url}])
