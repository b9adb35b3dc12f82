"""A corpus from a list of addresses."""

import gzip

from experiments.corpus.pages import read_pages
from tests.fetching.standin import Answer, html, picture, serving

PROSE = "Bürger in Köln grow beans on the roofs of garages, and share them each autumn."


def page(body="", head=""):
    return (
        f"<html><head><title>Roofs</title>{head}</head><body><nav><a href='/'>Home</a></nav>"
        f"<article><p>{PROSE}</p>{body}<p>The roofs stay cooler in summer, and hold back the rain "
        "for some hours after a storm.</p></article></body></html>"
    )


def listed(tmp_path, *lines):
    (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
    return "--urls", tmp_path / "list.csv"


def test_pages_and_images_arrive_with_their_credits(server, fetch, tmp_path):
    terms = "https://creativecommons.org/licenses/by/4.0/"
    head = f'<meta name="author" content="Synthetic Writer"><link rel="license" href="{terms}">'
    body = (
        '<figure><img src="one.png"><figcaption>Beans. Photo: Synthetic Lens</figcaption></figure>'
        '<figure><img data-src="gone.png" src="/media/two.png" alt="A garage"></figure>'
    )
    server.paths = {
        "/old": Answer(status=301, headers={"Location": "/new/roofs"}),
        "/new/roofs": html(page(body, head), "cp1252"),
        "/new/one.png": picture("one"),
        "/ru": html("<p>Сады на крышах гаражей удерживают дождевую воду.</p>", "koi8-r"),
    }
    rows = [
        f"{server.url}{row}" for row in ("/old", "/ru,Сады,CC0,Synthetic Lab", "/media/Bees.png")
    ]
    arguments = listed(tmp_path, "URL,Title,License,Credit", *rows, f"{server.url}/old#top")
    assert fetch(*arguments)["failed"] == []
    content = read_pages(tmp_path / "pages").content
    licence = f"CC BY 4.0 ({terms})"
    assert [
        (one.title, one.url.removeprefix(server.url), one.licence) for one in content.documents
    ] == [
        ("Roofs", "/new/roofs", licence),
        ("Сады", "/ru", "CC0"),
        ("Bees", "/media/Bees.png", ""),
    ]
    credits = {clipping.text: clipping.credit for clipping in content.clippings}
    assert credits[PROSE] == credits["A garage"] == f"Synthetic Writer, {licence}"
    assert credits["Beans."] == "Photo: Synthetic Lens"
    assert credits["Сады на крышах гаражей удерживают дождевую воду."] == "Synthetic Lab, CC0"
    assert "Home" not in [block.text for block in content.documents[0].blocks]
    assert (fetch(*arguments)["images"], server.asked) == (3, [])


def test_robots_txt_is_obeyed_for_pages_redirects_and_images(server, fetch, tmp_path, clock):
    rules = "\ufeffUser-agent: *\nCrawl-delay: 7\nDisallow: /closed\nDisallow: /*.png$\n"
    server.paths = {
        "/robots.txt": Answer(f"{rules}Allow: /closed/ajar".encode()),
        "/closed/ajar": html(page('<img src="/media/one.png">')),
        "/moved": Answer(status=302, headers={"Location": "/closed/b"}),
    }
    paths = ("/closed/a", "/closed/ajar", "/moved")
    outcome = fetch(*listed(tmp_path, *(server.url + path for path in paths)))
    assert (server.asked, clock.sleeps) == (["/robots.txt", "/closed/ajar", "/moved"], [7, 7])
    assert ["robots.txt forbids" in one["reason"] for one in outcome["failed"]] == [True] * 3


def test_nothing_is_fetched_while_robots_txt_is_out_of_reach(server, fetch, tmp_path):
    server.paths = {"/robots.txt": Answer(status=500)}
    outcome = fetch(*listed(tmp_path, f"{server.url}/a", f"{server.url}/b"))
    assert server.asked == ["/robots.txt"] * 4
    assert "robots.txt could not be read" in outcome["failed"][1]["reason"]


def test_each_failure_has_its_reason_and_the_rest_arrives(server, fetch, tmp_path, monkeypatch):
    monkeypatch.setattr("experiments.fetching.web.MOST_BYTES", 10**6)
    packed = gzip.compress(b" " * (10**6 + 1))
    with serving() as unlisted:
        cases = {
            "404 Not Found": Answer(status=404),
            "application/pdf": Answer(b"%PDF", headers={"Content-Type": "application/pdf"}),
            "It is larger": Answer(headers={"Content-Length": 10**9}),
            "than 1 MB": Answer(packed, headers={"Content-Encoding": "gzip"}),
            "no main text": html("<html><body><script>draw()</script></body></html>"),
            "without end": Answer(status=302, headers={"Location": "/5"}),
            "not valid": Answer(status=302, headers={"Location": "about:blank"}),
            "private address": Answer(status=302, headers={"Location": unlisted.url}),
        }
        server.paths = {f"/{n}": one for n, one in enumerate([*cases.values(), html(page())])}
        outcome = fetch(*listed(tmp_path, *(server.url + path for path in server.paths)))
    assert (outcome["pages"], unlisted.asked) == (1, [])
    for reason, failure in zip(cases, outcome["failed"], strict=True):
        assert reason in failure["reason"]
