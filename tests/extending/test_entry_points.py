"""Sound, broken and clashing packages. tests/installing has a whole study on one."""

import re
from io import StringIO

import jsonschema
import pytest
from django.core.management import CommandError, call_command

from analysis.computing import measure
from analysis.models import Measurement
from analysis.report.embedding import modules
from experiments.apparatus.registry import APPARATUSES, apparatus_class, static_folders
from experiments.design.jsonschema import study_schema
from experiments.design.loading import read_design
from experiments.entry_points import UnavailableError
from experiments.errors import InputError
from experiments.versions import apparatus_of
from studyplatform import extensions
from tests.analysis import support
from tests.studies import study, task, write
from tests.support.requirements import CHECKOUT

pytestmark = pytest.mark.django_db

PICKING = """
from studyplatform.extensions import *

class PickSettings(Settings):
    most: int = 3

class Pick(Apparatus[PickSettings, Pages]):
    settings_model, corpus_kind, product_model = PickSettings, "pages", Composition
    def phases(self): return (Phase("pick", 600),)
    def config(self, trial_seed): return {"cool": {"x": 0, "y": 0}}
    def product(self, state, phase_seconds, trial_seed):
        picked = {it.get("clipping") for it in state.get("elements", {}).values()}
        at = {it.id: it.site for it in self.corpus.documents}
        elements = [
            Element(id=c.id, kind=c.kind, clipping=c.id, document=c.document, site=at[c.document])
            for c in self.corpus.clippings if c.id in picked
        ]
        return Composition(elements=elements, clippings_shown=0)
    @staticmethod
    async def play(player): pass
"""
COUNTING = """
import numpy
from studyplatform.extensions import *

def drags(trial):
    return numpy.sum([event.type == "drag_end" for event in trial.events])

count = Measure(title="Drags", meaning="Things dragged", whole=True, of=Composition, compute=drags)
"""
PICK = {"task": "pick", "name": "compose", "for_each": ["space"], "settings": {"corpus": "pages"}}


def faults(folder, step):
    with pytest.raises(InputError) as caught:
        read_design(write(folder, study("small", step)))
    return str(caught.value)


def run(*arguments):
    call_command(*arguments, stdout=(out := StringIO()), stderr=out)
    return out.getvalue()


def published(packages):
    packages.add("picking", PICKING, apparatus="pick = picking:Pick")
    packages.add("counting", COUNTING, measures="drags = counting:count")
    steps = [PICK | {"extra_measures": ["drags"]}]
    analysis = [{"task": "compose", "compare": "space", "primary": ["drags"]}]
    return support.load(sessions=[{"name": "main", "steps": steps}], analysis=analysis)


def exported(folder):
    said = run("export", "small", folder, "--tables-only")
    return {
        (it["participant"], it["space"]): it for it in support.read_table(folder, "trials")
    }, said


def test_the_public_module_has_what_the_docs_list():
    section = (CHECKOUT / "docs" / "extending.md").read_text().partition("### Python")[2]
    rows = re.findall(r"^\| (`.*?) \|", section.partition("\n#")[0], re.M)
    assert sorted(re.findall(r"`(\w+)", " ".join(rows))) == sorted(extensions.__all__)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import no_such_library", "No module named 'no_such_library'"),
        ("raise SystemExit('Bye')", "SystemExit: Bye"),
        ("def f(:", "SyntaxError"),
        ("", "has no attribute 'Pick'"),
        ("Pick = 7", "is not a subclass"),
        (PICKING.replace("def phases", "def stages"), "does not define phases"),
        (PICKING.replace("async def", "def"), "not `async`"),
        (PICKING.replace('"pages", Composition', '"films", Composition'), "corpus_kind"),
        (PICKING.replace("(Settings)", "(BaseSettings)"), "does not derive from Settings"),
        (PICKING.replace('"pages", Composition', '"pages", dict'), "use Report"),
        (
            PICKING.replace("most: int = 3", "most: __import__('typing').Callable"),
            "hold",
        ),
    ],
)
def test_a_broken_apparatus_is_named_and_harms_no_other(packages, tmp_path, source, cause):
    packages.add("picking", source, apparatus="pick = picking:Pick")
    assert set(static_folders()) >= set(APPARATUSES)
    told = faults(tmp_path, PICK)
    assert re.search(r"small.json:\d+: task: The apparatus 'pick' of picking 1.0 cannot be", told)
    assert cause in told
    with pytest.raises(CommandError, match=re.escape(cause)):
        run("extensions")
    assert read_design(write(tmp_path, study("other"))).study.tasks()["compose"].pinned is None


def test_the_schema_knows_the_sound_ones(packages):
    packages.add("picking", PICKING, apparatus="pick = picking:Pick")
    packages.add("bare", PICKING, static=["main.js"], apparatus="bare = bare:Pick")
    packages.add("lost", "", apparatus="lost = nowhere.at.all:Pick")
    with pytest.raises(UnavailableError, match=r"no static/style\.css"):
        apparatus_class("bare")
    assert static_folders()["pick"] == packages.folder / "picking" / "static"
    check = jsonschema.Draft202012Validator(study_schema())
    assert check.is_valid(study("small", PICK))
    assert not check.is_valid(study("small", PICK | {"settings": {"corpus": "pages", "most": []}}))
    assert not check.is_valid(study("small", PICK | {"task": "bare"}))


