"""A corpus from a wiki's searches."""

import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from experiments.corpus.pages import read_pages
from experiments.corpus.tables import read_table
from experiments.fetching.store import open_store
from experiments.fetching.wiki import api_address, article_at
from tests.fetching.standin import FREE, Answer, api_error, figure, html, image

KITES = f"""
<div role="note" class="hatnote">For the bird of the same name, see another article here.</div>
<table class="infobox"><tr><td class="infobox-image">{image("Box kite.jpg")}
  <div class="infobox-caption">A box kite</div></td></tr><tr><td>Wingspan</td></tr></table>
<p>A <b>kite</b> flies on a line &amp;c while the wind presses against it.<sup
  class="reference"><a href="#cite_note-1">[1]</a></sup> {image("Flag.svg", 20)}</p>
<div class="mw-heading"><h2>Lift</h2><span class="mw-editsection">[edit]</span></div>
{figure("Drachen über Köln & Bonn.jpg", "Kites over <i>Köln</i>")}
<p>The lift of any kite is given by <span><math><mi>L</mi></math></span> in a steady wind.</p>
<div class="thumb"><div class="thumbinner">{image("Poster.jpg")}
  <div class="thumbcaption">A poster</div></div></div>
<ul class="gallery"><li class="gallerybox"><div class="thumb">{image("Tail.png")}</div>
  <div class="gallerytext">A long tail</div></li></ul>
{figure("Bare.jpg", "Of unknown origin")}{figure("Deleted.jpg", "Gone")}
<p>Short.</p>
<div class="mw-heading"><h2>Referencias</h2></div>
<ol class="references"><li>A book about kites that nobody wants to see as a clipping.</li></ol>
<div class="navbox">{image("Portal.png")} Other things that fly</div>
"""
QUERIES = ("--query", "kite", "--query", "wind", "--pages", "4")


@pytest.fixture(autouse=True)
def _wiki(server):
    server.articles = {"Kite": KITES, "Kite (word)": "<p>Kite may refer to:</p>"}
    for name in ("Sail", "Glider", "Windmill"):
        text = f"<p>Every {name.lower()} takes its power from the air that moves past it.</p>"
        server.articles[name] = text + figure(f"{name}.jpg", name)
    server.results = {"kite": list(server.articles), "wind": ["Windmill", "Sail"]}
    free = ("Box kite", "Drachen über Köln & Bonn", "Sail", "Glider", "Windmill")
    server.files = {f"{name}.jpg": FREE for name in free} | {
        "Tail.png": {"LicenseShortName": "Public domain"},
        "Poster.jpg": FREE | {"NonFree": "true"},
        "Bare.jpg": {},
    }


def test_prose_pictures_credits_and_licences_reach_the_clippings(server, fetch, tmp_path):
    outcome = fetch(*QUERIES)
    imported = read_pages(tmp_path / "pages")
    assert (imported.skipped, imported.notes, outcome["failed"]) == ((), (), [])
    documents, clippings = imported.content.documents, imported.content.clippings
    assert [one.title for one in documents] == ["Kite", "Sail", "Glider", "Windmill"]
    licence = "CC BY-SA 4.0 (https://licences.example/by-sa/4.0)"
    assert (documents[0].url, documents[0].licence) == (f"{server.url}/wiki/Kite", licence)
    sentence = "A kite flies on a line &c while the wind presses against it."
    assert [(block.kind, block.text) for block in documents[0].blocks] == [
        ("image", "A box kite"),
        ("paragraph", sentence),
        ("heading", "Lift"),
        ("image", "Kites over Köln"),
        ("image", "A long tail"),
        ("paragraph", "Short."),
    ]
    credits = {clipping.text: clipping.credit for clipping in clippings}
    assert credits[sentence] == f"Synthetic Wiki, {licence}"
    assert credits["A long tail"] == f"Public domain, {server.url}/wiki/File:Tail.png"
    assert credits["A box kite"] == (
        "Synthetic Author & Co, CC BY 4.0 (https://licences.example/by/4.0), "
        f"{server.url}/wiki/File:Box_kite.jpg"
    )
    assert [(one["address"].split("/")[-1], one["reason"]) for one in outcome["left_out"]] == [
        ("File:Poster.jpg", "It is not freely licensed."),
        ("File:Bare.jpg", "It states no licence."),
        ("Deleted.jpg", "The wiki has no such file."),
        ("Kite_(word)", "It has no prose."),
    ]
    table = read_table(tmp_path / "pages" / "credits.csv")
    assert table.texts("source")[1] == f"{server.url}/w/index.php?oldid=1002"
    assert table.texts("needed_by")[1] == "kite; wind"
    assert "Page 5 of 5: Windmill" in outcome["said"]


