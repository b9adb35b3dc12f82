import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from experiments.design.durations import parse_duration
from experiments.design.loading import read_design
from experiments.design.steps import settings_key
from experiments.errors import InputError
from experiments.models import Cohort, Corpus, Study, Version
from experiments.participation.enrolment import enrol
from tests.studies import PAGES, study, task, write
from tests.support.database import count

WRONG = f"""\
format: 1
slug: wrong
titel: A study
seed: many
participants: 8
consent: Yes
corpora:
  pages: {{path: {PAGES}}}
factors:
  space: {{assign: within, levels: [separated, integrated]}}
  mood: {{assign: betwen, levels: [calm, tense]}}
sessions:
  - name: main
    steps:
      - pgae: Hello
      - task: composition
        name: compose
        for_each: [space]
        settings:
          corpus: pags
          space: $space
          prompt: Why?
          queries: [shade]
          colect: 3m
          compose: 18
analysis:
  - {{task: compose, compare: spaec, primary: [fluensy]}}
"""


def run(*arguments):
    out, err = StringIO(), StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_design(path)
    return str(caught.value)


def test_every_error_is_reported_at_once_and_nothing_is_loaded(site, tmp_path):
    path = tmp_path / "wrong.yaml"
    path.write_text(WRONG)
    result = site.run("loadstudy", path, check=False)
    expected = [
        (3, "Did you mean 'title'?"),
        (4, "expected a whole number"),
        (11, "Did you mean 'between'?"),
        (15, "Did you mean 'page'?"),
        (20, "Did you mean 'pages'?"),
        (24, "Did you mean 'collect'?"),
        (25, "not a duration"),
        (27, "Did you mean 'space'?"),
        (27, "Did you mean 'fluency'?"),
    ]
    heading, *lines = result.stderr.splitlines()
    assert (result.returncode, result.stdout) == (1, "")
    assert "9 errors" in heading
    for line, (number, cause) in zip(lines, expected, strict=True):
        assert line.startswith(f"{path}:{number}: ")
        assert cause in line
    assert count(site, "experiments_study") == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", ":1: this is not a study file"),
        ("format: 1\ntitle: One: two\n", ":2: mapping values"),
        ("format: 1\nfactors:\n\tspace: 1\n", "spaces, not tabs"),
        ("format: 1\nseed: 1\nseed: 2\n", ":3: 'seed' is already set on line 2"),
        ("format: 2\n", ":1: format: 2 is not allowed"),
        ("a: &a [*a]\n", "too deeply nested"),
    ],
)
def test_broken_yaml(tmp_path, text, cause):
    (tmp_path / "study.yaml").write_text(text)
    assert cause in refusal(tmp_path / "study.yaml")


def test_a_missing_file_is_named(tmp_path):
    assert "absent.yaml" in refusal(tmp_path / "absent.yaml")


def test_a_paired_factor_needs_a_level_for_each_condition(tmp_path):
    definition = study("three")
    definition["factors"]["question"]["levels"]["c"] = {"prompt": "Why not?"}
    assert "each within condition (2), but has 3" in refusal(write(tmp_path, definition))


def test_references_keep_their_type_alone_and_are_text_within_text(tmp_path):
    step = task()
    step["settings"] |= {"queries": "$question.queries", "prompt": "For $$5: $question.prompt"}
    definition = study("filled", step)
    for values in definition["factors"]["question"]["levels"].values():
        values["queries"] = ["roofs", "walls"]
    key = settings_key("compose", {"space": "separated", "question": "b"})
    settings = read_design(write(tmp_path, definition)).settings[key]
    assert (settings["queries"], settings["prompt"]) == (["roofs", "walls"], "For $5: Why water?")


def test_a_level_is_a_number_where_a_setting_needs_one(tmp_path):
    step = task()
    step["settings"] |= {"organizer": {"grid": "$size"}, "queries": ["$size"]}
    definition = study("sized", step)
    definition["factors"]["size"] = {"assign": "between", "levels": [60, 80]}
    key = settings_key("compose", {"space": "separated", "question": "b", "size": "80"})
    settings = read_design(write(tmp_path, definition)).settings[key]
    assert (settings["organizer"]["grid"], settings["queries"]) == (80, ["80"])
    definition["factors"]["size"]["levels"] = [60, 61]
    assert "grid: 61 is not allowed" in refusal(write(tmp_path, definition))


def test_a_reference_needs_its_factor_in_for_each(tmp_path):
    path = write(tmp_path, study("unvaried", task(for_each=["space"])))
    assert "Add 'question' to its `for_each`" in refusal(path)


@pytest.mark.parametrize(("text", "seconds"), [("90s", 90), ("1h30m", 5400), ("1.5d", 129_600)])
def test_durations(text, seconds):
    assert parse_duration(text) == seconds


def test_checkstudy_prints_the_sequences_of_the_real_study(shared_data):
    out, _ = run("checkstudy", shared_data.parent / "studies" / "integration.yaml", "--json")
    found = [[(c["space"], c["question"]) for c in row] for row in json.loads(out)["sequences"]]
    assert sorted(found) == [
        [("integrated", "energy"), ("separated", "health")],
        [("integrated", "health"), ("separated", "energy")],
        [("separated", "energy"), ("integrated", "health")],
        [("separated", "health"), ("integrated", "energy")],
    ]


def test_a_version_never_changes_and_keeps_its_participants(db, tmp_path):
    assert "Published version 1" in run("loadstudy", write(tmp_path, study("edited")))[0]
    assert "Nothing is new" in run("loadstudy", write(tmp_path, study("edited")))[0]
    early = enrol(Study.objects.get(), Cohort.REAL)
    run("loadstudy", write(tmp_path, study("edited", title="Edited")))
    late = enrol(Study.objects.get(), Cohort.REAL)
    early.refresh_from_db()
    assert (early.version.design.title, late.version.design.title) == ("A <small> study", "Edited")
    with pytest.raises(ValueError, match="never changes"):
        early.version.save()


def test_a_query_that_finds_little_and_an_unbalanced_count_are_warnings(db, tmp_path):
    step = task()
    step["settings"]["queries"].append("zeppelins")
    _, err = run("loadstudy", write(tmp_path, study("thin", step, participants=10)))
    assert "zeppelins" in err
    assert "10 participants do not divide among 4 sequences" in err


def test_an_imported_corpus_is_used_by_name(db, tmp_path):
    out, _ = run("importcorpus", PAGES, "--name", "cities", "--json")
    assert (json.loads(out)["documents"], json.loads(out)["skipped"]) == (33, [])
    with pytest.raises(CommandError, match=r"Did you mean 'cities'\?"):
        run("loadstudy", write(tmp_path, study("named", corpora={"pages": {"name": "citys"}})))
    assert not Study.objects.exists()
    run("loadstudy", write(tmp_path, study("named", corpora={"pages": {"name": "cities"}})))
    assert Version.objects.get().corpora == {"pages": Corpus.objects.get().hash}


def test_one_path_cannot_mean_two_pages_in_one_task(db, tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        text = f"# Page {name}\n\nA tree gives shade to the whole of street {name} on a hot day."
        (tmp_path / name / "page.md").write_text(text)
    step = task()
    step["settings"]["corpus"] = "$question"
    corpora = {name: {"path": name} for name in "ab"}
    with pytest.raises(CommandError, match="is one page in the corpus 'a' and another in 'b'"):
        run("loadstudy", write(tmp_path, study("clash", step, corpora=corpora)))
