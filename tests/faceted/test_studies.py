"""A task whose apparatus is a factor's level, and exploring a study's corpus outside it."""

import json
import random
from collections import Counter

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from jsonschema import Draft202012Validator

from analysis.combining import regroup
from analysis.sample import read_sample
from experiments.access import Role, grant
from experiments.apparatus.result_list.apparatus import ListSettings, ResultListApparatus
from experiments.corpus.faceted.records import SourceRecord
from experiments.design.jsonschema import study_schema
from experiments.design.loading import read_design
from experiments.errors import InputError
from experiments.models import Event, Study, Trial
from experiments.simulation.client import Simulation
from experiments.simulation.effects import Effect
from experiments.versions import apparatuses_of
from tests import studies
from tests.faceted.support import corpus_of

FILMS = "Name,Director,Kind\nFilm A,Ann Mock,Drama\nFilm B,Ann Mock,War\n"
LEVELS = {
    "a": {"tool": "pivot_paths"},
    "b": {"tool": "result_list", "settings": {"page_size": 1, "limit": "1m"}},
}


def write(folder, levels=LEVELS, primary="saved", **task):
    (folder / "films.csv").write_text(FILMS)
    columns = {"title": "Name", "people": ["Director"], "concepts": "Kind"}
    settings = {"corpus": "films", "prompt": "Why?", "words": {"resources": "films"}}
    step = {"task": "$way.tool", "name": "find", "for_each": ["way"], "settings": settings}
    definition = studies.study(
        "films",
        step | task,
        corpora={"films": {"path": "films.csv", "columns": columns}},
        factors={"way": {"assign": "within", "levels": levels}},
        analysis=[{"task": "find", "compare": "way", "primary": [primary]}],
    )
    return studies.write(folder, definition)


@pytest.fixture
def study(db, tmp_path):
    call_command("loadstudy", write(tmp_path))
    return Study.objects.get(slug="films")


def test_each_level_has_its_apparatus_and_settings(study, client):
    found = {levels["way"]: it for _, levels, it in apparatuses_of(study.current)}
    assert [found[level].settings.limit for level in "ab"] == [600, 60]
    for _ in range(2):
        client.post("/api/v1/studies/films/enrol", {"consent": True}, "application/json")
    taken = {trial.levels["way"]: trial.apparatus for trial in Trial.objects.all()}
    assert taken == {"a": "pivot_paths", "b": "result_list"}


def test_a_search_with_a_target_is_not_combined_with_one_without(study, tmp_path):
    def load(**more):
        settings = {"corpus": "films", "prompt": "Why?", **more}
        path = write(tmp_path, {"a": {}, "b": {}}, "seconds", task="result_list", settings=settings)
        call_command("loadstudy", path)
        return read_sample(Study.objects.get().current, "real")

    with pytest.raises(InputError, match="their tasks differ"):
        regroup(study, [load(), load(target="Drama")], combine=True)


def with_b(**values):
    return {"levels": LEVELS | {"b": LEVELS["b"] | values}}


@pytest.mark.parametrize(
    ("changes", "message", "line"),
    [
        (with_b(tool="result_lst"), "Did you mean 'result_list'", "$way.tool"),
        (with_b(settings={"target": "war"}), "'b' yields the product 'answer'", "$way.tool"),
        (with_b(settings={"page_size": 0}), "page_size: ", "page_size"),
        (with_b(settings=[1]), "write a mapping of settings", '"settings": ['),
        ({"for_each": []}, "Add 'way' to its `for_each`", "$way.tool"),
        ({"task": "$wya"}, "there is no factor 'wya'", "$wya"),
        ({"task": "$way.name"}, "the level 'a' of 'way' has no 'name'", "$way.name"),
        (
            {"task": "result_list", "settings": {"corpus": "films", "target": "(war"}},
            "a bracket is not closed",
            "(war",
        ),
    ],
)
def test_mistakes_are_told_at_their_line(tmp_path, changes, message, line):
    path = write(tmp_path, **changes)
    number = next(n for n, text in enumerate(path.read_text().split("\n"), 1) if line in text)
    with pytest.raises(InputError) as raised:
        read_design(path)
    assert any(f":{number}: " in it and message in it for it in str(raised.value).split("\n"))


def test_only_a_studys_team_explores_its_corpus_and_nothing_is_stored(study, client):
    client.force_login(user := User.objects.create_user("someone"))
    address = f"/api/v1/corpora/{study.current.corpora['films']}/explore/result_list"

    def call(name, **args):
        return client.post(
            f"{address}/calls/{name}", json.dumps({"args": args}), "application/json"
        )

    assert client.get("/api/v1/corpora").json() == []
    assert "nothing to explore yet" in client.get("/corpora/").text
    assert (client.get(address).status_code, call("search").status_code) == (404, 404)

    grant(study, user, Role.ANALYST)
    (listed,) = client.get("/api/v1/corpora").json()
    assert (listed["name"], listed["used_in"], listed["documents"]) == ("films", ["films"], 2)
    assert listed["apparatuses"] == ["info_crystal", "pivot_paths", "result_list"]
    for name in listed["apparatuses"]:
        config = client.get(address.replace("result_list", name)).json()
        assert (config["exploring"], config["words"]["resources"]) == (True, "films")
    found = call("search", anchors=[{"type": "query", "text": "war\0"}]).json()
    assert [row["title"] for row in found["results"]["rows"]] == ["Film B"]
    assert call("details", id=2).json()["message"] == "id: there is no such resource"
    assert call("serch").json()["error"] == "unknown_call"
    assert client.get(address.replace("result_list", "composition")).status_code == 404
    assert not Trial.objects.exists()
    assert not Event.objects.exists()


def test_the_schema_checks_settings_when_a_factor_chooses_the_apparatus(tmp_path):
    def fits(**settings):
        definition = json.loads(write(tmp_path, settings=settings).read_text())
        return Draft202012Validator(study_schema()).is_valid(definition)

    assert fits(corpus="films", limit="$way.limit")
    assert not fits(corpus="films", qestion="Why?")
    assert not fits(corpus="films", words={"resources": 3})


@pytest.mark.parametrize(("settings", "liked"), [({}, "b"), ({"target": "war"}, "a")])
def test_simulated_people_prefer_what_saves_more_or_takes_less_time(settings, liked):
    listing = ResultListApparatus(
        ListSettings(corpus="c", prompt="Why?", **settings), corpus_of(SourceRecord("War")), 1
    )
    step = {
        "options": [{"value": it, "levels": {"way": it}} for it in "ab"],
        "questions": [{"id": str(number)} for number in range(20)],
    }
    answers = Simulation("", "", 1, "", [Effect("way", "b", 100)])._prefer(
        step, random.Random(1), slowed=listing.effect_is_delay(listing.config(1))
    )
    assert Counter(answers.values())[liked] > 15
