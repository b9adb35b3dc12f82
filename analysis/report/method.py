"""The method section, from the design and from the tests that were run."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib.metadata import version

from pydantic import ValidationError

from analysis.findings import TableFindings
from analysis.measures.kinds import items_for
from analysis.report.markup import italic
from analysis.report.notation import count, effect_symbol, listing
from analysis.report.outcomes import Outcome
from analysis.report.participants import balance, flow
from analysis.sample import Sample
from analysis.statistics.results import Contrast, Omnibus
from experiments.apparatus.base import Record
from experiments.apparatus.registry import apparatus_class
from experiments.design.apparatuses import apparatus_name, apparatus_names, varied_by
from experiments.design.counterbalancing import count_conditions
from experiments.design.durations import spoken
from experiments.design.forms import FormStep, QuestionnaireStep
from experiments.design.interludes import BreakStep, DebriefStep, VideoStep, WindowStep
from experiments.design.outside import taken_from_outside
from experiments.design.schema import PreferenceStep, Step, StudyFile, TaskStep
from experiments.design.steps import plan_steps, settings_key
from experiments.entry_points import UnavailableError
from experiments.models import Cohort

Paragraphs = dict[str, str]
"""By heading."""

_CHECKS = {
    "wilcoxon": "Wilcoxon signed-rank tests",
    "mann_whitney": "Mann–Whitney tests",
    "student_t": f"Student's {italic('t')} tests",
    "log_t": f"{italic('t')} tests on the logarithms of times",
    "jackknife": f"jackknife {italic('t')} tests of novelty (rescored without each person)",
    "friedman": "Friedman tests",
    "kruskal_wallis": "Kruskal–Wallis tests",
}
_SIZES = {
    "d_z": "that of the differences",
    "d": "the pooled one",
    "d_unpooled": "the root of the two variances' mean",
    "d_total": "the mixed model's total one",
}


def study_method(sample: Sample, outcomes: Sequence[Outcome]) -> Paragraphs:
    paragraphs = {
        "Participants": _participants(sample),
        "Design": _design(sample),
        "Procedure": _procedure(sample),
        "Measures": _measures(outcomes),
        "Analysis": _plan(sample, outcomes),
    }
    written = {heading: " ".join(sentences) for heading, sentences in paragraphs.items()}
    return {heading: text for heading, text in written.items() if text}


def table_method(table: TableFindings, outcome: Outcome) -> Paragraphs:
    levels = [group.level for group in table.measure.groups]
    design = "between" if table.task.between else "within"
    data = (
        f"We analysed {count(table.rows, 'row')} of {table.name}, with {table.task.factor} "
        f"({listing(levels)}) as a {design}-subjects factor and {outcome.title} as the measure."
    )
    data += " Values were analysed as natural logarithms." * table.measure.log
    if table.dropped:
        people = count(len(table.dropped), "participant")
        data += f" We left {people} out of the tests for which they lacked a value."
    return {"Data": data, "Analysis": " ".join([*_tests([outcome]), _software()])}


def _participants(sample: Sample) -> Iterator[str]:
    people = flow(sample)
    who = "simulated participant" if sample.cohort == Cohort.SIMULATED else "participant"
    yield f"We planned for {count(sample.design.participants, who)}; {people.consented} enrolled."
    reasons = Counter(
        p.exclusion for p in sample.participants if p.exclusion and not p.screened_out
    )
    why = "; ".join(f"{reason.rstrip('.')}: {amount}" for reason, amount in reasons.items())
    losses = {
        "did not finish": people.unfinished,
        "withdrew": people.withdrew,
        f"{'was' if people.screened_out == 1 else 'were'} screened out": people.screened_out,
        f"{'was' if people.excluded == 1 else 'were'} excluded ({why})": people.excluded,
    }
    if lost := [f"{amount} {how}" for how, amount in losses.items() if amount]:
        yield f"Of these, {listing(lost)}, which left {people.analysed} for the analysis."
    elif people.analysed:
        yield "All finished, and nobody was excluded."


def _design(sample: Sample) -> Iterator[str]:
    factors = sample.design.factors
    named = {
        kind: [
            f"{name} ({listing(list(f.levels))})" for name, f in factors.items() if f.assign == kind
        ]
        for kind in ("within", "between", "paired")
    }
    varied = [f"{listing(named[k])} {k} subjects" for k in ("within", "between") if named[k]]
    yield f"We varied {', and '.join(varied)}." if varied else "Everyone had the same condition."
    if (conditions := count_conditions(factors)) > 1:
        order = "counterbalanced" if conditions == 2 else "balanced by a Williams design"
        yield f"The order of the {conditions} conditions was {order}."
    for material in named["paired"]:
        yield (
            f"Each participant met each level of {material} once, and its pairing with the "
            "conditions was counterbalanced."
        )
    if len(rows := balance(sample)) > 1:
        yield (
            f"Each participant was assigned to the least filled of the {len(rows)} sequences, with "
            "ties broken at random."
        )
        fewest, most = min(row.analysed for row in rows), max(row.analysed for row in rows)
        if most:
            each = most if fewest == most else f"{fewest} to {most}"
            yield f"Each sequence has {each} of the analysed participants."


def _procedure(sample: Sample) -> Iterator[str]:
    design = sample.design
    yield "Participants gave consent and took the study in a web browser."
    yield from _packages(design)
    if len(design.sessions) > 1:
        waits = [
            f"{s.name} opened {spoken(s.opens_after)} after the one before"
            for s in design.sessions[1:]
            if s.opens_after
        ]
        yield "; ".join([f"There were {len(design.sessions)} sessions", *waits]) + "."
    for source in design.steps():
        if isinstance(source, TaskStep):
            yield from _task(sample, design, source)
        yield from _step(source)
        if isinstance(source, PreferenceStep):
            yield (
                f"They answered {count(len(source.questions), 'question')} on which level of "
                f"{source.preference} they preferred, and could answer “the same”."
            )


def _step(step: Step, they: str = "They") -> Iterator[str]:
    """The sentences on a step, or on those that follow a task's trials."""
    if isinstance(step, TaskStep):
        for following in step.after_each:
            when = "Between trials" if isinstance(following, BreakStep) else "After each trial"
            yield from _step(following, f"{when}, they")
    elif isinstance(step, FormStep):
        size = count(len(step.items), "item")
        if isinstance(step, QuestionnaireStep):
            checks = f", with {count(len(step.graded), 'attention check')}" * bool(step.graded)
            yield f"{they} answered the questionnaire “{step.name}” ({size}{checks})."
        else:
            tries = count(step.attempts, "attempt")
            yield f"{they} took the check “{step.name}” ({size}, {tries})."
        if step.screen_out:
            yield "Those who failed it were screened out."
    elif isinstance(step, BreakStep):
        yield f"{they} had a break of at least {spoken(step.seconds)}."
    elif isinstance(step, WindowStep) and step.screen_out:
        least = f"{step.window.width} by {step.window.height}"
        yield f"{they} needed a window of at least {least} pixels."
    elif isinstance(step, VideoStep | DebriefStep):
        yield f"{they} were {'shown a video' if isinstance(step, VideoStep) else 'debriefed'}."