def test_no_name_is_taken_over(packages, tmp_path):
    built_in = apparatus_class("composition"), static_folders()["composition"]
    packages.add("one", PICKING, apparatus="pick = one:Pick\ncomposition = one:Pick")
    packages.add("two", PICKING, apparatus="pick = two:Pick\n../up = two:Pick")
    packages.add("counting", COUNTING, measures="fluency = counting:count\nok = counting:count")
    assert (apparatus_class("composition"), static_folders()["composition"]) == built_in
    assert set(static_folders()) == set(APPARATUSES)
    assert "of one 1.0 and two 1.0 cannot be used: they have the same" in faults(tmp_path, PICK)
    with pytest.raises(CommandError) as caught:
        call_command("extensions", stdout=(out := StringIO()))
    assert out.getvalue().split() == ["measure", "ok", "counting", "1.0"]
    named = re.findall(r"The \w+ '(.+?)'", str(caught.value))
    assert named == ["../up", "composition", "pick", "fluency"]


@pytest.mark.parametrize(
    ("source", "keys", "cause"),
    [
        (COUNTING, {"extra_measures": ["drag"]}, "Did you mean 'drags'?"),
        (COUNTING, {"extra_measures": ["drags", "drags"]}, "has the measure 'drags' already"),
        (COUNTING, {"extra_measures": ["position"]}, "is a column of the export"),
        (COUNTING, {"pinned": None}, "publishing writes this key"),
        (COUNTING.replace("of=Composition", "of=Trail"), {}, "measures the product 'trail'"),
        (COUNTING.replace('"Drags"', '""'), {}, "has a `title` that is not one short line"),
        ("count = len", {}, "is not a studyplatform.extensions.Measure"),
    ],
)
def test_a_measure_that_does_not_fit_is_refused(packages, tmp_path, source, keys, cause):
    packages.add("counting", source, measures="drags = counting:count\nposition = counting:count")
    assert cause in faults(tmp_path, task(**{"extra_measures": ["drags"]} | keys))


def test_a_composition_from_outside_is_scored_and_a_failed_measure_is_made_up_for(
    packages, tmp_path
):
    small = published(packages)
    support.take_part(small, support.PEOPLE[0])
    exported(tmp_path / "first")
    packages.remove("counting")
    for person in support.PEOPLE[1:]:
        support.take_part(small, person)
    trials, said = exported(tmp_path / "gone")
    assert "The measure 'drags' needs counting 1.0" in said
    assert [it["drags"] for key, it in sorted(trials.items())] == ["4", "2", "", "", "", ""]
    for key, worked in support.WORKED.items():
        assert float(trials[key]["document_novelty"]) == pytest.approx(worked[6])
        assert trials[key]["flags"] == ("" if key[0] == "P001" else "measure_failed")

    for release, wrong in enumerate(("1 / 0", "float('nan')", "'many'", "0.5")):
        source = COUNTING.replace("return numpy", f"return {wrong} or numpy")
        packages.add("counting", source, f"1.{release}", measures="drags = counting:count")
        row = exported(tmp_path / f"wrong-{release}")[0]["P002", "separated"]
        assert (row["drags"], row["fluency"], row["flags"]) == ("", "1", "measure_failed")

    packages.add("counting", COUNTING, "2.0", measures="drags = counting:count")
    trials, said = exported(tmp_path / "mended")
    assert "published with counting 1.0, but counting 2.0 is in use" in said
    assert [it["drags"] for key, it in sorted(trials.items())] == ["4", "2", "4", "3", "2", "1"]
    tests = support.read_table(tmp_path / "mended", "tests")
    (paired,) = (it for it in tests if (it["measure"], it["test"]) == ("drags", "paired_t"))
    # The differences are -2, -1 and -1: their mean is -4/3, with a standard error of 1/3.
    assert (paired["n"], float(paired["statistic"])) == ("3", pytest.approx(-4))


def test_trying_a_measure_again_keeps_those_that_were_stored(packages):
    trial = support.take_part(published(packages), support.PEOPLE[0]).trials.earliest("pk")
    measure(trial)
    stored = Measurement.objects.filter(trial=trial)
    drags = stored.get().values["drags"]
    stored.update(flags={"measure_failed": "Another measure failed."})
    packages.remove("counting")
    measure(trial)
    assert "is not installed" in stored.get().flags["measure_failed"]
    assert stored.get().values["drags"] == drags > 0


def test_a_release_that_refuses_stored_settings_says_so(packages):
    trial = support.take_part(published(packages), support.PEOPLE[0]).trials.first()
    packages.add("picking", PICKING.replace("most:", "top:"), "2", apparatus="pick = picking:Pick")
    with pytest.raises(UnavailableError, match=r"no longer takes this version's settings \(most"):
        apparatus_of(trial)


def test_a_report_takes_in_modules_however_their_imports_are_written(settings, tmp_path):
    source = "import a from './a.js'\nimport{b}from\"./b.js\";import './c.js';const s='from \"x\"'"
    for name, text in {"main": source, "a": "", "b": "", "c": ""}.items():
        (tmp_path / f"{name}.js").write_text(text)
    settings.STATICFILES_DIRS = [("own", tmp_path)]
    assert sorted(modules(["own/main.js"])) == [f"own/{it}.js" for it in ("a", "b", "c", "main")]
