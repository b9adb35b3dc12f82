"""The steps between tasks, through the participant protocol."""

from datetime import timedelta

import pytest
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.design.forms import QuestionnaireStep
from experiments.design.items import Item
from experiments.models import Participant
from experiments.participation.answers import AnswerError, stored_answer
from experiments.participation.leaving import exclude, readmit
from tests.steps.support import ANSWERS, CHECK, EVERY_TYPE, Person, load
from tests.studies import PAGE

pytestmark = pytest.mark.django_db

RIGHT, WRONG = {"colour": 1}, {"colour": 2}


def after(person, seconds):
    """Move the present step's start that far into the past."""
    row, shift = person.row, timedelta(seconds=seconds)
    times = {"step_entered_at": row.step_entered_at - shift}
    times["opens_at"] = row.opens_at and row.opens_at - shift
    Participant.objects.filter(pk=row.pk).update(**times)
    return person


def test_every_type_is_stored_once_and_a_bad_answer_stores_nothing(tmp_path):
    load(tmp_path, EVERY_TYPE)
    person = Person()
    for change, cause in (
        ({"often": None}, "'often' has no answer"),
        ({"often": 3}, "one of -2, -1, 0, 1, 2"),
        ({"often": True}, "needs a number"),
        ({"hand": "Left"}, "from 1 to 2"),
        ({"pets": [1, 2, 3]}, "at most 2"),
        ({"pets": [1, 1]}, "twice"),
        ({"meals": [1, 2]}, "every option"),
        ({"hours": 25}, "at least 0 and at most 24"),
        ({"why": " "}, "'why' has no answer"),
        ({"why": "x" * 41}, "at most 40"),
        ({"aims": [3, 3, 3]}, "one option of each"),
        ({"whyy": "So."}, "Did you mean 'why'"),
    ):
        assert cause in person.next(ANSWERS | change)["message"]
    assert person.stored() == {}
    assert person.next(ANSWERS)["status"] == "finished"
    person.next(ANSWERS | {"often": 1}, step="main.1")
    assert person.stored() == {
        "often": "-2",
        "hand": "",
        "pets": "Cat;Eel",
        "meals": "Tea;Lunch;Supper",
        "hours": "7.5",
        "why": "=1+1 שלום",
        "aims": "Fun;Rest;Rest",
    }


ANY = st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters())


@settings(derandomize=True, database=None, max_examples=100, deadline=None)
@given(ANY | st.lists(ANY | st.lists(ANY), max_size=3) | st.just("\0\ud800"))
def test_any_answer_is_refused_or_can_be_stored(answer):
    for item in QuestionnaireStep.model_validate(EVERY_TYPE).asked.values():
        try:
            text = stored_answer(item, list(item.options), answer)
        except AnswerError:
            continue
        assert b"\0" not in text.encode()
        assert text or not item.required


def test_shuffled_options_keep_their_order_and_their_meaning(tmp_path):
    options = {f"o{number}": f"Option {number}" for number in range(8)}
    item = {"type": "choice", "text": "Which?", "options": options, "shuffle": True}
    load(tmp_path, {"questionnaire": "q", "items": {"a": item}})
    orders = set()
    for person in (Person(), Person()):
        shown = person.step["items"][0]["options"]
        assert person.step["items"][0]["options"] == shown
        person.next({"a": shown[2]["value"]})
        assert options[person.stored()["a"]] == shown[2]["text"]
        orders.add(str(shown))
    assert len(orders) == 2


@pytest.mark.parametrize(
    ("keys", "right", "wrong"),
    [
        ({"type": "number", "correct": {"min": 18}}, "18", "17.5"),
        ({"type": "number", "correct": [4, 5]}, "5", "6"),
        ({"type": "text", "correct": "Blue sky"}, "blue  SKY", "blue"),
        ({"type": "choice", "options": [*"abc"], "correct": [*"ab"]}, "b", "c"),
        ({"type": "choice", "options": [*"abc"], "multiple": True, "correct": [*"ba"]}, "a;b", "a"),
        ({"type": "ranking", "options": [*"ab"], "correct": [*"ba"]}, "b;a", "a;b"),
    ],
)
def test_what_counts_as_right(keys, right, wrong):
    item = Item.model_validate({"text": "Well?"} | keys)
    assert [item.is_right(answer) for answer in (right, wrong, "")] == [True, False, False]


