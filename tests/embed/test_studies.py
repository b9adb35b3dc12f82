"""An embedded page from the study file to the server's answers, in this process."""

import gzip
import io
import json
import zipfile

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command

from analysis.measures.kinds import measure_alone
from experiments.apparatus.embed.apparatus import EmbedApparatus
from experiments.apparatus.embed.settings import EmbedSettings
from experiments.design import folders
from experiments.design.loading import read_design
from experiments.drafting.checking import DraftFolder
from experiments.drafting.downloading import write_zip
from experiments.errors import InputError
from experiments.hosting.markup import with_script
from experiments.models import Draft, Study
from experiments.versions import apparatuses_of
from tests import studies
from tests.drafting.conftest import desk  # noqa: F401
from tests.drafting.support import zipped
from tests.embed.support import fill, study, task

PAGE = "<!doctype html><p>Grüße – “so” good</p>"
TAG = '<script src="/static/apparatus/embed/study.js"></script>'


@pytest.fixture
def load(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "storage"

    def load(files, *steps):
        fill(tmp_path / "study" / "site", files)
        path = studies.write(tmp_path / "study", study("small", *steps or [task()]))
        call_command("loadstudy", path, stdout=io.StringIO(), stderr=io.StringIO())
        return Study.objects.get().current

    return load


def address(version):
    [(_, _, apparatus)] = apparatuses_of(version)
    return apparatus.folders["folder"].address


def test_a_version_pins_every_file(load, client):
    first = load({"index.html": PAGE, "lib/a.js": "one()", ".env": "KEY=1"})
    assert load({}) == first
    second = load({"lib/a.js": "two()"})
    assert (first.number, second.number) == (1, 2)
    assert client.get(f"{address(first)}lib/a.js").content == b"one()"
    packed = client.get(f"{address(second)}LIB/A.js", headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(packed.content) == b"two()"
    for path in (".env", "../small.json", "%2e%2e/small.json", "lib", "lib/b.js"):
        assert client.get(address(first) + path).status_code == 404
    assert client.get(f"/embed/{0:064}/index.html").status_code == 404
    assert client.get(f"/media/{first.files['site/']}").status_code == 404


def test_every_answer_is_sandboxed_and_sets_no_cookie(load, client):
    at = address(load({"index.html": PAGE, "a.svg": "<svg/>", "a.mp4": "12345", "a.xyz": "?"}))
    for path, kind in {
        "": "text/html; charset=utf-8",
        "a.svg": "image/svg+xml",
        "a.mp4": "video/mp4",
        "a.xyz": "application/octet-stream",
        "gone.html": "text/plain",
    }.items():
        answer = client.get(at + path)
        sandbox, sources = answer["Content-Security-Policy"].split("; ")[:2]
        assert sandbox == "sandbox allow-scripts allow-forms allow-pointer-lock"
        assert sources == f"default-src http://testserver{at} data: blob:"
        assert (answer["Content-Type"], dict(answer.cookies)) == (kind, {})
    part = client.get(f"{at}a.mp4", headers={"Range": "bytes=1-2"})
    assert (part.status_code, part["Content-Range"]) == (206, "bytes 1-2/5")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_page_is_served_alike_however_it_was_saved(load, client, encoding):
    served = client.get(address(load({"Index.HTML": PAGE.encode(encoding)}))).content.decode()
    assert served == f"<!doctype html>{TAG}<p>Grüße – “so” good</p>"


def test_a_declared_charset_means_what_it_does_to_a_browser(load, client):
    page = '<meta charset = "ISO-8859-1"><p>“Größe” – 5 €'
    assert page in client.get(address(load({"index.html": page.encode("cp1252")}))).text


def test_the_script_goes_first_and_lines_keep_their_numbers():
    page = (
        '<!-- a -->\n<!DOCTYPE html>\n<SCRIPT src=a.js></SCRIPT><script>"<script src=b>"</script>'
    )
    assert with_script(page) == (
        f"<!-- a -->\n<!DOCTYPE html>{TAG}\n"
        '<SCRIPT crossorigin src=a.js></SCRIPT><script>"<script src=b>"</script>'
    )
    assert with_script("<p>Bare") == f"{TAG}<p>Bare"


def test_what_cannot_load_is_a_warning(load):
    page = """<link rel=stylesheet href="a%20b.css?v=1"><a href="https://site.invalid/">A link</a>
        <script src="https://site.invalid/lib.js"></script>
        <script type=module src="/assets/main.js"></script>
        <img src="gone.png"><img src="data:,">"""
    other, absolute, missing = load({"index.html": page, "a b.css": ""}).warnings
    assert "line 2, loads https://site.invalid/lib.js, but other sites are blocked" in other
    assert "line 3, loads /assets/main.js, but paths must be relative" in absolute
    assert "line 4, loads gone.png, which is not in the folder" in missing


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"folder": "sit"}, "there is no folder sit. Did you mean 'site'"),
        ({"folder": "."}, "cannot be the one that holds the study file"),
        ({"folder": "../other"}, "outside the study file's folder"),
        ({"folder": "site/index.html"}, "is a file. Name the folder"),
        ({"page": "indx.html"}, "site has no indx.html. Add `page: index.html`"),
        ({"page": "../index.html"}, "name an HTML file inside the `folder`"),
        ({"corpus": "pages"}, "'corpus'"),
        ({"measures": ["seconds"]}, "'seconds' is a column of the export"),
        ({"measures": ["group"]}, "'group' is also a measure"),
        ({"measures": ["two words"]}, "cannot name a measure"),
        ({"measures": ["rt", "RT"]}, "only in letter case"),
        ({"measures": {"rt": {"unit": "$group"}}}, "every condition needs the same measures"),
        ({"measures": {"rt": {"min": 5, "typical": 1}}}, "`typical` is below the `min` of 5"),
        ({"measures": ["rts"]}, "there is no measure 'rt'. Did you mean 'rts'"),
    ],
)
def test_a_mistake_in_the_study_file_is_named(tmp_path, settings, cause):
    fill(tmp_path, {"study/site/index.html": PAGE, "other/index.html": PAGE})
    keys = {
        "factors": {"group": {"assign": "between", "levels": ["a", "b"]}},
        "analysis": [{"task": "try", "compare": "group", "primary": ["rt"]}],
    }
    with pytest.raises(InputError) as refusal:
        read_design(studies.write(tmp_path / "study", study("small", task(**settings), **keys)))
    assert cause in str(refusal.value)


