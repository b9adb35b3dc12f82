import base64
import json
import os
import subprocess
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from experiments.corpus.pages import read_pages
from experiments.errors import InputError
from tests.corpus.samples import ROOFS, TREES, WIND, raster, svg, write

ARTICLE = f"""<html><head><title>Cool towns | The Daily</title>
<link rel="canonical" href="https://news.daily.example/cool"></head><body>
<nav><a href="/">Home</a> <a href="/all">Every story that we have ever published is here.</a></nav>
<header><img src="logo.png"></header>
<article><h1>Cool towns</h1>
<p>{WIND}<sup><a href="#n1">1</a></sup>
A tower of 10<sup>3</sup> bricks lasts for centuries &lt;b&gt;.</p>
<figure><img src="data:image/gif;base64,R0lGODlhAQABAAAAACw="
data-src="My%20tower.png?v=2" alt="Bricks">
<figcaption>A tower <span class="credit">Town archive</span></figcaption></figure>
<img src="count.gif" width="1" height="1"><script>var hidden = "script";</script>
<p style="display: none">Nobody ever sees the words of a paragraph that is hidden.</p>
<h2>Shade</h2><p>{TREES} {ROOFS}</p>
<div class="share"><img src="logo.png"></div></article>
<div id="comments"><p>What a silly story, and I have read a great many silly stories.</p></div>
<footer>All rights reserved</footer></body></html>"""


def reasons(imported):
    return {skip.file: skip.reason for skip in imported.skipped}


def test_a_web_page_gives_its_article_and_nothing_else(tmp_path):
    files = {"a.html": ARTICLE, "My tower.png": raster(), "logo.png": raster(colour="blue")}
    imported = read_pages(write(tmp_path, files))
    (page,) = imported.content.documents
    assert (page.title, page.site, imported.skipped) == ("Cool towns", "daily.example", ())
    assert [(block.kind, block.text, block.credit) for block in page.blocks] == [
        ("heading", "Cool towns", ""),
        ("paragraph", f"{WIND} A tower of 10³ bricks lasts for centuries <b>.", ""),
        ("image", "A tower", "Town archive"),
        ("heading", "Shade", ""),
        ("paragraph", f"{TREES} {ROOFS}", ""),
    ]
    clippings = [(clipping.block, clipping.text) for clipping in imported.content.clippings]
    assert clippings == [(1, WIND), (2, "Bricks. A tower"), (4, TREES), (4, ROOFS)]
    assert list(imported.files) == [page.blocks[2].picture.file]


def test_a_folder_of_markdown_text_and_images(tmp_path):
    markdown = f"""---\nauthor: x\n---\n# The *wind*\n\n{WIND}\n\n![A tower](art/t.svg "Drawn")
\n```\n{ROOFS}\n```\n\n## References\n\nCooling the cities of the desert with towers of brick.\n"""
    files = {
        "a.md": markdown,
        "art/t.svg": svg(),
        "b.TXT": f"Trees\r\n\r\n{TREES}\r\n{WIND}".encode("utf-16"),
        "red_roof.jpg": raster(kind="JPEG"),
        ".DS_Store": b"\0\1",
    }
    seen = []
    imported = read_pages(write(tmp_path, files), lambda *counts: seen.append(counts))
    titles = [(page.id, page.title) for page in imported.content.documents]
    assert titles == [("a.md", "The wind"), ("b.TXT", "Trees"), ("red_roof.jpg", "red roof")]
    clippings = [(clipping.text, clipping.credit) for clipping in imported.content.clippings]
    assert clippings == [(WIND, ""), ("A tower", "Drawn"), (TREES, ""), ("red roof", "")]
    assert (seen, imported.skipped) == ([(1, 4), (2, 4), (3, 4), (4, 4)], ())
    assert "site of its own" in imported.notes[0]


def test_an_index_made_on_windows(tmp_path):
    index = "My pages\r\nFile;URL;Title;License\r\n.\\Sub\\A.md;www.bbc.co.uk/a;Café;MIT\r\n"
    index += "b.md;javascript:run();;\r\n;;Lost;\r\n"
    files = {"index.csv": index.encode("cp1252"), "sub/a.md": WIND, "b.md": TREES, "c.md": ROOFS}
    imported = read_pages(write(tmp_path, files))
    pages = [(p.id, p.url, p.site, p.title, p.licence) for p in imported.content.documents]
    assert pages == [
        ("Sub/A.md", "https://www.bbc.co.uk/a", "bbc.co.uk", "Café", "MIT"),
        ("b.md", "", "b.md", "b", ""),
    ]
    for note in ("cp1252", "row 4, column 'url'", "row 5, column 'file'"):
        assert note in " ".join(imported.notes)


def test_a_browsers_folder_of_assets_holds_no_pages(tmp_path):
    embedded = base64.b64encode(raster(colour="blue")).decode()
    page = f"<p>{WIND}</p><img src='a_files/t.png'><img src='data:image/png;base64,{embedded}'>"
    files = {"a.html": page, "a_files/t.png": raster(), "a_files/advert.html": f"<p>{TREES}</p>"}
    (document,) = read_pages(write(tmp_path, files)).content.documents
    assert [block.kind for block in document.blocks] == ["paragraph", "image", "image"]


