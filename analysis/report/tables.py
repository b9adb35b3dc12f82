"""The report's tables, each made once for the page and for LaTeX."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.findings import PreferenceFinding
from analysis.report.markup import italic, to_latex
from analysis.report.notation import (
    NONE,
    P_HOLM,
    TESTS,
    P,
    effect,
    p_value,
    statistic,
)
from analysis.report.outcomes import Outcome, pair
from analysis.report.participants import SequenceRow
from analysis.report.sentences import share
from analysis.statistics.results import Result

_N = italic("n")
_FIGURES = ["Statistic", P, P_HOLM, "Effect size [95% CI]"]
_UNCORRECTED = "Intervals are not corrected for multiple tests."


class Table(NamedTuple):
    """The first `words` columns hold words, and the others figures. Cells may have markup."""

    name: str
    title: str
    columns: list[str]
    rows: list[list[str]]
    words: int = 1
    note: str = ""

    def trimmed(self) -> "Table":
        """Without the columns that say nothing."""
        kept = [i for i in range(len(self.columns)) if any(row[i] != NONE for row in self.rows)]
        return self._replace(
            columns=[self.columns[i] for i in kept],
            rows=[[row[i] for i in kept] for row in self.rows],
            words=sum(i < self.words for i in kept),
        )


def latex(table: Table) -> str:
    """A float that shrinks to the width of the text if it must."""
    header, *rows = (
        " & ".join(map(to_latex, row)) + r" \\" for row in [table.columns, *table.rows]
    )
    alignment = "l" * table.words + "r" * (len(table.columns) - table.words)
    note = (
        rf"\par\smallskip{{\footnotesize\raggedright\textit{{Note.}} {to_latex(table.note)}\par}}"
    )
    lines = [
        r"% Needs \usepackage{booktabs,graphicx}.",
        r"\begin{table*}",
        r"\centering\small",
        rf"\caption{{{to_latex(table.title)}}}",
        rf"\label{{tab:{table.name}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        header,
        r"\midrule",
        *rows,
        r"\bottomrule",
        r"\end{tabular}}",
        *[note] * bool(table.note),
        r"\end{table*}",
    ]
    return "\n".join(lines) + "\n"


def _figures(outcome: Outcome, result: Result) -> list[str]:
    ratio = "ratio " * (outcome.is_ratio(result) and not outcome.finding.log and not result.reason)
    estimate = ratio + outcome.written_estimate(result)
    ps = p_value(result.p_alone), p_value(result.p_holm)
    return [str(result.n), estimate, statistic(result), *ps, effect(result.effect)]


def _comparisons(outcome: Outcome) -> Iterator[tuple[str, list[Result]]]:
    if omnibus := outcome.finding.omnibus:
        yield "all levels", omnibus.results
    for contrast in outcome.finding.contrasts:
        yield pair(contrast, ratio=outcome.finding.log), contrast.results


def _tests_table(
    name: str, title: str, first: str, rows: list[list[str]], note: str, *, log: bool
) -> Table:
    """A comparison that all rows share moves from its column to the note."""
    if len(compared := {row[1] for row in rows}) == 1:
        note = f"The comparison is {compared.pop()}. {note}"
        rows = [[row[0], NONE, *row[2:]] for row in rows]
    columns = [first, "Comparison", _N, f"{'Ratio' if log else 'Difference'} [95% CI]", *_FIGURES]
    return Table(name, title, columns, rows, 2, note).trimmed()


def _sphericity(outcomes: Sequence[Outcome]) -> str:
    omnibus = (outcome.finding.omnibus for outcome in outcomes)
    corrected = any(one and one.results[0].epsilon for one in omnibus)
    return f"The ANOVA's degrees of freedom and {P} are Greenhouse–Geisser corrected. " * corrected


def main_tests(name: str, title: str, outcomes: Sequence[Outcome], note: str) -> Table:
    rows = [
        [outcome.label + ", by jackknife" * bool(index), compared, *_figures(outcome, result)]
        for outcome in outcomes
        for compared, results in _comparisons(outcome)
        for index, result in enumerate(results)
        if index == 0 or result.test == "jackknife"
    ]
    kinds = dict.fromkeys("Welch's" if outcome.task.between else "paired" for outcome in outcomes)
    tests = f"Two-sided {' and '.join(kinds)} {italic('t')} tests."
    note = f"{tests} {_sphericity(outcomes)}{note} {_UNCORRECTED}"
    return _tests_table(name, title, "Measure", rows, note, log=outcomes[0].finding.log)


def every_test(name: str, outcome: Outcome) -> Table:
    rows = [
        [TESTS[result.test].title, compared, *_figures(outcome, result)]
        for compared, results in _comparisons(outcome)
        for result in results
    ]
    note = f"{_sphericity([outcome])}A rank test's difference is the Hodges–Lehmann shift."
    title = f"All tests of {outcome.noun}" + f" ({outcome.role})" * bool(outcome.role)
    return _tests_table(
        name, title, "Test", rows, f"{note} {_UNCORRECTED}", log=outcome.finding.log
    )


def means(name: str, title: str, outcomes: Sequence[Outcome]) -> Table:
    """Of measures that share their levels."""
    levels = [group.level for group in outcomes[0].finding.groups]
    rows = []
    for outcome in outcomes:
        summaries = [group.summary for group in outcome.finding.groups]
        written = map(outcome.mean_and_sd, summaries)
        cells = [mean if sd == NONE else f"{mean} ({sd})" for mean, sd in written]
        counts = [str(summary.n) for summary in summaries]
        shared = len(set(counts)) == 1 and not outcome.task.between
        rows.append([outcome.label, *cells, counts[0] if shared else ", ".join(counts)])
    geometric = "geometric " * outcomes[0].finding.log
    note = f"Cells are the {geometric}mean ({geometric}standard deviation) over participants."
    return Table(name, title, ["Measure", *levels, _N], rows, note=note)


def order_effects(outcomes: Sequence[Outcome]) -> Table:
    rows = [
        [
            outcome.label,
            f"{term.factor}: {term.level_a} {'/' if outcome.finding.log else '−'} {term.level_b}",
            *_figures(outcome, term.result),
        ]
        for outcome in outcomes
        if outcome.finding.model
        for term in outcome.finding.model.terms
    ]
    note = "From each measure's mixed model. Exploratory, and not corrected for multiple tests."
    title, log = "Effects of position and material", outcomes[0].finding.log
    return _tests_table("order-effects", title, "Measure", rows, note, log=log)


def preferences(name: str, questions: Sequence[PreferenceFinding]) -> Table:
    *levels, _ = questions[0].counts
    rows = []
    for question in questions:
        fit, sign = question.chi_square, question.signs[0].result if len(levels) == 2 else None
        signs = [share(sign), p_value(sign.p)] if sign and not sign.reason else [NONE, NONE]
        counts = map(str, question.counts.values())
        rows.append([question.text, *counts, *signs, statistic(fit), p_value(fit.p)])
    columns = ["Question", *levels, "the same", "Share [95% CI]", f"Sign {P}", "Equal shares", P]
    note = f"The share is of {levels[0]}, among those who chose a level. " * (len(levels) == 2)
    note += "Chi-square tests all answers against equal shares"
    note += f"; its {P} is exact where expected counts are below 5. No correction across questions."
    title = f"Preferences between the levels of {questions[0].factor} (exploratory)"
    return Table(name, title, columns, rows, note=note).trimmed()


def sequences(rows: Sequence[SequenceRow]) -> Table:
    return Table(
        "balance",
        "Participants by sequence",
        ["Sequence", "Conditions, in order", "Analysed", "Left out"],
        [[str(r.number), " → ".join(r.conditions), str(r.analysed), str(r.left_out)] for r in rows],
        words=2,
    )
