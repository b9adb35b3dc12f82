"""What a study file may say of the steps between tasks, and its videos."""

import json

import pytest
from asgiref.sync import async_to_sync

from experiments.design.loading import read_design
from experiments.design.steps import plan_steps
from experiments.errors import InputError
from experiments.versions import publish
from tests import studies
from tests.steps.support import CAPTIONS, CHECK, CLIP, EVERY_TYPE, Person, load, write
from tests.support.requirements import CHECKOUT

VIDEO = {"video": "clip.webm", "captions": "clip.vtt"}


def form(scores=None, **items):
    return {"questionnaire": "q", "items": items or {"a": "A?"}, "scores": scores or {}}


def choice(**keys):
    return {"type": "choice", "text": "Which?", "options": ["x", "y"]} | keys


def ten(**keys):
    items = {f"i{number}": "Well?" for number in range(10)}
    return form({"sus": {"method": "sus", "items": list(items)} | keys}, **items)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (form(a=choice(correct="z")), "'z' is no option"),
        (form(a=choice(optoins=["x"])), "unknown key 'optoins'. Did you mean 'options'"),
        (form(a=choice(options=["x", "x"])), "'x' stands twice"),
        (form(a=choice(options=["x;y", "z"], multiple=True)), "give each option a name"),
        (form(a={"text": "A?", "options": ["x", "y"]}), "`options` is for an item of `type`"),
        (form(a={"text": "A?", "correct": 9}), "no point of the scale is correct"),
        (form(a={"text": "A?", "scale": {"max": 100}}), "at most 21 points"),
        (form(a={"type": "number", "text": "A?", "max": 9, "correct": {"min": 18}}), "no number"),
        (form(a="About $nothing?"), "no factor 'nothing'"),
        (form({"s": {"method": "mean", "items": ["b"]}}), "there is no item 'b'"),
        (form({"seconds": {"method": "mean", "items": ["a"]}}), "factor, measure or column"),
        (form({"s": {"method": "sum", "items": ["a"]}}, a=choice()), "likert or number"),
        (form({"s": {"method": "sus", "items": ["a"]}}), "needs 10 items"),
        (ten(reversed=["i1"]), "reverses every second item by itself"),
        (ten() | {"scale": {"max": 7}}, "a scale from 1 to 5"),
        ({"check": "c", "items": {"a": "A?"}}, "needs an item with a `correct` answer"),
        (CHECK | {"mistakes": 1}, "nobody can fail"),
        ({"break": 30}, "break: 30 is not a duration"),
        ({"break": "1m", "txet": "Rest."}, "Did you mean 'text'"),
        ({"window": {"width": 900}}, "'height' is missing"),
        ({"video": "clip.wbem"}, "Did you mean 'clip.webm'"),
        ({"video": "small.json"}, "no MP4 or WebM video"),
        (VIDEO | {"captions": "clip.webm"}, "takes a WebVTT file"),
        ({"video": "../outside.webm"}, "outside the study file's folder"),
        ({"video": "link.webm"}, "outside the study file's folder"),
    ],
)
def test_a_mistake_is_one_error_with_its_line(tmp_path, step, message):
    path = write(tmp_path / "study", studies.PAGE, step)
    (tmp_path / "outside.webm").write_bytes(CLIP.read_bytes())
    (tmp_path / "study" / "link.webm").symlink_to(tmp_path / "outside.webm")
    with pytest.raises(InputError) as refusal:
        read_design(path)
    count, error = str(refusal.value).splitlines()
    assert count.startswith("1 error")
    assert message in error
    before = path.read_text().partition("Welcome")[0].count("\n") + 2
    assert int(error.split(":")[1]) > before