def test_a_qr_code_stays_in_its_page_but_is_no_clipping(tmp_path):
    files = {"a.html": f"<p>{WIND}</p><img src=q.png alt='QR code of a link'>", "q.png": raster()}
    pages = read_pages(write(tmp_path, files)).content
    assert (len(pages.documents[0].blocks), len(pages.clippings)) == (2, 1)


def test_what_cannot_be_used_is_listed_and_the_rest_is_read(tmp_path):
    files = {
        "a.md": f"{WIND}\n\n![](gone.png) ![](broken.png)",
        "broken.png": b"oops",
        "copy.md": WIND,
        "empty.html": "",
        "app.html": "<html><body><script>start()</script></body></html>",
        "binary.html": raster(),
        "paper.pdf": "%PDF-1.7",
    }
    os.mkfifo(tmp_path / "pipe.txt")
    imported = read_pages(write(tmp_path, files))
    expected = {
        "gone.png": "missing",
        "broken.png": "damaged",
        "copy.md": "same content as a.md",
        "empty.html": "empty",
        "app.html": "no main text",
        "binary.html": "not a text file",
        "paper.pdf": "kind of file",
        "pipe.txt": "missing",
    }
    assert [page.id for page in imported.content.documents] == ["a.md"]
    assert reasons(imported).keys() == expected.keys()
    assert all(cause in reasons(imported)[file] for file, cause in expected.items())


def test_nothing_outside_the_folder_is_read(tmp_path):
    write(tmp_path, {"out/p.md": TREES, "out/p.png": raster()})
    ways_out = ("../out", "link", "%2E%2E/out", tmp_path / "out")
    page = WIND + "".join(f"\n\n![]({way}/p.png)" for way in ways_out)
    index = f"file\na.md\n../out/p.md\nlinked.md\nLINK/p.md\n{tmp_path}/out/p.md\n"
    folder = write(tmp_path / "in", {"a.md": page, "list.csv": index})
    (folder / "link").symlink_to(tmp_path / "out")
    (folder / "linked.md").symlink_to(tmp_path / "out/p.md")
    for path in (folder, folder / "list.csv"):
        imported = read_pages(path)
        assert [clipping.text for clipping in imported.content.clippings] == [WIND]
        assert "outside the corpus folder" in reasons(imported)["linked.md"]


def test_nothing_is_fetched(tmp_path):
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        url = f"http://127.0.0.1:{server.server_port}/a.png"
        page = f"<link rel=stylesheet href={url}><p>{WIND}</p><img src={url}><iframe src={url}>"
        imported = read_pages(write(tmp_path, {"a.html": page}))
        server.socket.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.socket.accept()
    assert "not fetched" in reasons(imported)[url]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "no page could be read"),
        ({"index.csv": "file\ngone.md\n"}, "gone.md: The file is missing"),
        ({"index.csv": "path,url\na.md,\n"}, "no column 'file'. The columns are 'path', 'url'"),
        ({"index.csv": "", "index.tsv": ""}, "both index.csv and index.tsv"),
    ],
)
def test_a_corpus_without_pages_is_an_error(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        read_pages(write(tmp_path, files))


def test_another_process_and_place_give_the_same_bytes(tmp_path):
    files = {"a.html": ARTICLE, "My tower.png": raster(), "b.md": "![T](t.svg)", "t.svg": svg()}
    here = write(tmp_path / "here", files)
    there = write(tmp_path / "there", dict(reversed(files.items())))
    script = """import pathlib, sys; from experiments.corpus.pages import read_pages
sys.stdout.buffer.write(read_pages(pathlib.Path(sys.argv[1])).content.model_dump_json().encode())"""
    output = subprocess.run([sys.executable, "-c", script, there], capture_output=True, check=True)
    assert (output.stdout.decode(), output.stderr) == (
        read_pages(here).content.model_dump_json(),
        b"",
    )


def test_the_real_pages(shared_data):
    imported = read_pages(shared_data / "pages")
    pages = {page.id: page for page in imported.content.documents}
    books = [
        block for id, page in pages.items() if id.startswith("books/") for block in page.blocks
    ]
    assert len(pages) == 80
    assert sum(block.kind == "image" for block in books) == 187
    assert sum(skip.file.startswith("books/") for skip in imported.skipped) == 4
    assert len({page.site for id, page in pages.items() if id.startswith("web/")}) == 19
    for clipping in imported.content.clippings:
        assert clipping.text
        assert pages[clipping.document].blocks[clipping.block].picture == clipping.picture
    reference = json.loads((shared_data / "pages/web_expected_text.json").read_bytes())
    right = []
    for file, expected in reference.items():
        text = " ".join(block.text for block in pages[file].blocks)
        right += [passage in text for passage in expected.get("with", [])]
        right += [passage not in text for passage in expected.get("without", [])]
    assert sum(right) >= 0.9 * len(right) > 0
