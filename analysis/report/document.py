"""A report's content, in the order in which it is read. The page and the file both show this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from django.utils.text import slugify

from analysis.findings import PreferenceFinding, TableFindings
from analysis.report import sentences, tables, wording
from analysis.report.answers import answer_tables
from analysis.report.figures.drawing import Drawing
from analysis.report.figures.flow import flow_figure
from analysis.report.figures.measures import measure_caption, measure_figure
from analysis.report.figures.preferences import preference_figure
from analysis.report.method import Paragraphs, study_method, table_method
from analysis.report.notation import P_HOLM, count, listing
from analysis.report.outcomes import Outcome, outcome_of_table, outcomes_of
from analysis.report.participants import balance, flow, is_simulated
from analysis.report.tables import Table
from analysis.sample import Sample
from experiments.models import Cohort

_SIMULATED = "[Simulated data] "


class Figure(NamedTuple):
    name: str
    drawing: Drawing
    caption: str


class MeasurePart(NamedTuple):
    """`cautions` stand in plain view; from `checks` on, things are folded away."""

    name: str
    outcome: Outcome
    verdict: str
    figure: Figure | None
    paragraphs: list[str]
    cautions: list[str]
    checks: list[str]
    order: list[str]
    assumptions: list[str]
    table: Table | None


class PreferencePart(NamedTuple):
    figure: Figure
    table: Table
    # Each question's text, verdict and paragraph.
    questions: list[tuple[str, str, str]]


@dataclass
class Report:
    """`figures` and `tables` hold all that can be downloaded, by name."""

    title: str
    stem: str
    simulated: bool
    headline: str = ""
    tally: str = ""
    main: list[MeasurePart] = field(default_factory=list)
    main_tables: list[Table] = field(default_factory=list)
    exploratory: list[MeasurePart] = field(default_factory=list)
    exploratory_tables: list[Table] = field(default_factory=list)
    preferences: list[PreferencePart] = field(default_factory=list)
    order: str = ""
    order_table: Table | None = None
    flow: Figure | None = None
    balance: Table | None = None
    answers: list[Table] = field(default_factory=list)
    method: Paragraphs = field(default_factory=dict)
    figures: dict[str, Figure] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    @property
    def qualified(self) -> str:
        """The measures in the headline that have a caution beside them."""
        return listing([part.outcome.noun for part in self.main if part.cautions])

    def marked(self, text: str) -> str:
        """What may be pasted on its own says on its own that it is simulated."""
        return _SIMULATED * self.simulated + text

    def add_figure(self, name: str, drawing: Drawing, caption: str) -> Figure:
        if self.simulated:
            drawing.mark_simulated()
        figure = Figure(_unused(name, [*self.figures]), drawing, self.marked(caption))
        self.figures[figure.name] = figure
        return figure

    def add_table(self, table: Table) -> Table:
        name = _unused(table.name, [*self.tables])
        self.tables[name] = table._replace(name=name, title=self.marked(table.title))
        return self.tables[name]

    def file_name(self, name: str) -> str:
        return f"{'simulated-' * self.simulated}{self.stem}-{name}"


def _unused(wanted: str, taken: Sequence[str]) -> str:
    stem = name = slugify(wanted)[:80] or "measure"
    for number in range(2, len(taken) + 2):
        name = f"{stem}-{number}" if name in taken else name
    return name


def report_of_study(sample: Sample) -> Report:
    design = sample.design
    report = Report(design.title, design.slug, sample.cohort == Cohort.SIMULATED)
    analysed = sample.presentable
    outcomes = outcomes_of(sample.findings) if analysed else []
    if analysed:
        _add_outcomes(report, outcomes)
        for _, questions in groupby(sample.findings.preferences, lambda question: question.step):
            report.preferences.append(_preferences(report, list(questions)))
    if sample.participants:
        caption = "Participant flow, from consent to analysis."
        report.flow = report.add_figure("flow", flow_figure(flow(sample)), caption)
    report.balance = report.add_table(tables.sequences(balance(sample)))
    report.answers = [report.add_table(table) for table in answer_tables(sample)]
    report.method = _marked(report, study_method(sample, outcomes))
    return report


def report_of_table(table: TableFindings) -> Report:
    outcome = outcome_of_table(table)
    stem = slugify(table.name.rpartition("/")[2].rsplit(".", 1)[0])[:80] or "table"
    report = Report(f"{outcome.title} by {table.task.factor}", stem, is_simulated(table))
    report.headline = wording.headline([outcome])
    report.main = [_measure(report, outcome)]
    note = f"{P_HOLM} is corrected for the number of pairs." * (len(outcome.leads) > 1)
    report.main_tables = [
        report.add_table(tables.main_tests("tests", f"Tests of {outcome.noun}", [outcome], note)),
        report.add_table(tables.means("means", report.title, [outcome])),
    ]
    _add_order(report, [outcome])
    report.method = _marked(report, table_method(table, outcome))
    return report


def _marked(report: Report, paragraphs: Paragraphs) -> Paragraphs:
    first = next(iter(paragraphs))
    return paragraphs | {first: report.marked(paragraphs[first])}


def _add_outcomes(report: Report, outcomes: Sequence[Outcome]) -> None:
    primary = [outcome for outcome in outcomes if outcome.finding.primary]
    others = [outcome for outcome in outcomes if not outcome.finding.primary]
    report.headline = wording.headline(primary)
    report.main = [_measure(report, outcome) for outcome in primary]
    report.exploratory = [_measure(report, outcome) for outcome in others]
    if primary:
        report.tally = wording.tally(primary)
        family = sum(len(outcome.leads) for outcome in primary)
        note = f"{P_HOLM} is corrected for the family of {count(family, 'primary test')}."
        if any(outcome.finding.omnibus for outcome in primary):
            note += " Tests of all levels are a family of their own."
        tests = tables.main_tests("primary-tests", "Tests of the primary measures", primary, note)
        report.main_tables.append(report.add_table(tests))
    if tested := [outcome for outcome in others if outcome.leads]:
        note = "Not corrected for the number of measures."
        tests = tables.main_tests("exploratory-tests", "Exploratory tests", tested, note)
        report.exploratory_tables.append(report.add_table(tests))
    report.main_tables += _means(report, primary)
    report.exploratory_tables += _means(report, others)
    _add_order(report, outcomes)


def _means(report: Report, outcomes: Sequence[Outcome]) -> Iterator[Table]:
    """A table for each entry of the plan, as their levels differ."""
    for _, alike in groupby(outcomes, lambda outcome: id(outcome.task)):
        shared = list(alike)
        task, role = shared[0].task, shared[0].role
        whose = f"the {task.kind} “{task.task}”"
        title = f"{role.title()} measures of {whose}, by {task.factor or 'condition'}"
        yield report.add_table(tables.means(f"{task.task}-{role}-means", title, shared))


def _measure(report: Report, outcome: Outcome) -> MeasurePart:
    name = f"{outcome.task.task}-" * bool(outcome.role) + outcome.finding.measure
    drawing = measure_figure(outcome)
    caption = measure_caption(outcome) + " Exploratory." * (outcome.role == "exploratory")
    table = tables.every_test(f"{name}-tests", outcome) if outcome.leads else None
    disagreements = list(sentences.disagreements(outcome))
    return MeasurePart(
        name=name,
        outcome=outcome,
        verdict=wording.verdict_on(outcome) + ", but tests disagree" * bool(disagreements),
        figure=report.add_figure(name, drawing, caption) if drawing else None,
        paragraphs=[report.marked(text) for text in sentences.main_paragraphs(outcome)],
        cautions=[*outcome.finding.remarks, *disagreements],
        checks=[report.marked(sentence) for sentence in sentences.check_sentences(outcome)],
        order=[report.marked(sentence) for sentence in sentences.term_sentences(outcome)],
        assumptions=sentences.assumption_notes(outcome),
        table=table and report.add_table(table),
    )


def _preferences(report: Report, questions: list[PreferenceFinding]) -> PreferencePart:
    name = f"{questions[0].factor}-preferences"
    caption = f"How many participants chose each level of {questions[0].factor}. Exploratory."
    return PreferencePart(
        report.add_figure(name, preference_figure(questions), caption),
        report.add_table(tables.preferences(name, questions)),
        [
            (
                question.text,
                wording.preferred(question),
                report.marked(" ".join(sentences.preference_sentences(question))),
            )
            for question in questions
        ],
    )


def _add_order(report: Report, outcomes: Sequence[Outcome]) -> None:
    """The paragraph speaks of the measures that claims rest on. The table has all of them."""
    modelled = [o for o in outcomes if o.finding.model and o.finding.model.terms]
    if not modelled:
        return
    report.order_table = report.add_table(tables.order_effects(modelled))
    main = [outcome for outcome in modelled if outcome.finding.primary] or modelled
    terms = [
        (outcome, term)
        for outcome in main
        if outcome.finding.model
        for term in outcome.finding.model.terms
        if not term.result.reason
    ]
    if not terms:
        return
    found = [sentences.term_sentence(*entry) for entry in terms if entry[1].result.significant]
    factors = listing(list(dict.fromkeys(term.factor for _, term in terms)), "or")
    nouns = listing(list(dict.fromkeys(outcome.noun for outcome, _ in terms)))
    report.order = report.marked(
        f"In the mixed model{'s' * (len(main) > 1)} of {nouns}, {len(found) or 'none'} of the "
        f"{count(len(terms), 'test')} of {factors} {'was' if len(found) <= 1 else 'were'} "
        f"significant (exploratory, uncorrected). {' '.join(found)}"
    ).strip()
