"""A log is read in bounded pieces, each event once, while it grows."""

import pytest

from experiments.replay import pieces
from tests.watching.support import Page, get, pass_time


def read_on(client, trial, after=""):
    found = [get(client, f"trials/{trial.pk}/events?after={after}")]
    while found[-1]["left"]:
        found.append(get(client, f"trials/{trial.pk}/events?after={found[-1]['after']}"))
    return [piece["events"] for piece in found], found[-1]["after"]


def test_pieces_are_bounded_in_events_and_in_size(trial, analyst):
    page = Page(trial)
    for _ in range(3):
        page.send([{"t": 1, "type": "pointer"}] * 2000)
    for size in (600_000, 600_000, 2_000_000, 1):
        page.log("paste", 2, patch={"text": "x" * size})
    found, _ = read_on(analyst, trial)
    assert [len(piece) for piece in found] == [pieces.MOST_EVENTS, 1001, 1, 1, 1]
    assert [event["seq"] for piece in found for event in piece] == list(range(1, 6005))


def test_an_earlier_stream_that_grows_is_not_missed(trial, analyst):
    assert read_on(analyst, trial) == ([[]], "")
    old = Page(trial)
    old.log("a", 1, {"z": "שלום", "a": 1}, {"kept": 1})
    new = Page(trial)
    new.log("b", 2)
    [[first], _], after = read_on(analyst, trial)
    assert (list(first["data"].items()), first["patch"]) == ([("z", "שלום"), ("a", 1)], {"kept": 1})
    old.log("c", 3, patch={"kept": None})
    new.log("d", 4)
    found, _ = read_on(analyst, trial, after)
    assert [(it["type"], it["folded"]) for [it] in found] == [("c", False), ("d", True)]


def test_the_timeline_gets_the_stretches_away(trial, analyst):
    page = Page(trial)
    page.log("visibility", 1000, {"hidden": True})
    page.log("visibility", 4000, {"hidden": False})
    page.log("connection", 9000, {"online": False, "silent": 2000})
    page.log("connection", 12_000, {"online": True})
    page.log("finish", 20_000)
    pass_time(trial, 20)
    page.complete()
    standing = get(analyst, f"trials/{trial.pk}")["standing"]
    assert (standing["hidden"], standing["offline"]) == ([[1000, 4000]], [[7000, 12_000]])
    assert (standing["now"], standing["closed"]) == (20_000, True)


@pytest.mark.parametrize("after", ["x", "-1", "1--2", "1.5", "9" * 30, "%00", "٣"])
def test_a_cursor_that_we_did_not_give_is_refused(trial, analyst, after):
    response = analyst.get(f"/api/v1/studies/small/trials/{trial.pk}/events?after={after}")
    assert (response.status_code, response.json()["error"]) == (422, "invalid")
