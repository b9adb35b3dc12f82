"""Scores, from cases worked by hand to the exported scripts, and their erasure."""

import random
from statistics import fmean

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from analysis.export.jobs import request_export
from analysis.measures.scoring import scores_of
from analysis.models import Analysis
from analysis.report.document import report_of_study
from analysis.report.jobs import report_path
from analysis.sample import read_sample
from experiments.design.loading import read_design
from experiments.models import Cohort, Participant, Response
from experiments.participation.describing import describe
from experiments.participation.enrolment import enrol
from experiments.participation.progress import advance, locked
from experiments.participation.quality import Activity
from experiments.simulation.answering import complete
from experiments.simulation.effects import Effect, ratio_for
from tests.analysis import support
from tests.export.conftest import command, export, no_report
from tests.export.support import check_scripts, run_scripts
from tests.steps.support import ANSWERS, CHECK, EVERY_TYPE, Person, load, write
from tests.studies import read_table

__all__ = ["command", "export", "no_report"]

EFFECTS = [Effect("space", "integrated", 3), Effect("group", "b", 3)]
FACTORS = ["collaboration", "enjoyment", "exploration", "expressiveness", "immersion", "results"]
SUS, TLX, CSI = (
    [f"{letter}{n}" for n in range(size)] for letter, size in (("s", 10), ("t", 6), ("c", 12))
)
RATINGS = {
    "questionnaire": "ratings",
    "items": dict.fromkeys(SUS, "Well?")
    | {name: {"text": "Much?", "scale": {"min": 0, "max": 100, "step": 5}} for name in TLX[:5]}
    | {"t5": {"text": "Good?", "scale": {"min": -3, "max": 3}}}
    | {name: {"text": "So?", "scale": {"min": 0, "max": 10}, "required": False} for name in CSI},
    "scores": {
        "sus": {"method": "sus", "items": SUS},
        "tlx": {"method": "raw_tlx", "items": TLX, "reversed": ["t5"]},
        "csi": {"method": "csi", "items": CSI, "pairs": "weights.aims"},
        "total": {"method": "sum", "items": ["s0", "s1", "t5"], "reversed": ["s1"]},
        "calm": {"method": "mean", "items": ["c2", "c3"], "reversed": ["c3"]},
    },
}
WEIGHTS = {
    "questionnaire": "weights",
    "items": {"aims": {"type": "pairs", "text": "Which?", "options": FACTORS}},
}
# Of each pair the later factor, so that they are chosen 0, 1, 2, 3, 4 and 5 times.
LATER = ";".join(b for place in range(6) for b in FACTORS[place + 1 :])
GIVEN = dict(
    zip(
        SUS + TLX + CSI,
        [
            5,
            2,
            4,
            1,
            3,
            3,
            5,
            1,
            4,
            2,
            *(70, 10, 55, 30, 85, 0),
            *(1, 1, 8, 6, 9, 10, 5, 4, 3, 7, 10, 8),
        ],
        strict=True,
    )
)
WORKED = {
    # 4 + 3 + 2 + 4 + 3 from the odd items and 3 + 4 + 2 + 4 + 3 from the even ones: 32 times 2.5.
    "sus": 80,
    # The middle of -3 to 3 is 50: 300 over 6.
    "tlx": 50,
    # 2*0 + 14*1 + 19*2 + 9*3 + 10*4 + 18*5 = 209.
    "csi": 209 / 3,
    "total": 5 + 4 + 0,
    "calm": (8 + 4) / 2,
}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, WORKED),
        (dict(zip(SUS, [5, 1] * 5, strict=True)), {"sus": 100}),
        (dict(zip(SUS, [1, 5] * 5, strict=True)), {"sus": 0}),
        (dict.fromkeys(SUS, 5), {"sus": 50}),
        ({"t5": -3}, {"tlx": 350 / 6, "total": 6}),
        (dict.fromkeys(CSI, 10), {"csi": 100}),
        ({"c0": "", "c1": ""}, {"csi": 209 / 3}),
        # Collaboration now wins its five pairs, and is left out: 0 + 14*0 + 19 + 18 + 30 + 72.
        (
            {"c0": "", "c1": "", "aims": ";".join(FACTORS[:1] * 5 + LATER.split(";")[5:])},
            {"csi": 139 / 3},
        ),
        ({"c2": ""}, {"csi": None, "calm": None, "sus": 80}),
        ({"aims": ""}, {"csi": None}),
    ],
)
def test_scores_match_cases_worked_by_hand(tmp_path, changes, expected):
    design = read_design(write(tmp_path, RATINGS, WEIGHTS)).study
    answers = {("ratings", name): str(answer) for name, answer in (GIVEN | changes).items()}
    answers["weights", "aims"] = changes.get("aims", LATER)
    found = scores_of(design, "ratings", answers)
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def play(study, number, change=lambda step, answers: answers):
    """As `simulate` does, with odds of a high rating that are tripled in `integrated` and `b`."""
    pk = enrol(study, Cohort.SIMULATED).pk
    while True:
        with locked(pk) as person:
            if (step := describe(person)["step"])["kind"] in ("end", "screened_out"):
                return person
            if step["kind"] == "task":
                last = support.log(support.begin(person), "finish", t=9000 + number)
                advance(person, step["id"], last=last)
                continue
            effect = ratio_for(EFFECTS, step.get("levels", {}))
            sent = complete(
                step, random.Random(number), random.Random(f"{number}{step['id']}"), effect
            )
            answers, activity = (
                change(step, sent.get("answers")),
                Activity(**sent.get("activity", {})),
            )
            advance(person, step["id"], answers, attempt=sent.get("attempt", 1), activity=activity)