def test_a_repeated_request_costs_no_attempt_and_nothing_gives_the_answer_away(tmp_path):
    load(tmp_path, CHECK, PAGE)
    person = Person()
    replies = [person.place(), person.next(WRONG, attempt=1), person.next(WRONG, attempt=1)]
    assert [reply["step"]["attempt"] for reply in replies] == [1, 2, 2]
    assert ["grass" in reply["step"]["hint"] for reply in replies] == [False, True, True]
    seen = str(replies) + person.client.get(f"/run/{person.token}").text
    assert not any(word in seen for word in ("secret", "correct", "'right'"))
    assert person.next(RIGHT, attempt=3)["error"] == "wrong_step"
    assert person.next(RIGHT, attempt=2)["step"]["kind"] == "page"
    attempts = person.row.responses.order_by("pk").values_list("attempt", "correct")
    assert list(attempts) == [(1, False), (2, True)]
    assert "failed_check" not in person.row.flags


def test_s13_a_screen_out_stands_and_frees_its_slot_once(tmp_path):
    load(tmp_path, CHECK | {"attempts": 1}, PAGE, participants=1)
    out = Person(retry_key="mine")
    assert Person().joined.json()["error"] == "full"
    ended = out.next(WRONG)
    assert (ended["status"], ended["step"]["kind"]) == ("screened_out", "screened_out")
    again = [out.place(), out.next(RIGHT, step="main.1", attempt=2), out.next(step="main.2")]
    assert again == [ended] * 3
    assert Person(retry_key="mine").place() == ended
    exclude(out.row.pk, "By mistake.")
    readmit(out.row.pk)
    assert Person().token
    out.withdraw()
    assert Person().joined.json()["error"] == "full"


@pytest.mark.parametrize(
    "codes", [{}, {"completion_code": "A", "screen_out_code": "B", "no_consent_code": "N"}]
)
def test_s5_each_ending_has_its_own_code_and_keeps_it(tmp_path, client, codes):
    debriefs = {"debrief": "For finishers."}, {"debrief": "For all.", "screened_out": True}
    load(tmp_path, CHECK | {"attempts": 1}, *debriefs, **codes)
    declined = [client.get("/s/small/").context["declined"]["code"] for _ in range(2)]
    assert not Participant.objects.exists()
    done, out = Person(), Person()
    promised = out.row.completion_code
    early = [done.next(RIGHT), done.next()]
    assert done.row.completion_code not in [reply["step"].get("code") for reply in early]
    first = [done.next()["step"]["code"], out.next(WRONG)["step"]["code"], declined[0]]
    assert [done.step["code"], out.step["code"], declined[1]] == first
    assert len(set(first)) == 3
    assert first[1] != promised
    assert first == (list(codes.values()) or first)
    assert done.step["html"] == "<p>For finishers.</p>\n<p>For all.</p>\n"
    assert out.step["html"] == "<p>For all.</p>\n"


def test_the_code_for_declining_outlasts_the_secret_key(tmp_path, client, settings):
    load(tmp_path, PAGE)
    before = client.get("/s/small/").context["declined"]["code"]
    settings.SECRET_KEY = "that of a restored site"
    assert client.get("/s/small/").context["declined"]["code"] == before


