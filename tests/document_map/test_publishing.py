import json

import pytest
from django.core.management import CommandError

from experiments.apparatus.document_map.apparatus import DocumentMapApparatus
from experiments.models import Job, Preparation, Study
from tests.document_map.support import take_part, write_study
from tests.studies import PAGES

pytestmark = pytest.mark.django_db

DISPLAY = {"display": {"assign": "within", "levels": ["mds", "random"]}}
PAIRED = {
    "factors": DISPLAY | {"set": {"assign": "paired", "levels": ["a", "b"]}},
    "for_each": ["display", "set"],
}
IDEAS = {"path": "ideas.csv", "text": "idea"}


def texts(step):
    return frozenset(dot["text"] for dot in step["config"]["dots"])


@pytest.mark.parametrize(
    "design",
    [
        {},
        PAIRED,
        PAIRED | {"corpora": {"a": IDEAS, "b": IDEAS | {"label": "subject"}}},
    ],
    ids=["one corpus", "a paired factor", "one file twice"],
)
def test_nobody_sorts_a_document_twice_and_each_sample_meets_each_display(
    command, tmp_path, design
):
    settings = {"documents": 30} | ({"corpus": "$set"} if "corpora" in design else {})
    command("loadstudy", write_study(tmp_path, settings=settings, **design))
    people = [take_part(Study.objects.get()) for _ in range(4)]
    assert all(len(texts(told["mds"]) | texts(told["random"])) == 60 for told in people)
    at_mds = [texts(told["mds"]) for told in people]
    assert [at_mds.count(sample) for sample in at_mds] == [2] * 4
    assert Preparation.objects.count() == 2


def test_between_subjects_everyone_has_the_same_dots_and_a_shuffle_of_their_own(command, tmp_path):
    command("loadstudy", write_study(tmp_path, "between"))
    steps = [step for _ in range(4) for step in take_part(Study.objects.get()).values()]
    assert len({texts(step) for step in steps}) == 1
    assert len({str([(d["x"], d["y"]) for d in step["config"]["dots"]]) for step in steps}) == 1
    assert len({json.dumps(step["config"]) for step in steps}) == 3


def test_a_map_is_made_by_a_job_and_never_again(command, tmp_path, monkeypatch):
    command("loadstudy", write_study(tmp_path, "between"))
    assert [(job.task, job.state) for job in Job.objects.all()] == [
        ("experiments.preparations.prepare", "done")
    ]
    monkeypatch.delattr(DocumentMapApparatus, "prepare")
    assert "Nothing is new" in command("loadstudy", write_study(tmp_path, "between"))[0]
    assert "version 2" in command("loadstudy", write_study(tmp_path, "between", title="New"))[0]
    assert Job.objects.count() == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"settings": {"documents": 2}}, r"study.json:\d+: documents: .* from 3 to 500"),
        ({"settings": {"documents": 501}}, "from 3 to 500 documents, not 501"),
        ({"settings": {"documents": 61}}, "'ideas' has 60 documents, but `documents` is 61"),
        ({"settings": {"documents": 31}}, "other maps take 31.*nobody sorts a document twice"),
        ({"corpora": {"ideas": IDEAS | {"text": "body"}}}, "The columns are 'idea', 'subject'"),
        ({"corpora": {"ideas": IDEAS | {"where": {"idea": {}}}}}, "a value or a list of values"),
        ({"corpora": {"ideas": {"name": "x", "text": "idea"}}}, "give `text` to importcorpus"),
    ],
)
def test_bad_input_names_its_cause_and_opens_nothing(command, tmp_path, changes, message):
    with pytest.raises(CommandError, match=message):
        command("loadstudy", write_study(tmp_path, **changes))
    assert not Study.objects.exists()


def test_a_corpus_of_the_wrong_kind_is_refused(command, tmp_path):
    settings = {"corpus": "ideas", "prompt": "Why?", "queries": ["trees"]}
    steps = [{"task": "composition", "name": "compose", "settings": settings}]
    path = write_study(tmp_path, sessions=[{"name": "main", "steps": steps}], analysis=[])
    with pytest.raises(CommandError, match=r"json:\d+: corpus: 'composition' takes saved pages"):
        command("checkstudy", path)
    command("importcorpus", PAGES, "--name", "web")
    with pytest.raises(CommandError, match="as saved pages, but its task takes short documents"):
        command("loadstudy", write_study(tmp_path, corpora={"ideas": {"name": "web"}}))


def test_a_collapsed_map_leaves_the_version_before_it_open(command, tmp_path, shared_data):
    command("loadstudy", write_study(tmp_path))
    polis = shared_data / "comments/polis/american-assembly.bowling-green/comments.csv"
    settings, corpora = {"documents": 45, "ties": "primary"}, {"ideas": {"path": str(polis)}}
    with pytest.raises(CommandError, match=r"has collapsed.*Use `ties: secondary`"):
        command("loadstudy", write_study(tmp_path, settings=settings, corpora=corpora))
    assert Study.objects.get().current.number == 1


def test_a_job_that_fails_opens_nothing_and_is_tried_again(command, tmp_path, monkeypatch):
    def fail(*arguments):
        raise MemoryError("none left")

    with monkeypatch.context() as patch:
        patch.setattr(DocumentMapApparatus, "prepare", fail)
        with pytest.raises(CommandError, match="none left\nNothing was published"):
            command("loadstudy", write_study(tmp_path, "between"))
    assert not Study.objects.exists()
    assert "Published version 1" in command("loadstudy", write_study(tmp_path, "between"))[0]
