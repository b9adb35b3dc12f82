"""Editing a draft and its corpora."""

import io
import json
import zipfile
from pathlib import Path

import pytest
from django.core.management import call_command
from jsonschema import Draft202012Validator

from experiments.bundled import EXAMPLES, examples
from experiments.corpus.kinds import KINDS
from experiments.design.parsing import parse
from experiments.models import Study
from tests.dashboard.brief import definition
from tests.drafting.support import IDEAS, SOURCE, work


def loadstudy(path):
    call_command("loadstudy", path, stdout=io.StringIO(), stderr=(said := io.StringIO()))
    return said.getvalue()


def test_errors_come_at_their_lines_and_a_draft_with_errors_is_kept(desk):
    desk.start()
    desk.edit("seed:", "sead:")
    broken = desk.edit("limit: 5m", "limit: 5")["source"]
    (first, unknown), (second, duration) = desk.errors()
    assert (first, second) == (5, 19)
    assert "Did you mean 'seed'?" in unknown
    assert "not a duration" in duration
    assert desk.errors(SOURCE.replace("seed: 1", "seed: a: b"))[0][0] == 5
    assert desk.errors("")[0] == (1, "this is not a study file, which begins with `format: 1`.")
    assert "Line 5" in desk.call("post", "/changes", status=422)["message"]
    assert desk.call("get")["source"] == broken


def test_the_outline_and_the_power_are_the_drafts(desk):
    desk.start(SOURCE.replace("participants: 2", "participants: 34"))
    outline = desk.call("post", "/check")["outline"]
    orders = [[trial["levels"]["display"] for trial in row] for row in outline["sequences"]]
    assert orders == [["mds", "random"], ["random", "mds"]]
    # Two limits of 5 minutes, 5 + 3 + 3 words at three a second, and 10 s for the one choice.
    assert outline["seconds"]["most"] == pytest.approx(600 + 11 / 3 + 10)
    asked = desk.client.get("/studies/small/power/?draft=1", headers={"Accept": "application/json"})
    [curve] = asked.json()["curves"]
    # R: power.t.test(n = 34, delta = 0.5, type = "paired", strict = TRUE)$power is 0.8077775.
    assert (curve["needed"], curve["planned"]) == (34, "80.8%")


def test_two_editors_lose_nothing(desk):
    base = desk.start()["source"]
    theirs = desk.edit("seed: 1", "seed: 2")["source"]
    ours = {"source": base.replace("A small", "A tiny"), "revision": 1}
    assert desk.call("put", "", ours, 409)["draft"]["source"] == theirs
    for _ in range(2):  # As when the first reply is lost.
        merged = desk.call("put", "", ours | {"base": base})
        assert (merged["source"], merged["revision"]) == (theirs.replace("A small", "A tiny"), 3)
    clash = {"source": base.replace("seed: 1", "seed: 3"), "revision": 1, "base": base}
    both = desk.call("put", "", clash, 409)["both"]
    assert "seed: 3\n=======\ntitle: A tiny study\nseed: 2\n" in both
    assert desk.call("get") == merged


def test_a_table_is_imported_once_its_columns_are_chosen(
    desk, settings, django_capture_on_commit_callbacks
):
    desk.start()
    table = "who;said;kept\n1;Red hats;y\n2;Blue hats;y\n3;Red hats;y\n4;Old boots;y\n5;Rude;n\n"
    assert desk.upload("/corpora/more", "Umfrage ü.csv", table, 202)["state"] == "queued"
    refused = desk.corpus("more")
    assert refused["message"].startswith("corpora/more/Umfrage ü.csv: it is not clear which")
    assert refused["columns"][2] == {"name": "kept", "values": ["y", "n"]}

    entry = refused["entry"] | {"text": "said", "where": {"kept": ["y"]}}
    desk.call("put", "/corpora/more", {"entry": entry}, 202)
    corpus = desk.corpus("more")
    assert (corpus["documents"], corpus["skipped"][0]["file"]) == (3, "row 4")
    found = desk.call("get", "/corpora/more", {"q": "HATS"})["items"]
    assert [item["text"] for item in found] == ["Red hats", "Blue hats"]
    assert desk.call("get")["source"].startswith("# A comment that must stay.")

    with django_capture_on_commit_callbacks(execute=True):
        desk.call("delete", "/files?path=corpora/more")
    assert desk.corpus("more")["state"] == "missing"
    assert [path.read_text() for path in settings.MEDIA_ROOT.glob("drafts/*/*")] == [IDEAS]


@pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")
def test_the_downloaded_folder_is_the_published_version(desk, tmp_path):
    desk.start()
    desk.upload("/corpora/ideas", "other.csv", IDEAS + "Ponds in parks\n", 202)
    desk.publish()
    packed = b"".join(desk.client.get("/api/v1/studies/small/draft/folder"))
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path)
    loadstudy(tmp_path / "small" / "study.yaml")
    assert Study.objects.get().versions.count() == 1