@pytest.mark.parametrize(
    ("following", "plan", "message"),
    [
        ([{"debrief": "So."}], {}, "a debrief step cannot follow each trial"),
        ([form(a={"txet": "A?"})], {}, "Did you mean 'text'"),
        ([ten()], {"primary": ["suss"]}, "Did you mean 'sus'"),
        ([ten()], {"task": "q"}, "are measures of 'compose'"),
        ([], {"task": "once"}, "asked once, so it can differ only between groups"),
        ([ten(), ten() | {"questionnaire": "r"}], {}, "two scores named 'sus'"),
    ],
)
def test_mistakes_after_each_trial_and_in_the_plan(tmp_path, following, plan, message):
    steps = studies.task(after_each=following), ten() | {"questionnaire": "once"}
    analysis = [{"task": "compose", "compare": "space"} | plan]
    with pytest.raises(InputError, match=f"1 error.*\n.*{message}"):
        read_design(studies.write(tmp_path, studies.study("s", *steps, analysis=analysis)))


def test_steps_follow_each_trial_and_a_break_stands_only_between():
    design = read_design(CHECKOUT / "experiments/examples/sorting/rated.yaml")
    steps = plan_steps(design.study, design.sequences[0])
    assert [(step.id, step.kind) for step in steps[2:8]] == [
        ("main.3.1", "task"),
        ("main.3.1.1", "questionnaire"),
        ("main.3.1.2", "break"),
        ("main.3.2", "task"),
        ("main.3.2.1", "questionnaire"),
        ("main.4", "questionnaire"),
    ]
    assert steps[6].levels == steps[5].levels != steps[3].levels


def test_a_file_without_these_steps_is_stored_without_their_keys(tmp_path):
    stored = read_design(studies.write(tmp_path, studies.study("s"))).study.model_dump_json()
    assert not any(key in stored for key in ("after_each", "screen_out_code", "no_consent_code"))


def test_a_stored_study_reads_back_the_same(tmp_path):
    adult = form(a={"type": "number", "text": "Age?", "correct": {"min": 18}})
    study = read_design(write(tmp_path, EVERY_TYPE, CHECK, adult, VIDEO, {"break": "90s"})).study
    assert type(study).model_validate_json(study.model_dump_json()) == study
    assert json.loads(study.model_dump_json())["sessions"][0]["steps"][-1]["break"] == "90s"


def test_endings_cannot_share_a_code(tmp_path):
    with pytest.raises(InputError, match="screen_out_code: another ending has this code"):
        read_design(write(tmp_path, CHECK, completion_code="A", screen_out_code="A"))


@async_to_sync
async def chunks(response):
    return [chunk async for chunk in response.streaming_content]


@pytest.mark.django_db
def test_a_version_pins_its_video_and_serves_it_in_parts(tmp_path, client):
    path, short = write(tmp_path, VIDEO), CLIP.read_bytes()
    first = load(tmp_path, VIDEO)
    assert load(tmp_path, VIDEO) == first
    early = Person()
    long = short + bytes(range(256)) * 4000
    (tmp_path / "clip.webm").write_bytes(long)
    assert publish(read_design(path), {})[0].number == 2
    assert b"".join(chunks(client.get(early.step["video"]))) == short
    assert b"".join(chunks(client.get(early.step["captions"]))).decode() == CAPTIONS

    url, size = Person().step["video"], len(long)
    whole = chunks(client.get(url))
    assert b"".join(whole) == long
    assert max(map(len, whole)) < size / 3
    for wanted, start, stop in (
        ("0-1", 0, 2),
        ("300000-", 300_000, size),
        ("-5", size - 5, size),
        ("9-99999999", 9, size),
    ):
        part = client.get(url, headers={"Range": f"bytes={wanted}"})
        assert (part.status_code, part["Content-Range"]) == (
            206,
            f"bytes {start}-{stop - 1}/{size}",
        )
        assert b"".join(chunks(part)) == long[start:stop]
        assert int(part["Content-Length"]) == stop - start
    for header, status in ((f"bytes={size}-", 416), ("bytes=5-2", 200), ("bytes=0-1,4-5", 200)):
        assert client.head(url, headers={"Range": header}).status_code == status
    assert client.get(f"/media/{1:064}.mp4").status_code == 404
