"""The simulated participant."""

from statistics import mean

import pytest

from tests.composition.support import DirectPlayer, build, inside

SPACES = ("integrated", "separated")


def collected(apparatus, **who):
    return [e.clipping for e in DirectPlayer(apparatus, **who).run().elements if e.clipping]


@pytest.mark.parametrize("space", SPACES)
def test_it_sees_the_whole_stream_on_time_and_leaves_a_marked_composition(space):
    player = DirectPlayer(build(space=space))
    product = player.run()
    assert (product.clippings_shown, product.flags) == (120, {})
    places = [(t, data["by"]) for t, type, data, _ in player.events if type == "place"]
    assert places == [(3000 * n, "system") for n in range(120)]
    assert 360_000 < player.now < player.phase_ends("compose")

    taken = [
        id for _, type, data, _ in player.events if type == "drag_end" for id in data["collected"]
    ]
    assert sorted(taken) == sorted(e.id for e in product.elements if e.clipping)
    notes = [element.text for element in product.elements if element.kind == "annotation"]
    assert taken
    assert notes
    assert all(note.startswith("Simulated: ") for note in notes)
    for element in product.elements:
        assert inside(player.state["elements"][element.id], player.config["cool"])


@pytest.mark.parametrize("person", range(3))
def test_it_does_the_same_in_both_conditions(person):
    first, second = (DirectPlayer(build(space=space), person) for space in SPACES)
    assert first.run() == second.run()
    assert first.now == pytest.approx(second.now)


def test_people_and_trials_differ_and_a_seed_repeats():
    apparatus = build(collect="2m")
    assert collected(apparatus) == collected(apparatus)
    assert collected(apparatus) != collected(apparatus, trial=1)
    assert len({len(collected(apparatus, person=person)) for person in range(6)}) > 2


def test_the_effect_multiplies_what_is_collected():
    apparatus = build(collect="2m")
    plain, more = (
        mean(len(collected(apparatus, person=person, effect=effect)) for person in range(25))
        for effect in (1, 1.5)
    )
    assert more / plain == pytest.approx(1.5, abs=0.15)


@pytest.mark.parametrize(
    "settings", [{"queries": ["zeppelin"]}, {"collect": "1s", "compose": "1s"}]
)
def test_it_finishes_with_next_to_nothing_to_collect(settings):
    product = DirectPlayer(build(**settings)).run()
    assert product.clippings_shown <= 1
    assert product.flags == {}
