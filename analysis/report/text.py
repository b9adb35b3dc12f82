"""The report for a terminal, line by line."""

from collections.abc import Iterator
from textwrap import wrap

from analysis.findings import PreferenceFinding, TableFindings
from analysis.report import wording
from analysis.report.markup import to_plain
from analysis.report.notation import TESTS, count, effect, interval, number, p_clause, statistic
from analysis.report.outcomes import Outcome, outcome_of_table, outcomes_of
from analysis.report.participants import balance, flow, is_simulated
from analysis.report.sentences import assumption_notes, disagreements
from analysis.sample import Sample
from analysis.statistics.results import Contrast, Result
from experiments.models import Cohort

_WIDTH = 100
_BRACKETS = "Brackets are uncorrected 95% intervals."


def report(sample: Sample) -> Iterator[str]:
    return map(to_plain, _study(sample))


def table_lines(table: TableFindings) -> Iterator[str]:
    return map(to_plain, _table(table))


def _study(sample: Sample) -> Iterator[str]:
    outcomes = outcomes_of(sample.findings) if sample.finishers else []
    primary = [outcome for outcome in outcomes if outcome.finding.primary]
    mark = " (simulated)" if sample.cohort == Cohort.SIMULATED else ""
    yield f"{sample.design.title}: {sample.design.slug} {sample.name}{mark}"
    if mark:
        yield wording.SIMULATED
    if sample.finishers:
        yield ""
        yield from _wrapped(wording.headline(primary))
        if primary:
            yield f"{wording.tally(primary)}."
    if sample.plan_changes:
        yield from _heading("Changes of plan")
    for change in sample.plan_changes:
        yield from _wrapped(change)
    yield from _participants(sample, mark)
    if not sample.finishers:
        why = (
            "all who finished are excluded" if flow(sample).excluded else "nobody has finished yet"
        )
        yield f"The tests are not computable, as {why}."
    else:
        for task in sample.findings.tasks:
            by = f" by {task.factor}" if task.factor else ", with no comparison planned"
            yield from _heading(f"{task.kind.title()} {task.task}{by}{mark}")
            yield _BRACKETS
            for outcome in outcomes:
                if outcome.task is task:
                    yield from ("", f"{outcome.title} ({outcome.finding.measure}, {outcome.role})")
                    yield from _measure(outcome)
        if sample.findings.preferences:
            yield from _heading(f"Preferences, exploratory{mark}")
        for question in sample.findings.preferences:
            yield from _preference(question)
    yield from _checks(sample)


def _table(table: TableFindings) -> Iterator[str]:
    outcome = outcome_of_table(table)
    design = "between" if table.task.between else "within"
    yield f"{table.name}: {outcome.title} by {table.task.factor}, {design} subjects"
    if is_simulated(table):
        yield wording.SIMULATED
    yield from ("", *_wrapped(wording.headline([outcome])), _BRACKETS, "")
    yield from _measure(outcome)
    if table.dropped:
        yield from _heading("Dropped")
        yield from (f"{one.participant}: {one.reason}" for one in table.dropped)


def _heading(text: str) -> list[str]:
    return ["", text, "-" * len(text)]


def _wrapped(text: str, first: str = "", rest: str = "") -> list[str]:
    return wrap(to_plain(text), _WIDTH, initial_indent=first, subsequent_indent=rest)


def _participants(sample: Sample, mark: str) -> Iterator[str]:
    people = flow(sample)
    gone = {
        "withdrew": people.withdrew,
        "screened out": people.screened_out,
        "excluded": people.excluded,
    }
    also = "".join(f"; {amount} {how}" for how, amount in gone.items() if amount)
    yield from _heading(f"Participants{mark}")
    yield (
        f"{people.analysed} analysed of {sample.design.participants} planned; "
        f"{people.unfinished} not finished{also}."
    )
    for row in balance(sample):
        yield f"  Sequence {row.number}: {row.analysed} analysed ({' then '.join(row.conditions)})"


