import json
from pathlib import Path

import pytest
from django.core.management import CommandError

import experiments

EXAMPLES = Path(experiments.__file__).parent / "examples"


@pytest.fixture
def power(command):
    return lambda *options: json.loads(command("power", *options, "--json")[0])


def test_sample_sizes_match_the_reference(power, reference):
    for case in reference["paired_power"]:
        options = "--alpha", case["alpha"], "--power", case["power"]
        assert power("--dz", case["d_z"], *options)["n"] == case["n"]
    for case in reference["between_power"]:
        found = power("--d", case["d"], "--alpha", case["alpha"], "--power", case["power"])
        assert (found["n_each"], found["n"]) == (case["n_each"], 2 * case["n_each"])


def test_rounding_up_to_whole_sequences(power):
    found = power("--dz", 0.5, "--sequences", 4)
    assert (found["n"], found["n_balanced"]) == (34, 36)
    # power.t.test(n, delta = .5, type = "paired", strict = TRUE), and n = 64 in two samples.
    assert (found["power"], found["power_balanced"]) == pytest.approx((0.8077775013, 0.8306656074))
    assert power("--d", 0.5)["power"] == pytest.approx(0.80145955792)


@pytest.mark.parametrize("effect", [0.01, 0.5, -2, 10])
def test_the_curve_rises_through_the_answer(power, effect):
    found = power(f"--dz={effect}")
    powers = [reached for _, reached in found["curve"]]
    assert powers == sorted(powers)
    assert min(n for n, reached in found["curve"] if reached >= 0.8) == found["n"]


def test_a_study_file_gives_the_sequences_and_the_family(command, power):
    out, _ = command("power", EXAMPLES / "ideation/study.yaml", "--dz", 0.5)
    # power.t.test(delta = .5, power = .8, sig.level = .05 / 3, type = "paired") gives 44.78.
    assert "As computed: 45 participants" in out
    assert "4 sequences: 48 participants" in out
    assert power(EXAMPLES / "sorting/between.yaml", "--d", 0.5, "--comparisons", 1)["n"] == 128


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--dz", 0], "above 0"),
        (["--dz", "nan"], "above 0"),
        (["--dz", 1e-5], "over 1,000,000"),
        (["--dz", 0.5, "--power", 80], "like 0.8"),
        (["--dz", 0.5, "--alpha", 5], "like 0.05"),
        (["--dz", 0.5, "--sequences", 0], "number of sequences is 0"),
        (["--dz", 0.5, "--groups", 2], "Correct --groups"),
        ([EXAMPLES / "ideation/study.yaml", "--d", 0.5], "Give the effect as --dz"),
    ],
)
def test_impossible_figures_are_refused(command, options, message):
    with pytest.raises(CommandError, match=message):
        command("power", *options)