def test_it_says_who_it_is_pauses_and_asks_for_nothing_twice(server, fetch, clock):
    fetch(*QUERIES)
    (agent,) = server.agents
    assert agent.startswith("studyplatform-fetchcorpus/")
    assert "(lab@university.example)" in agent
    assert clock.sleeps == [1] * (len(server.asked) - 1)
    assert len(set(server.asked)) == len(server.asked)
    assert not [one for one in server.asked if "iistart" in one or "px-Poster" in one]
    server.articles["Kite"] = "<p>Changed since.</p>"
    assert (fetch(*QUERIES)["images"], server.asked) == (6, [])


def test_it_waits_as_long_as_it_is_told(server, fetch, clock):
    server.trouble = {
        "srsearch": [api_error("maxlag", "Waiting for db: 7 seconds lagged", **{"Retry-After": 7})],
        "px-Sail": [Answer(status=429, headers={"Retry-After": 40}), Answer(status=503)],
    }
    outcome = fetch("--query", "wind", "--pause", "0")
    assert (outcome["images"], outcome["failed"], clock.sleeps) == (2, [], [7, 40, 10])
    assert "7 seconds lagged. Waiting 7 s." in outcome["said"]


@pytest.mark.parametrize(
    ("answer", "requests", "reason"),
    [
        (Answer(status=429, headers={"Retry-After": "Fri, 01 Jan 2100 00:00:00 GMT"}), 1, "alone"),
        (Answer(status=503), 12, "keeps failing"),
        (html("<p>Log in first.</p>"), 5, "not that of MediaWiki's API"),
    ],
)
def test_a_server_in_trouble_is_left_alone(server, fetch, tmp_path, answer, requests, reason):
    server.trouble = {"api.php": [answer] * 50}
    outcome = fetch(*(f"--query={letter}" for letter in "abcde"))
    assert (len(server.asked), len(outcome["failed"])) == (requests, 5)
    assert reason in outcome["failed"][-1]["reason"]
    assert not (tmp_path / "pages" / "index.csv").exists()


def test_what_failed_is_listed_and_alone_fetched_again(server, fetch, tmp_path):
    server.trouble = {
        "srsearch=wind": [api_error("search-error", "The search is down.")],
        "page=Glider": [Answer(status=500)] * 4,
        "px-Tail": [html("<p>No picture.</p>")],
        "px-Sail": [Answer(b"cut off", headers={"Content-Length": 900})] * 4,
    }
    out, folder = StringIO(), tmp_path / "pages"
    options = {"wiki": server.api, "contact": "a@b.example", "into": folder, "stderr": StringIO()}
    with pytest.raises(CommandError, match="4 downloads failed"):
        call_command("fetchcorpus", *QUERIES, stdout=out, **options)
    assert "Failed page: Glider: 127.0.0.1" in out.getvalue()
    assert read_table(folder / "failed.csv").texts("kind") == ["search", "image", "image", "page"]
    partial = read_pages(folder)
    assert (len(partial.content.documents), partial.skipped) == (2, ())

    assert fetch(*QUERIES)["failed"] == []
    assert [one for one in server.asked if "px-" in one] == [
        f"/media/500px-{name}" for name in ("Tail.png", "Sail.jpg", "Glider.jpg", "Windmill.jpg")
    ]
    assert not [one for one in server.asked if "kite" in one.lower() or "page=Sail" in one]
    assert "Glider" not in (folder / "failed.csv").read_text("utf-8")
    fetch(*QUERIES, into="undisturbed")
    assert read_pages(folder).content == read_pages(tmp_path / "undisturbed").content


