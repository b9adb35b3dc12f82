"""These run the real model, which is downloaded once into Hugging Face's cache."""

import csv
import shutil
import sys

import numpy as np
import pytest
from django.core.management import CommandError

from benchmarks.similarity import agreement
from experiments import preparations, versions
from experiments.corpus import embeddings
from experiments.errors import InputError
from experiments.models import Study
from tests import studies
from tests.composition.support import DirectPlayer, build, pages
from tests.document_map.support import take_part, write_study
from tests.support.requirements import Missing

ASKED = {"elements": [], "shown": 0, "count": 10}
# No two share a word.
PARAPHRASES = [
    "The bus is always late",
    "Public transport never runs on time",
    "Plant oaks and maples",
    "We need more trees",
    "Teachers deserve higher salaries",
    "Pay school staff better",
]


@pytest.fixture(scope="module", autouse=True)
def model():
    try:
        embeddings.embed(["ready"])
    except InputError as error:
        raise Missing(str(error)) from error


def remove_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    for cached in (embeddings._load, versions._build, preparations.open_preparation):
        cached.cache_clear()


def test_embeddings_agree_better_with_human_ratings_than_keywords_do(shared_data):
    assert agreement(shared_data, "embeddings") > 0.4 > 0.3 > agreement(shared_data, "keywords")


def test_a_vector_does_not_depend_on_its_batch():
    together = embeddings.embed(["word " * 5000, *PARAPHRASES, "", "树 🌳"])
    assert together[1] == pytest.approx(embeddings.embed(PARAPHRASES[:1])[0], abs=1e-5)
    assert np.linalg.norm(together, axis=1) == pytest.approx(1)


def test_mapdocs_puts_paraphrases_together(command, tmp_path):
    (tmp_path / "t.csv").write_text("\n".join(["text", *PARAPHRASES]))
    out, _ = command("mapdocs", tmp_path / "t.csv", "--text", "text", "--similarity", "embeddings")
    dots = np.array([complex(float(r["x"]), float(r["y"])) for r in csv.DictReader(out.split())])
    assert abs(dots[:, None] - dots).argsort(axis=1)[:, 1].tolist() == [1, 0, 3, 2, 5, 4]


def test_a_published_map_needs_the_model_no_more(db, command, tmp_path, monkeypatch):
    path = write_study(tmp_path, "between", {"similarity": "embeddings", "display": "mds"})
    command("loadstudy", path)
    (before,) = take_part(Study.objects.get()).values()
    remove_extra(monkeypatch)
    assert "Nothing is new" in command("loadstudy", path)[0]
    (after,) = take_part(Study.objects.get()).values()
    assert after["config"] == before["config"]
    with pytest.raises(CommandError, match=r'pip install "\.\[embeddings\]"'):
        command("loadstudy", write_study(tmp_path, "between", {"similarity": "embeddings"}, seed=2))


def test_messy_organizer_places_the_same_stream_by_stored_embeddings(
    db, command, tmp_path, monkeypatch
):
    task = studies.task(collect="1m", compose="1m", for_each=["question", "space", "by"])
    task["settings"]["similarity"] = "$by"
    (tmp_path / "pages").mkdir()
    for page in sorted(studies.PAGES.parent.glob("*.md"))[:6]:
        shutil.copy(page, tmp_path / "pages")
    study = studies.study("related", task, corpora={"pages": {"path": "pages"}})
    study["factors"]["by"] = {"assign": "between", "levels": ["keywords", "embeddings"]}
    command("loadstudy", studies.write(tmp_path, study))
    remove_extra(monkeypatch)
    by = {
        levels["by"]: apparatus
        for _, levels, apparatus in versions.apparatuses_of(Study.objects.get().current)
        if levels["space"] == "integrated" and levels["question"] == "a"
    }
    first, second = (
        [it["element"] for it in by[name].calls()["place"](ASKED)["placements"]] for name in by
    )
    assert [it["clipping"] for it in first] == [it["clipping"] for it in second]
    assert [it["x"] for it in first] != [it["x"] for it in second]
    material = by["embeddings"].material
    assert material.relatedness.to_text(material.clippings[5].text)[5] > 0.7
    assert not material.relatedness.to_text("qqq").any()
    assert DirectPlayer(by["embeddings"]).run().clippings_shown == 15


def test_a_folder_without_a_sound_model_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv(embeddings.FOLDER_SETTING, str(tmp_path))
    with pytest.raises(InputError, match=r"which has no tokenizer\.json"):
        embeddings.embed(["a"])
    (tmp_path / "onnx").mkdir()
    for name in ("tokenizer.json", "onnx/model.onnx"):
        (tmp_path / name).write_text("cut off")
    with pytest.raises(InputError, match="cannot be loaded"):
        embeddings.embed(["a"])


def test_other_languages_do_not_suit_the_model():
    assert embeddings.suits_model(PARAPHRASES)
    assert not embeddings.suits_model(["Die Stadt ist zu laut und der Bus ist nicht da"])
    assert not embeddings.suits_model(["我覺得 Uber 應該納稅"])


@pytest.mark.parametrize(
    ("text", "warned"),
    [("Die Stadt ist zu laut und der Bus ist nicht da.", True), ("The bus is always late.", False)],
)
def test_a_composition_warns_of_another_language_too(text, warned):
    composition = build(pages(("Bus", [text])), similarity="embeddings", queries=["bus"])
    assert any("not seem to be English" in it for it in composition.warnings()) == warned