def _task(sample: Sample, design: StudyFile, task: TaskStep) -> Iterator[str]:
    taken = [
        [step.levels for step in plan_steps(design, sequence) if step.source is task]
        for sequence in sample.version.sequences
    ]
    names = {
        settings_key(task.name, levels): apparatus_name(task, design.factors, levels)
        for own in taken
        for levels in own
    }
    doings = dict.fromkeys(_doing(it, sample.version.settings[key]) for key, it in names.items())
    trials = count(len(taken[0]), "practice trial" if task.practice else "trial")
    unscored = ", not analysed" * task.practice
    did = "; or, depending on the condition, they ".join(doings)
    yield f"In the task “{task.name}” ({trials}{unscored}), they {did}."
    if factor := varied_by(task):
        used = listing(apparatus_names(task, design.factors))
        yield f"The levels of {factor} used the apparatuses {used}."
    if not task.finish_early:
        yield "They could not finish it early."


def _doing(apparatus: str, settings: Record) -> str:
    try:
        return apparatus_class(apparatus).settings_model(**settings).procedure()
    except (UnavailableError, ValidationError):
        return f"used the apparatus {apparatus}"


def _packages(design: StudyFile) -> Iterator[str]:
    for group, name, package in taken_from_outside(design):
        yield f"The {group.noun} {name} came from the package {package}."