def _measure(outcome: Outcome) -> Iterator[str]:
    finding, natural = outcome.finding, outcome.natural
    width = max((len(group.level) for group in finding.groups), default=0)
    geometric = "geometric " * finding.log
    for group in finding.groups:
        s = group.summary
        mean, sd = (None if figure is None else natural(figure) for figure in (s.mean, s.sd))
        ci = interval(s.ci and (natural(s.ci[0]), natural(s.ci[1])))
        yield (
            f"  {group.level:<{width}}  {geometric}mean {number(mean)} {ci}, "
            f"{geometric}SD {number(sd)}, n = {s.n}"
        )
    if finding.omnibus:
        yield f"  All {count(len(finding.groups), 'level')}: n = {finding.omnibus.results[0].n}"
        yield from (f"    {_test(result, outcome)}" for result in finding.omnibus.results)
    for contrast in finding.contrasts:
        yield from _contrast(outcome, contrast)
    if finding.model and finding.model.terms:
        yield "  Order and material, from the mixed model"
        for term in finding.model.terms:
            title = f"{term.factor} {term.level_a} against {term.level_b}"
            yield f"    {_test(term.result, outcome, title)}"
    for note in [*finding.remarks, *disagreements(outcome), *assumption_notes(outcome)]:
        yield from _wrapped(note, "  Note: ", "    ")


def _contrast(outcome: Outcome, contrast: Contrast) -> Iterator[str]:
    lead, *checks = contrast.results
    figures = [*_sizes(outcome, lead), f"n = {lead.n}"]
    if contrast.dropped:
        figures.append(f"{len(contrast.dropped)} dropped")
    joint = "over" if outcome.finding.log else "minus"
    yield f"  {contrast.level_a} {joint} {contrast.level_b}: {', '.join(figures)}"
    yield f"    {_test(lead)}"
    yield from (f"    {_test(result, outcome)}" for result in checks)


def _sizes(outcome: Outcome, result: Result) -> Iterator[str]:
    if figures := outcome.estimate(result):
        bounds = f" {interval((figures[1], figures[2]))}" if figures[1:] else ""
        yield f"{'ratio ' * outcome.is_ratio(result)}{number(figures[0])}{bounds}"
    if result.effect:
        yield effect(result.effect)


def _test(result: Result, outcome: Outcome | None = None, title: str = "") -> str:
    """A test on one line. With its `outcome`, its estimate and effect too."""
    title = title or TESTS[result.test].title
    if result.reason:
        return f"{title}: not computable, as {result.reason}"
    figures = [statistic(result), p_clause(result.p_alone)]
    if result.epsilon is not None:
        figures.append(f"Greenhouse-Geisser ε = {result.epsilon:.2f} (raw {p_clause(result.p)})")
    if result.p_holm is not None:
        figures.append(f"Holm {p_clause(result.p_holm)}")
    return f"{title}: {', '.join([*figures, *(_sizes(outcome, result) if outcome else ())])}"


def _preference(question: PreferenceFinding) -> Iterator[str]:
    yield f"{question.text} ({question.question})"
    yield "  " + ", ".join(f"{answer} {people}" for answer, people in question.counts.items())
    note = question.chi_square.note
    yield f"    {_test(question.chi_square)}" + (f" ({note})" if note else "")
    for pair in question.signs:
        yield f"    {_test(pair.result)} ({pair.level_a} against {pair.level_b})"


def _checks(sample: Sample) -> Iterator[str]:
    omissions = wording.omissions(sample.findings) if sample.finishers else []
    dropped = [f"{who} from {tests}: {why}" for who, tests, why in omissions]
    dropped += [f"{who} from every test: {why}" for who, why in sample.left_out.items()]
    if dropped:
        yield from _heading("Dropped")
        yield from dropped
    if sample.flags:
        yield from _heading("Flags, which drop nobody")
        yield from (f"{flag.participant}, {flag}" for flag in sample.flags)
