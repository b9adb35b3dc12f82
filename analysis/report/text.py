"""The report for a terminal, line by line."""

from collections.abc import Iterator
from textwrap import wrap

from analysis.findings import MeasureFinding, PreferenceFinding, TaskFinding
from analysis.measures.catalogue import MEASURES
from analysis.report import wording
from analysis.report.participants import balance
from analysis.sample import Sample
from experiments.models import Cohort

_WIDTH = 100


def report(sample: Sample) -> Iterator[str]:
    version, findings = sample.version, sample.findings
    mark = " (simulated)" if sample.cohort == Cohort.SIMULATED else ""
    yield f"{version.design.title}: {version}{mark}"
    if mark:
        yield wording.SIMULATED
    if sample.finishers:
        yield ""
        yield from wrap(wording.headline(findings), _WIDTH)
        if findings.primary():
            yield f"{wording.tally(findings)}."
    yield from _heading(f"Participants{mark}")
    planned, finished = version.design.participants, len(sample.finishers)
    yield f"{finished} finished of {planned} planned; {len(sample.left_out)} not finished."
    for row in balance(sample):
        yield f"  Sequence {row.number}: {row.finished} finished ({' then '.join(row.conditions)})"
    if sample.finishers:
        for task in findings.tasks:
            yield from _task(task, mark)
        if findings.preferences:
            yield from _heading(f"Preferences, exploratory{mark}")
        for question in findings.preferences:
            yield from _preference(question)
    else:
        yield "The tests are not computable, as nobody has finished yet."
    yield from _checks(sample)


def _heading(text: str) -> list[str]:
    return ["", text, "-" * len(text)]


def _task(task: TaskFinding, mark: str) -> Iterator[str]:
    by = f" by {task.factor}" if task.factor else ", with no comparison planned"
    yield from _heading(f"Task {task.task}{by}{mark}")
    yield "Brackets are uncorrected 95% intervals."
    for measure in task.measures:
        yield from _measure(measure)


def _measure(measure: MeasureFinding) -> Iterator[str]:
    role = "primary" if measure.primary else "exploratory"
    yield ""
    yield f"{MEASURES[measure.measure].title} ({measure.measure}, {role})"
    width = max((len(group.level) for group in measure.groups), default=0)
    for group in measure.groups:
        s = group.summary
        mean = f"mean {wording.number(s.mean)} {wording.interval(s.ci)}"
        yield f"  {group.level:<{width}}  {mean}, SD {wording.number(s.sd)}, n = {s.n}"
    for contrast in measure.contrasts:
        lead = contrast.results[0]
        figures = [f"n = {lead.n}"]
        if lead.estimate is not None:
            difference = f"{wording.number(lead.estimate)} {wording.interval(lead.ci)}"
            figures = [difference, wording.effect(lead), *figures]
        if contrast.dropped:
            figures.append(f"{len(contrast.dropped)} dropped")
        yield f"  {contrast.level_a} minus {contrast.level_b}: {', '.join(figures)}"
        yield from (f"    {wording.sentence(result)}" for result in contrast.results)


def _preference(question: PreferenceFinding) -> Iterator[str]:
    yield f"{question.text} ({question.question})"
    yield "  " + ", ".join(f"{answer} {people}" for answer, people in question.counts.items())
    note = question.chi_square.note
    yield f"    {wording.sentence(question.chi_square)}" + (f" ({note})" if note else "")
    for pair in question.signs:
        yield f"    {wording.sentence(pair.result)} ({pair.level_a} against {pair.level_b})"


def _checks(sample: Sample) -> Iterator[str]:
    dropped = [
        f"{who} from {tests}: {why}" for who, tests, why in wording.omissions(sample.findings)
    ]
    dropped += [f"{who} from every test: {why}" for who, why in sample.left_out.items()]
    if dropped:
        yield from _heading("Dropped")
        yield from dropped
    if sample.flags:
        yield from _heading("Flags, which drop nobody")
        yield from (f"{flag.participant}, {flag}" for flag in sample.flags)