@pytest.mark.django_db
def test_scores_are_measures_from_the_plan_to_the_scripts(export):
    settings = {"corpus": "pages", "prompt": "Why?", "queries": ["rivers"], "space": "$space"}
    task = {"task": "composition", "name": "compose", "for_each": ["space"], "settings": settings}
    once = EVERY_TYPE | {"scores": {"habit": {"method": "mean", "items": ["often", "hours"]}}}
    steps = [
        {"window": {"width": 9, "height": 9}},
        CHECK,
        task | {"after_each": [RATINGS, {"break": "1h"}]},
        WEIGHTS,
        once,
        {"debrief": "So."},
    ]
    study = support.load(
        factors={
            "space": {"assign": "within", "levels": ["separated", "integrated"]},
            "group": {"assign": "between", "levels": ["a", "b"]},
        },
        sessions=[{"name": "main", "steps": steps}],
        analysis=[
            {"task": "compose", "compare": "space", "primary": ["sus", "tlx", "csi", "seconds"]},
            {"task": "about", "compare": "group", "primary": ["habit"]},
        ],
    )
    later = [b for a in range(1, 7) for b in range(a + 1, 7)]
    by_hand = {"s0": GIVEN, "aims": {"aims": later}, "often": ANSWERS}
    play(study, 0, lambda step, own: by_hand.get(next(iter(own or {}), ""), own))
    play(study, 1, lambda step, own: own | {"c2": None} if step["id"] == "main.3.1.1" else own)
    play(study, 2, lambda step, own: own | {"c0": None} if step["id"] == "main.3.1.1" else own)
    for number in range(3, 8):
        assert play(study, number).flags == {}
    play(study, 8, lambda step, own: {"colour": 2} if step["kind"] == "check" else own)
    folder = export("--simulated")

    for trial in read_table(folder, "trials")[:2]:
        assert {name: float(trial[name]) for name in WORKED} == pytest.approx(WORKED)
    wide = read_table(folder, "wide")
    cells = {"sus_integrated": 80, "about_habit": 2.75, "about_meals_Tea": 1, "about_pets_Dog": 0}
    cells |= {"weights_aims_results": 5, "ratings_t0_separated": 70}
    assert {name: float(wide[0][name]) for name in cells} == cells
    assert (len(wide), wide[0]["about_why"]) == (8, "'=1+1 שלום")
    out = read_table(folder, "participants")[-1]
    assert (out["status"], out["in_analysis"]) == ("screened_out", "false")
    assert out["left_out"].startswith("screened out: Failed understood in 2 attempts")
    assert [row["text"] for row in read_table(folder, "consent")] == ["Synthetic."]
    codebook = (folder / "codebook.md").read_text()
    assert "System Usability Scale" in codebook
    assert "-2 to 2; -2 is Never; 2 is Always" in codebook

    report = report_of_study(read_sample(study.current, Cohort.SIMULATED))
    verdicts = [(part.outcome.title, part.verdict.partition(",")[0]) for part in report.main[:3]]
    higher = "higher in integrated than in separated"
    assert verdicts == [(f"{name} in compose", higher) for name in ("SUS", "TLX", "CSI")]
    assert "1 was screened out, which left 8" in report.method["Participants"]
    told = ("“understood”", "In the task", "After each trial", "Between trials", "debriefed")
    assert sorted(told, key=report.method["Procedure"].index) == list(told)
    assert "Screened out (n = 1)" in str(vars(report.flow.drawing))
    assert [row[0] for row in report.answers[-1].rows if row[-1] == "8"][:2] == ["often", "pets"]

    tests = {row["measure"]: row for row in check_scripts(folder) if row["leading"] == "true"}
    assert {name: row["n"] for name, row in tests.items()} == {
        "sus": "8",
        "tlx": "8",
        "csi": "7",
        "seconds": "8",
        "habit": "8",
    }
    assert "an item left out" in tests["csi"]["dropped"]
    gains = [float(row["sus_separated"]) - float(row["sus_integrated"]) for row in wide]
    assert float(tests["sus"]["estimate"]) == pytest.approx(fmean(gains))

    answers = folder / "responses.csv"
    answers.write_bytes(answers.read_bytes().replace(b",s0,5,", b",s0,4,", 1))
    for outcome in run_scripts(folder):
        assert outcome.returncode == 1
        assert "do not give" in outcome.stderr


