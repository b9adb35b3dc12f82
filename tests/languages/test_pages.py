"""The pages as the server sends them."""

import gzip
import json
import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from tests.steps.support import Person, load

pytestmark = pytest.mark.django_db
PAGE = {"page": "Hallo"}


def catalogue_in(html):
    return json.loads(re.search(r'<script id="catalogue"[^>]*>(.*?)</script>', html)[1])


def test_a_study_is_in_its_language_whatever_the_browser_asks_for(tmp_path):
    risky = "</script><b>Ja</b>"
    load(tmp_path, PAGE, language="de-CH", strings={"I agree": risky})
    client = Client(headers={"Accept-Language": "fr"})
    html = client.get("/s/small/").text
    assert '<html lang="de-CH" dir="ltr">' in html
    assert ">Nein, danke<" in html
    assert risky not in html
    assert "&lt;b&gt;Ja&lt;/b&gt;</button>" in html
    assert catalogue_in(html)["strings"]["I agree"] == risky
    sent = client.get(f"/run/{Person().token}", headers={"Accept-Encoding": "gzip"}).content
    strings = catalogue_in(gzip.decompress(sent).decode())["strings"]
    assert strings["Continue"] == "Weiter"
    assert "Your composition" not in strings
    assert '<html lang="en">' in client.get("/login/", follow=True).text


def test_an_english_study_carries_no_strings(tmp_path, client):
    load(tmp_path, PAGE)
    assert catalogue_in(client.get("/s/small/").text) == {"language": "en", "strings": {}}


def test_people_keep_the_language_that_they_began_in(tmp_path, client):
    load(tmp_path, PAGE, language="es")
    early = Person()
    load(tmp_path, PAGE, language="he", strings={"Continue": "המשך"})
    assert '<html lang="es" dir="ltr">' in client.get(f"/run/{early.token}").text
    html = client.get(f"/run/{Person().token}").text
    assert '<html lang="he" dir="rtl">' in html
    assert catalogue_in(html)["strings"] == {"Continue": "המשך"}
    client.force_login(User.objects.create_superuser("owner"))
    watched = client.get(f"/studies/small/participants/{early.row.pk}/").text
    assert '<html lang="en">' in watched
    assert catalogue_in(watched)["language"] == "es"


@pytest.mark.parametrize(
    ("asked", "tag", "words"),
    [
        ("zh-CN,zh;q=0.9", "zh-Hans", "此链接没有内容"),
        ("nl, de-AT;q=0.5", "de", "Unter diesem Link gibt es nichts"),
        ("nl", "en", "There is nothing at this link"),
        ("<b>", "en", "There is nothing at this link"),
    ],
)
def test_a_page_of_no_study_is_in_the_browsers_language(asked, tag, words):
    response = Client(headers={"Accept-Language": asked}).get("/s/unknown/")
    assert response.status_code == 404
    assert f'<html lang="{tag}"' in response.text
    assert words in response.text


def test_so_is_a_server_error(monkeypatch):
    monkeypatch.setattr("experiments.participation.views.get_object_or_404", lambda *a, **k: 1 / 0)
    client = Client(headers={"Accept-Language": "es"}, raise_request_exception=False)
    response = client.get("/s/small/")
    assert response.status_code == 500
    assert "Algo ha fallado por nuestra parte" in response.text