def test_it_goes_on_after_a_kill(server, fetch, tmp_path):
    command = [sys.executable, "-m", "studyplatform", "fetchcorpus", *QUERIES, "--pause=0"]
    command += ["--wiki", server.api, "--contact", "a@b.example", "--into", tmp_path / "pages"]
    server.trouble = {"px-Sail": [lambda: child.kill()]}
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as child:
        assert child.wait() != 0
    *arrived, interrupted = server.asked
    assert interrupted == "/media/500px-Sail.jpg"
    assert not (tmp_path / "pages" / "index.csv").exists()
    outcome = fetch(*QUERIES)
    assert (outcome["pages"], outcome["images"], server.asked[0]) == (4, 6, interrupted)
    assert set(arrived).isdisjoint(server.asked)


def test_unwanted_material_stays_out_and_images_are_limited(server, fetch, tmp_path):
    assert fetch(*QUERIES, "--images", "1")["images"] == 4
    unwanted = f"{server.url}/w/index.php?oldid=1002\n{server.url}/wiki/File:Box_kite.jpg\n"
    (tmp_path / "pages" / "unwanted.txt").write_text(f"{unwanted}{server.url}/wiki/Glider")
    fetch(*QUERIES, "--images", "1")
    clippings = read_pages(tmp_path / "pages").content.clippings
    assert [one.text for one in clippings if one.picture] == ["Kites over Köln", "Windmill"]


def test_a_listed_article_comes_through_the_api(server, fetch, tmp_path):
    (tmp_path / "list.txt").write_text(f"{server.url}/wiki/Sail#Cut\n{server.url}/wiki/No_such")
    outcome = fetch("--urls", tmp_path / "list.txt", "--query", "wind")
    assert (outcome["pages"], outcome["images"]) == (2, 2)
    assert "missingtitle" in outcome["failed"][0]["reason"]


def test_addresses_of_wikipedias():
    german = "https://de.wikipedia.org/w/api.php"
    assert api_address("DE") == api_address("de-CH") == german
    assert api_address("zh-yue") == "https://zh-yue.wikipedia.org/w/api.php"
    assert api_address("zh-Hans") == "https://zh.wikipedia.org/w/api.php?variant=zh-hans"
    assert article_at("https://de.m.wikipedia.org/wiki/K%C3%B6ln_Hbf", "") == (german, "Köln Hbf")
    assert article_at("https://notwikipedia.org/wiki/Kite", german) is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"contact": "me"}, "no email or web address"),
        ({"wiki": "German"}, "neither a Wikipedia's language code"),
        ({"pages": 0}, "--pages: give 1 or more"),
        ({"query": [" "]}, "Say what to fetch"),
        ({"query": ["nothing"]}, "No page was found"),
        ({"into": None}, "--into FOLDER"),
        ({"into": "mine"}, "holds files that were not fetched, such as notes.txt"),
        ({"into": "mine/notes.txt"}, "cannot be written"),
        ({"into": "busy"}, "being filled by another"),
    ],
)
def test_mistakes_are_named(server, tmp_path, options, message):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "notes.txt").write_text("mine")
    given = {"wiki": server.api, "contact": "a@b.example", "query": ["kite"], "into": "x"} | options
    given["into"] = given["into"] and tmp_path / given["into"]
    with open_store(tmp_path / "busy"), pytest.raises(CommandError, match=message):
        call_command("fetchcorpus", **given, stdout=StringIO(), stderr=StringIO())