def test_a_study_from_the_command_line_is_edited_without_its_files(desk, tmp_path, admin_client):
    (folder := tmp_path / "study").mkdir()
    (tmp_path / "ideas.csv").write_text(IDEAS)
    (folder / "how.mp4").write_bytes(b"\0\0\0\x18ftypmp42")
    source = SOURCE.replace("ideas.csv", "../ideas.csv")
    source = source.replace("page: The first wording.", "video: how.mp4")
    (path := folder / "study.yaml").write_text(source)
    loadstudy(path)
    desk.client = admin_client
    assert desk.call("get")["source"] == source
    path.write_text(source := source.replace("seed: 1", "seed: 2"))
    loadstudy(path)
    assert desk.call("get")["source"] == source

    desk.edit("A small", "A renamed")
    path.write_text(source.replace("seed: 2", "seed: 3"))
    loadstudy(path)
    assert "the draft lacks its changes" in admin_client.get("/studies/small/design/").text
    (tmp_path / "ideas.csv").unlink()
    (folder / "how.mp4").unlink()
    assert desk.publish() == {"version": 4, "new": True}
    first, *_, last = Study.objects.get().versions.order_by("number")
    assert (last.corpora, last.files) == (first.corpora, first.files)
    assert last.design.title == "A renamed study"
    # Other choices would need the files again.
    desk.edit("../ideas.csv", "../ideas.csv, text: text")
    assert "leads out" in desk.errors()[0][1]


def test_loadstudy_loses_no_edit_of_a_draft(desk, tmp_path):
    def load(seed):
        (path := tmp_path / "study.json").write_text(
            json.dumps(definition("small") | {"seed": seed})
        )
        return "has other edits" in loadstudy(path), path.read_text()

    def overtaken():
        return "lacks its changes" in desk.client.get("/studies/small/design/").text

    mine = desk.start(), desk.call("get", "/material")["files"]
    told, first = load(1)
    assert (told, overtaken()) == (True, True)
    assert desk.call("get")["source"] == mine[0]["source"]
    assert desk.call("get", "/material")["files"] == mine[1]

    # Once it has taken the version's text and has no files of its own, it follows again.
    desk.call("delete", "/files?path=ideas.csv")
    seen = desk.edit(SOURCE, first)
    assert not overtaken()
    told, second = load(2)
    followed = desk.call("get")
    assert (told, followed["source"], followed["saved_by"]) == (False, second, None)
    # An editor that was open meanwhile has not yet saved its edit of the text before.
    late = seen | {"source": first.replace("Synthetic", "Mine"), "base": first}
    assert "Mine" in desk.call("put", "", late, 409)["both"]


@pytest.mark.parametrize("name", [example.name for example in examples()])
def test_every_example_makes_a_sound_draft_and_fits_the_schema(desk, name):
    assert desk.client.post("/api/v1/drafts", {"example": name, "slug": "small"}).status_code == 201
    checked = desk.call("post", "/check")
    assert checked["errors"] == []
    assert 60 < checked["outline"]["seconds"]["most"] < 4 * 3600
    written = parse((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"), Path("a.yaml")).value
    states = [corpus["state"] for corpus in desk.call("get", "/material")["corpora"]]
    assert states == ["unread"] * len(written.get("corpora", ()))
    Draft202012Validator(desk.client.get("/schema/study-1.json").json()).validate(written)


def test_a_corpus_of_every_kind_can_be_browsed(desk):
    desk.start()
    uploads = {
        "ideas.csv": IDEAS,
        "page.md": "# Shade\n\nTall trees keep a whole street cool in summer.",
        "towns.csv": "town,a,b,c\nAy,1,2,3\nBe,4,5,6\nCe,7,8,10\n",
        "papers.csv": "title,authors,year,keywords\n"
        + "".join(f"Paper {n},Author {n},200{n},maps\n" for n in range(4)),
    }
    kinds = set()
    for file, content in uploads.items():
        name = Path(file).stem
        desk.upload(f"/corpora/{name}", file, content, 202)
        kinds.add(desk.corpus(name)["kind"])
        word = {"ideas": "buses", "page": "trees", "towns": "Ce", "papers": "Author 3"}[name]
        assert word in desk.client.get(f"/studies/small/corpora/{name}/").text
    assert kinds == set(KINDS)


def test_a_study_file_is_read_however_it_was_saved(desk):
    source = SOURCE.replace("A small study", "Eine kleine Übung")
    for encoding, end in (("utf-16", "\r\n"), ("utf-8-sig", "\r"), ("cp1252", "\n")):
        saved = source.replace("\n", end).encode(encoding)
        draft = desk.upload("/api/v1/drafts", "mine.yaml", saved, 201, slug=encoding)
        assert draft["source"] == source.replace("slug: small", f"slug: {encoding}")
        assert bool(draft["note"]) == (encoding == "cp1252")


def test_the_schema_knows_each_apparatuses_settings(client):
    schema = client.get("/schema/study-1.json").json()
    Draft202012Validator.check_schema(schema)

    def fits(old, new):
        study = parse(SOURCE.replace(old, new), Path("a.yaml")).value
        return Draft202012Validator(schema).is_valid(study)

    assert schema["$defs"]["document_map"]["properties"]["limit"]["default"] == "45m"
    assert fits("$display", "random")
    assert not fits("$display", "sideways")
    assert not fits("limit:", "collect:")
    assert not fits("document_map", "document_mop")
    assert not fits("seed:", "sead:")


def test_a_build_that_fails_says_why_and_publishes_nothing(desk):
    desk.start(**{"ideas.csv": "text\nOnly one\n"})
    errand = desk.call("post", "/publish", {"revision": 1}, 202)["id"]
    work()
    message = desk.call("get", f"/errands/{errand}")["message"]
    assert message.startswith("Corpus 'ideas': ideas.csv: a corpus of short documents needs")
    desk.enrol(404)