def test_s24_careless_answers_are_flagged_with_reasons_and_exclude_nobody(tmp_path):
    load(tmp_path, EVERY_TYPE)
    care = {"seconds": 60, "touched": list(ANSWERS)}
    cases = [
        (60, care, {}),
        (60, care | {"pasted": ["why"]}, {"pasted": "Pasted text into why in about."}),
        (60, care | {"seconds": 2}, {"instant": "Gave 8 answers in about within 2.0 s."}),
        (
            60,
            care | {"touched": list(ANSWERS)[1:]},
            {"no_interaction": "Answered often in about with no pointer, touch or key."},
        ),
    ]
    for seconds, activity, flags in cases:
        person = after(Person(), seconds)
        person.next(ANSWERS, activity=activity)
        assert person.row.flags == flags
    # The server's clock overrules a page's claim, and a script that says nothing is no person.
    for activity, names in ((care, {"instant"}), (None, {"instant", "no_interaction"})):
        person = after(Person(), -3600)
        person.next(ANSWERS, activity=activity)
        assert person.row.flags.keys() == names
    outcomes = Participant.objects.values_list("status", "exclusion", "holds_slot")
    assert set(outcomes) == {("finished", "", True)}


def test_an_attention_check_among_other_items_only_flags(tmp_path):
    load(tmp_path, {"questionnaire": "q", "items": {"a": "A?", "b": {"text": "2!", "correct": 2}}})
    person = Person()
    assert person.next({"a": 1, "b": 1})["status"] == "finished"
    assert person.row.flags["failed_check"] == "Failed q, with a wrong answer to b."


def test_the_server_times_a_break(tmp_path):
    load(tmp_path, {"break": "2h"}, PAGE, slot_timeout="1m")
    person = Person()
    assert person.next()["error"] == "too_early"
    assert person.row.slot_expires_at > timezone.now() + timedelta(hours=1.9)
    assert 3000 < after(person, 3600).step["seconds_left"] <= 3600
    assert after(person, 3600).step["seconds_left"] == 0
    assert person.next()["step"]["kind"] == "page"


@pytest.mark.parametrize(
    ("screen_out", "status", "flag"),
    [(True, "screened_out", "screened_out"), (False, "finished", "small_window")],
)
def test_s18_a_window_that_stays_small(tmp_path, screen_out, status, flag):
    load(tmp_path, {"window": {"width": 1000, "height": 600}, "screen_out": screen_out})
    fits, small = Person(), Person()
    assert fits.next({"width": "wide"})["error"] == "invalid"
    assert fits.next({"width": 1000, "height": 600})["status"] == "finished"
    assert small.next({"width": 1000, "height": 599})["status"] == status
    assert fits.row.flags == {}
    assert small.row.flags == {
        flag: "Had a window of 1000 by 599 pixels, where 1000 by 600 were needed."
    }


def test_each_group_gets_its_own_video_and_words(tmp_path):
    (tmp_path / "other.webm").write_bytes(b"\x1a\x45\xdf\xa3webm")
    levels = {
        "a": {"film": "clip.webm", "tool": "pen"},
        "b": {"film": "other.webm", "tool": "brush"},
    }
    factors = {"group": {"assign": "between", "levels": levels}}
    version = load(
        tmp_path, {"video": "$group.film", "text": "The $group.tool, $$5."}, factors=factors
    )
    people = [Person(), Person()]
    assert {(p.step["video"], p.step["html"]) for p in people} == {
        (f"/media/{version.files[it['film']]}", f"<p>The {it['tool']}, $5.</p>\n")
        for it in levels.values()
    }
    assert "has no `captions`" in version.warnings[0]
    for person, watched in zip(people, (True, False), strict=True):
        person.next({"watched": watched})
        assert ("video_unwatched" in person.row.flags) != watched


def test_consent_is_to_the_text_that_was_read(tmp_path, client):
    load(tmp_path, PAGE, consent="Old *words*.")
    read = client.get("/s/small/").context["consent_hash"]
    early = Person(consent_hash=read, retry_key="mine")
    load(tmp_path, PAGE, consent="New words.")
    assert Person(consent_hash=read).joined.json()["error"] == "consent_changed"
    assert Person(consent_hash=read, retry_key="mine").token == early.token
    assert "Old <em>words</em>." in client.get(f"/run/{early.token}").text
