import json
import re
from contextlib import contextmanager
from zipfile import ZipFile

from tests.support.servers import fresh_database
from tests.support.site import open_site

LOGIN, PASSWORD = "researcher", "a synthetic password"
ADD_LOGIN = (
    "from django.contrib.auth.models import User\n"
    f"User.objects.create_superuser({LOGIN!r}, password={PASSWORD!r})"
)


@contextmanager
def postgres_site():
    """A site on an untouched PostgreSQL database, without the cost of Celery."""
    with fresh_database() as url, open_site("embedded") as site:
        site.stack, site.env["DATABASE_URL"] = "full", url
        yield site


def script(site, *steps):
    """Run commands (lists) and Python (strings) in one process, which is quicker than several."""
    lines = ["from django.core.management import call_command"]
    for step in steps:
        lines.append(step if isinstance(step, str) else f"call_command(*{list(map(str, step))!r})")
    return site.run("shell", "--verbosity=0", "-c", "\n".join(lines))


def log_in(client, url):
    form = client.get(f"{url}/login/").text
    csrf = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form)[1]
    fields = {"username": LOGIN, "password": PASSWORD, "csrfmiddlewaretoken": csrf}
    return client.post(f"{url}/login/", data=fields, headers={"Origin": url})


def table(backup, label):
    with ZipFile(backup) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"][label]["columns"]
        lines = archive.read(f"tables/{label}.jsonl").splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]