@pytest.mark.django_db(transaction=True)
@pytest.mark.usefixtures("no_report")
@pytest.mark.parametrize("ending", ["finished", "screened_out", "active"])
def test_withdrawing_at_any_point_erases_every_copy_without_a_worker(tmp_path, ending):
    once = EVERY_TYPE | {"scores": {"habit": {"method": "mean", "items": ["hours"]}}}
    version = load(tmp_path, once, CHECK | {"attempts": 1})
    leaver, stayer = Person(recruiter_id="mine"), Person()
    for person in (leaver, stayer):
        person.next(ANSWERS)
    stayer.next({"colour": 1})
    if ending != "active":
        leaver.next({"colour": 1 if ending == "finished" else 2})
    stored = request_export(version.study, Cohort.REAL, "someone")
    support.run_jobs()
    stored.refresh_from_db()
    files = [stored.file, default_storage.save(report_path(version, "a"), ContentFile(b"P001"))]
    assert leaver.row.status == ending
    assert all(map(default_storage.exists, files))
    assert ("P001" in Analysis.objects.get().content) == (ending == "finished")

    assert leaver.withdraw()["step"] == {"id": "withdrawn", "kind": "withdrawn"}
    assert not any(map(default_storage.exists, files))
    assert not Analysis.objects.filter(content__contains="P001").exists()
    assert {answer.participant_id for answer in Response.objects.all()} == {stayer.row.pk}
    assert (leaver.row.flags, leaver.row.recruiter_id, leaver.row.holds_slot) == ({}, "", False)
    assert leaver.next({"colour": 1}, step="main.2")["status"] == Participant.Status.WITHDRAWN
    support.run_jobs()
    assert Analysis.objects.get().findings.participants == ["P002"]