def _lowered(text: str) -> str:
    """A name, such as that of an instrument, has further capitals and keeps its first."""
    is_name = re.match(r"\w+ [A-Z]", text)
    return text if is_name else text[0].lower() + text[1:]


def _measures(outcomes: Sequence[Outcome]) -> Iterator[str]:
    primary = [
        f"{outcome.noun} ({_lowered(outcome.meaning)})"
        for outcome in outcomes
        if outcome.finding.primary
    ]
    if primary:
        yield f"The primary measure{' was' if len(primary) == 1 else 's were'} {listing(primary)}."
    if others := [outcome.noun for outcome in outcomes if not outcome.finding.primary]:
        yield f"We explored {listing(others)}."
    # A measure of the researcher's own, which has a title, may have the name of one of ours.
    built_in = {outcome.finding.measure for outcome in outcomes if not outcome.finding.title}
    if any(map(items_for, built_in)):
        yield "An item's rarity is 1 over the number of analysed trials that hold it."
    if "f1" in built_in:
        yield (
            "The set in force when a trial ended was scored against the results of a target query "
            "that was fixed in the study file."
        )


def _plan(sample: Sample, outcomes: Sequence[Outcome]) -> Iterator[str]:
    if not any(outcome.leads for outcome in outcomes):
        return
    if sample.plan_changes:
        yield from sample.plan_changes
    else:
        published = sample.version.published_at
        yield (
            f"The analysis plan was fixed when {sample.name} was published, on "
            f"{published.day} {published:%B %Y}, before anyone took that version."
        )
    yield from _tests(outcomes)
    family = sum(len(outcome.leads) for outcome in outcomes if outcome.finding.primary)
    if family > 1:
        yield f"The {family} primary tests were Holm-corrected as one family."
    if (overall := sum(o.finding.primary and bool(o.finding.omnibus) for o in outcomes)) > 1:
        yield f"Their {overall} tests of all levels were Holm-corrected as a family of their own."
    rest = "All other results are" if family else "All results are"
    yield f"{rest} exploratory, and not corrected for the number of measures."
    if sample.findings.preferences:
        yield "Preferences were tested by sign tests and, against equal shares, by chi-square."
    yield _software()


def _tests(outcomes: Sequence[Outcome]) -> Iterator[str]:
    findings, t = [outcome.finding for outcome in outcomes], italic("t")
    groups: list[Contrast | Omnibus] = [pair for f in findings for pair in f.contrasts]
    groups += [finding.omnibus for finding in findings if finding.omnibus]
    leads = {group.results[0].test for group in groups}
    yield "Each participant gave one value per condition, the mean of their trials in it."
    if "rm_anova" in leads:
        yield (
            "Three or more levels were compared by repeated-measures ANOVA, with the "
            "Greenhouse–Geisser correction."
        )
    if "welch_anova" in leads:
        yield "Three or more groups were compared by Welch's ANOVA."
    for test, name, things in (
        ("paired_t", "paired", "Conditions"),
        ("welch_t", "Welch's", "Groups"),
    ):
        if test in leads:
            yield f"{things} were compared by two-sided {name} {t} tests at α = .05."
    results = [result for group in groups for result in group.results]
    used = {result.effect.name for result in results if result.effect}
    if sizes := [
        f"for {effect_symbol(name)}, {what}" for name, what in _SIZES.items() if name in used
    ]:
        yield f"Effect sizes divide the difference by a standard deviation: {'; '.join(sizes)}."
    if any(finding.omnibus for finding in findings):
        yield "The tests of a measure's pairs were Holm-corrected."
    run = {result.test for group in groups for result in group.results[1:]}
    if checks := [name for test, name in _CHECKS.items() if test in run]:
        yield f"As checks we ran {listing(checks)}."
    if models := [finding.model for finding in findings if finding.model]:
        fixed = ["condition", *dict.fromkeys(name for model in models for name in model.covariates)]
        yield (
            "To show order effects, we fitted a linear mixed model with a random intercept per "
            f"participant and fixed effects of {listing(fixed)}."
        )
    yield "The design chose the tests; checks of their assumptions changed none."


def _software() -> str:
    libraries = f"SciPy {version('scipy')} and statsmodels {version('statsmodels')}"
    return f"We used studyplatform {version('studyplatform')} with {libraries}."
