"""Merging two edits, and setting a key without disturbing the rest."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.drafting.merging import merge
from experiments.drafting.rewriting import assign
from experiments.errors import InputError

texts = st.lists(st.sampled_from(["", "a", "b", "c", "d"]), max_size=8).map("\n".join)


@settings(max_examples=80, derandomize=True, deadline=None)
@given(texts, texts, texts)
def test_a_merge_keeps_a_lone_edit_and_every_new_line(base, ours, theirs):
    assert merge(base, ours, base) == merge(base, base, ours) == (ours, True)
    assert merge(base, ours, ours) == (ours, True)
    new = {*ours.split("\n"), *theirs.split("\n")} - {*base.split("\n")}
    assert new <= {*merge(base, ours, theirs).text.split("\n")}


def test_edits_of_neighbouring_lines_merge_and_of_one_line_clash():
    assert merge("a\nb\nc\n", "A\nb\nc\nd\n", "a\nB\nc\n") == ("A\nB\nc\nd\n", True)
    marked = "a\n<<<<<<< yours\nx\n=======\ny\n>>>>>>> theirs\nc"
    assert merge("a\nb\nc", "a\nx\nc", "a\ny\nc") == (marked, False)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("seed: 1  # 😀\n", "seed: 1  # 😀\ncorpora:\n  a: NEW\n"),
        ("corpora:\n# next\nseed: 1", "corpora:\n  a: NEW\n# next\nseed: 1"),
        ("corpora: {b: {path: b}}\n", "corpora:\n  b: {path: b}\n  a: NEW\n"),
        ("corpora:\n    b: {path: b}  # b\n", "corpora:\n    b: {path: b}  # b\n    a: NEW\n"),
        (
            "corpora:\n  a:\n    path: x\n    where:\n      k:\n      - 1\n\n# next\nseed: 1\n",
            "corpora:\n  a: NEW\n\n# next\nseed: 1\n",
        ),
        ("consent: |\n  Yes\n\n", "consent: |\n  Yes\ncorpora:\n  a: NEW\n\n"),
    ],
)
def test_setting_a_corpus_leaves_comments_and_layout(before, after):
    entry = {"path": "my ideas, #1.csv", "text": "true", "where": {"kept": ["007", "yes"]}}
    written = '{path: "my ideas, #1.csv", text: "true", where: {kept: ["007", yes]}}'
    assert assign(before, "s.yaml", ["corpora", "a"], entry) == after.replace("NEW", written)


def test_json_stays_json_and_a_shared_anchor_is_not_changed_behind_its_alias():
    assert json.loads(assign('{"slug": "a", "seed": 1}', "s.json", ["slug"], "b"))["slug"] == "b"
    with pytest.raises(InputError, match="anchors"):
        assign("corpora:\n  a: &x {path: a}\n  b: *x\n", "s.yaml", ["corpora", "a"], {"path": "c"})