def test_a_folder_with_a_link_out_or_too_many_files_is_refused(tmp_path, monkeypatch):
    fill(tmp_path, {"study/site/index.html": PAGE, "study/site/a.js": "", "private.txt": "x"})
    site = tmp_path / "study" / "site"
    for target in (tmp_path / "private.txt", site, site.parent):
        (site / "link").symlink_to(target)
        with pytest.raises(InputError, match="site/link is a link"):
            folders.files_in(site, site.parent)
        (site / "link").unlink()
    monkeypatch.setattr(folders, "MOST_FILES", 1)
    with pytest.raises(InputError, match="site has more than 1 files"):
        folders.files_in(site, site.parent)


def test_a_task_with_no_corpus_can_have_material_prepared(load, monkeypatch):
    monkeypatch.setattr(EmbedApparatus, "recipes", lambda trials, seed: [{"a": 1}] * len(trials))
    monkeypatch.setattr(EmbedApparatus, "prepare", lambda *given: repr(given[:2]).encode())
    [(_, _, apparatus)] = apparatuses_of(load({"index.html": PAGE}))
    assert (apparatus.corpus, apparatus.prepared) == (None, b"({'a': 1}, None)")


def test_reported_values_are_checked_and_a_skipped_trial_has_no_time():
    measures = {"rt": {"min": 0}, "errors": {"whole": True}, "score": {}}
    settings = EmbedSettings(folder="site", prompt="Try.", limit="1m", measures=measures)

    def measured(seconds, **state):
        product = EmbedApparatus(settings, None, 1).product(state, {"task": seconds}, 1)
        return measure_alone(product, seconds), product.flags

    good = {"rt": 1.5, "errors": 2, "score": -3}
    assert measured(9, measures=good, finished=True) == (good | {"seconds": 9}, {})
    assert measured(60, measures=good) == (good | {"seconds": 60}, {})
    values, flags = measured(9, measures=good)
    assert (values["seconds"], list(flags)) == (None, ["skipped"])
    bad = {"rt": -1, "errors": 0.5, "score": "NaN", "seconds": 1}
    assert measured(9, measures=bad, finished=True) == (
        {"rt": None, "errors": None, "score": None, "seconds": 9},
        {
            "invalid_measures": "Left out: rt was -1, which is below the `min` of 0; "
            "errors was 0.5, which is not whole; score was no usable number.",
            "undeclared_measures": "Reported, but not under `measures`: 'seconds'.",
        },
    )
    assert measured(60, measures=[1])[1] == {
        "missing_measures": "Never reported: rt, errors, score."
    }
    assert measured(60, measures={"rt": 10**400, "errors": True})[0]["rt"] is None


def test_a_zip_is_uploaded_published_and_replaced_in_the_designer(desk):  # noqa: F811
    source = json.dumps(study("small", task(folder="builds/site"), task("more")), indent=1)
    files = {"site/index.html": PAGE, "site/js/a.js": "one()", "builds/site/index.html": PAGE}
    desk.upload("/api/v1/drafts", "s.zip", zipped(files | {"study.json": source}), 201)
    assert desk.errors() == []
    desk.publish()
    desk.upload("/files", "site.zip", zipped({"site/index.html": PAGE, "site/b.js": "two()"}), 200)
    assert "The folder site/ has other content." in json.dumps(desk.built("/changes"))
    at = desk.step(desk.preview(step="main.2.1"))["config"]["address"].removesuffix("index.html")
    assert desk.client.get(f"{at}b.js").content == b"two()"
    assert desk.client.get(f"{at}js/a.js").status_code == 404


def test_a_page_from_the_command_line_goes_on_in_the_designer(desk, load):  # noqa: F811
    first = load({"index.html": PAGE, "js/a.js": "one()"})
    desk.client.force_login(User.objects.create_superuser("admin"))
    desk.edit("Try this.", "Try that.")
    desk.publish()
    second = Study.objects.get().current
    assert (second.number, second.files) == (2, first.files)
    write_zip(DraftFolder.of(Draft.objects.get()), packed := io.BytesIO())
    assert zipfile.ZipFile(packed).read("small/site/js/a.js") == b"one()"
    assert "js/a.js" in desk.client.get("/studies/small/material/").text


def test_folders_that_a_factor_names_go_on_in_the_designer(desk, tmp_path):  # noqa: F811
    fill(tmp_path / "own", {"page-a/index.html": PAGE, "page-b/index.html": PAGE + "b"})
    step = task(folder="page-$kind") | {"for_each": ["kind"]}
    factors = {"kind": {"assign": "within", "levels": ["a", "b"]}}
    path = studies.write(tmp_path / "own", study("small", step, factors=factors))
    call_command("loadstudy", path, stdout=io.StringIO(), stderr=io.StringIO())
    desk.client.force_login(User.objects.create_superuser("admin"))
    desk.edit("Try this.", "Try that.")
    assert desk.errors() == []
