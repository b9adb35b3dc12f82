"""Whatever is sent or saved gets an answer or a refusal, and never a server error."""

import json
from copy import deepcopy

import orjson
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from experiments.design.loading import read_design
from experiments.errors import InputError
from experiments.eventlog.messages import MessageError, read_events, read_message
from tests.studies import study

quick = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=250,
    suppress_health_check=list(HealthCheck),
)
texts = st.text(st.sampled_from('a1 $.-:"\\\n\0\ud800\udc00é😀'), max_size=6)
words = st.sampled_from(["space", "$space", "$question.prompt", "pages", "within", "1m", "task"])
leaves = st.none() | st.booleans() | st.integers() | st.floats() | texts | words
values = st.recursive(
    leaves,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(texts | words, inner, max_size=3),
    max_leaves=6,
)
events = st.fixed_dictionaries(
    {"seq": st.just(1), "t": st.just(0.5), "type": texts.filter(bool), "data": values},
    optional={"patch": st.dictionaries(texts, values, max_size=2)},
)
VALID = study("any", analysis=[{"task": "compose", "compare": "space", "primary": ["fluency"]}])


def places(value, at=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*at, key)
            yield from places(value[key], (*at, key))


@quick
@given(events)
def test_any_well_formed_event_can_be_stored(event):
    (entry,) = read_events(read_message(json.dumps({"events": [event]})))
    assert "\0" not in entry.type.encode().decode()
    data = orjson.loads(entry.data)
    if not entry.altered and event["data"] is not None:
        assert data == orjson.loads(json.dumps(event["data"]))


@quick
@given(events, st.sampled_from(["seq", "t", "type", "patch"]), values, st.integers(0, 60))
def test_any_other_message_is_read_or_refused(event, key, value, cut):
    text = json.dumps({"events": [event | {key: value}]})
    for sent in (text, text[:cut], json.dumps(value), json.dumps({"events": value})):
        try:
            entries = read_events(read_message(sent))
        except MessageError as error:
            assert orjson.dumps(error.reply())  # noqa: PT017
        else:
            assert all(entry.seq >= 1 and entry.t >= 0 and entry.type for entry in entries)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("any") / "study.yaml"


def read_or_refused(path):
    try:
        return bool(read_design(path).study.model_dump_json())
    except InputError as error:
        return path.name in str(error)


@quick
@given(st.sampled_from(list(places(VALID))), values)
def test_a_study_file_with_any_value_anywhere_is_read_or_refused(path, place, value):
    definition = parent = deepcopy(VALID)
    for key in place[:-1]:
        parent = parent[key]
    parent[place[-1]] = value
    path.write_text(json.dumps(definition, indent=1))
    assert read_or_refused(path)


@quick
@given(
    st.lists(st.sampled_from([*"a1:-[]{},?|>'\"#% \n\t\0", "&x ", "*x", "<<: ", "!!int ", "!x "]))
)
def test_any_yaml_is_read_or_refused(path, pieces):
    path.write_text("format: 1\nslug: " + "".join(pieces))
    assert read_or_refused(path)
