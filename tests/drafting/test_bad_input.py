"""What is refused changes nothing, and a draft reaches nothing but its own upload."""

import gzip
import io
import stat
import struct
import zipfile

import pytest
from django.core.management import call_command

from experiments.drafting import archives
from experiments.models import Study
from tests.drafting.support import IDEAS, SOURCE, work, zipped

SECRET = "text\nSecret one\nSecret two\nSecret three\n"


def link():
    member = zipfile.ZipInfo("link.csv")
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    return zipped({member: "../outside.csv"})


def understated():
    packed = zipped({"big.txt": "0" * 2_000_000})
    return packed.replace(struct.pack("<I", 2_000_000), struct.pack("<I", 10))


def locked():
    packed = bytearray(zipped({"a.txt": "a"}))
    packed[packed.index(b"PK\x01\x02") + 8] |= 1
    return bytes(packed)


BAD_ZIPS = [
    (zipped({"fine.txt": "a", "a/../../out.txt": "a"}), "leads out"),
    (zipped({"..\\out.txt": "a"}), "leads out"),
    (zipped({"/out.txt": "a"}), "leads out"),
    (zipped({"C:/out.txt": "a"}), "leads out"),
    (zipped({"a" * 300: "a"}), "cannot name a file"),
    (link(), "is a link"),
    (zipped({"big.txt": "0" * 2_000_000}), "over the limit"),
    (zipped({f"{number}.txt": "" for number in range(51)}), "over the limit"),
    (zipped({"book.xlsx": zipped({"sheet.xml": "0" * 2_000_000})}), "over the limit"),
    (zipped({"works.gz": gzip.compress(b"0" * 2_000_000)}), "over the limit"),
    (understated(), "damaged"),
    (zipped({"a.txt": "a"}, zipfile.ZIP_BZIP2), "Deflate"),
    (locked(), "password"),
    (zipped({"a": "a", "a/b": "b"}), "cannot be unpacked"),
    (zipped({"a.txt": "a" * 100})[:-30], "damaged"),
    (zipped({"__MACOSX/._a": "a"}), "no files"),
]


def stored(settings):
    return sorted(path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file())


def test_a_refused_upload_changes_nothing(desk, settings, monkeypatch):
    monkeypatch.setattr(archives, "MOST_BYTES", 1_000_000)
    monkeypatch.setattr(archives, "MOST_FILES", 50)
    desk.start()
    before = desk.call("get"), desk.call("get", "/material"), stored(settings)
    for content, cause in BAD_ZIPS:
        for path in ("/api/v1/drafts", "/corpora/ideas", "/files"):
            message = desk.upload(path, "bad.zip", content, 422)["message"]
            assert message.startswith("bad.zip: ")
            assert cause in message
    again = zipped({"study.yaml": SOURCE, "ideas.csv": IDEAS})
    assert "taken" in desk.upload("/api/v1/drafts", "again.zip", again, 422)["message"]
    assert "no study file" in desk.upload("/api/v1/drafts", "a.csv", IDEAS, 422)["message"]
    assert "cannot be a name" in desk.upload("/corpora/1st", "a.csv", IDEAS, 422)["message"]
    assert "is the study file" in desk.upload("/files", "study.yaml", "x", 422)["message"]
    clash = zipped({"ideas.csv/a": "a", "b": "b"})
    assert "file and a folder" in desk.upload("/files", "a.zip", clash, 422)["message"]
    desk.call("put", "", {"source": "#" * 200_001, "revision": 1}, 422)
    assert (desk.call("get"), desk.call("get", "/material"), stored(settings)) == before
    assert Study.objects.count() == 1


def test_a_draft_reads_nothing_outside_its_upload(desk, tmp_path):
    secret = tmp_path / "secret.csv"
    secret.write_text(SECRET)
    (tmp_path / "secret.mp4").write_bytes(b"\0\0\0\x18ftypmp42")
    call_command("importcorpus", secret, name="theirs", stdout=io.StringIO(), stderr=io.StringIO())
    desk.start()

    def refusal(old, new):
        [error] = desk.errors(SOURCE.replace(old, new))
        return error

    there = refusal("ideas.csv", str(secret))
    assert there[0] == 9
    assert "leads out of the study's folder" in there[1]
    # Nor does the answer tell what is there.
    for path in (tmp_path / "secrets.csv", "../" * 9 + str(secret), "..", f"..\\..\\{secret}"):
        assert refusal("ideas.csv", str(path)) == there
    assert refusal("ideas.csv", "x" * 300 + "/" + "x" * 300)[0] == 9
    assert "cannot read another study's" in refusal("path: ideas.csv", "name: theirs")[1]
    assert "outside" in refusal("page: The first wording.", f"video: {tmp_path}/secret.mp4")[1]
    assert refusal("slug: small", "slug: theirs")[0] == 3

    for entry in ({"path": str(secret)}, {"name": "theirs"}):
        assert desk.call("put", "/corpora/ideas", {"entry": entry}, 202)["state"] == "missing"
        desk.call("get", "/corpora/ideas", status=422)
        desk.call("post", "/previews", status=422)
        desk.call("post", "/rehearsal", {"participants": 1}, 422)
        desk.call("post", "/publish", desk.call("get"), 422)

    index = f"file\nown.md\n{secret}\n{'../' * 12}{secret}\n"
    folder = zipped({"index.csv": index, "own.md": "# Own\n\nThis page is the upload's own text."})
    desk.upload("/corpora/listed", "listed.zip", folder, 202)
    listed = desk.corpus("listed")
    assert listed["documents"] == 1
    assert ["outside" in entry["reason"] for entry in listed["skipped"]] == [True, True]


def test_another_studys_draft_is_out_of_reach(desk):
    desk.start()
    errand = desk.call("post", "/changes", status=202)["id"]
    desk.publish()
    desk.slug = "other"
    desk.upload("/api/v1/drafts", "study.yaml", SOURCE, 201, slug="other")
    assert desk.errors() == [(9, "path: ideas.csv does not exist. Paths start at the study file.")]
    desk.call("get", f"/errands/{errand}", status=404)


@pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")
def test_uploaded_html_and_svg_never_run_here(desk):
    script = "<script>alert(1)</script>"
    drawing = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200" onload="alert(1)">'
        f'{script}<rect width="9" height="9"/></svg>'
    )
    page = f"<html><body>{script}<p>Text may speak of a &lt;script&gt;alert(1) too.</p></body>"
    desk.start(SOURCE.replace("A small study", f"A {script}"))
    desk.upload("/corpora/web", "web.zip", zipped({"a.html": page, "b.svg": drawing}), 202)
    work()
    items = desk.call("get", "/corpora/web")["items"]
    [address] = [item["picture"] for item in items if item["picture"]]
    picture = desk.client.get(address)
    assert picture["Content-Security-Policy"].startswith("sandbox")
    assert b"alert" not in picture.content
    for path in ("design/", "design/preview", "corpora/", "corpora/web/?part=documents"):
        html = desk.client.get(f"/studies/small/{path}").text
        assert "alert(1)" in html
        assert "<script>alert" not in html
    download = desk.client.get("/api/v1/studies/small/draft/folder")
    assert download["Content-Disposition"].startswith("attachment")
    assert "small/corpora/web/a.html" in zipfile.ZipFile(io.BytesIO(b"".join(download))).namelist()
