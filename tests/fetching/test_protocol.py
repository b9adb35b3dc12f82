"""The composition paper's protocol, from its starter folder to a simulated trial."""

import random
import shutil
from io import StringIO

import pytest
from django.core.management import call_command
from ruamel.yaml import YAML

from experiments.design.loading import read_design
from experiments.design.steps import plan_steps
from experiments.errors import InputError
from experiments.versions import apparatuses_of, find_study
from tests.composition.support import DirectPlayer
from tests.fetching.standin import FREE, figure
from tests.support.requirements import CHECKOUT

STARTER = CHECKOUT / "experiments" / "starters" / "composition-protocol"


def fill(server, sentences):
    """An article for each of the starter's queries, of nonsense that holds the query's words."""
    factors = YAML(typ="safe").load(STARTER / "study.yaml")["factors"]
    questions = (factors["training_question"]["levels"] | factors["question"]["levels"]).values()
    chance = random.Random(1)

    def words():
        return " ".join("".join(chance.choices("bdfgklmaeiou", k=6)) for _ in range(4))

    for query in (query for question in questions for query in question["queries"]):
        prose = "".join(f"<p>Synthetic {query} is {words()}.</p>" for _ in range(sentences))
        server.articles[query.title()] = prose + figure(f"{query}.jpg", query)
        server.files[f"{query}.jpg"] = FREE
        server.results[query] = [query.title()]
    return [len(question["queries"]) for question in questions]


@pytest.mark.django_db
def test_it_is_fetched_published_and_played(server, tmp_path):
    study = shutil.copytree(STARTER, tmp_path / "study") / "study.yaml"
    assert fill(server, sentences=6) == [6, 6, 6, 6]
    with pytest.raises(InputError, match="fetchcorpus` can fetch pages"):
        read_design(study)
    out = StringIO()
    call_command(
        "fetchcorpus", study, wiki=server.api, contact="a@b.example", stdout=out, stderr=out
    )
    assert "Saved 24 pages and 24 images." in out.getvalue()
    call_command("loadstudy", study, stdout=out, stderr=out)

    version = find_study("composition-protocol").current
    assert len(version.sequences) == 8
    steps = plan_steps(version.design, version.sequences[0])
    assert [step.kind for step in steps if step.kind not in ("page", "window")] == [
        *("task", "task", "wait", "task", "task", "preference", "debrief", "end")
    ]
    assert version.design.sessions[1].opens_after == 2 * 86400
    apparatuses = [apparatus for _, _, apparatus in apparatuses_of(version)]
    assert {(one.settings.collect, one.settings.compose) for one in apparatuses} == {(1080, 600)}
    assert len({one.settings.prompt for one in apparatuses}) == 4
    assert all(all(one.stream.found.values()) for one in apparatuses)

    player = DirectPlayer(apparatuses[-1])
    assert any(element.clipping for element in player.run().elements)
    shown = [one for one in player.state["elements"].values() if one.get("clipping")]
    assert {one["kind"] for one in shown} == {"image", "text"}
    assert all("CC BY" in one["credit"] for one in shown)
