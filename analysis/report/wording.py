"""Figures and sentences, worded once for the terminal and the page."""

from collections import defaultdict
from typing import NamedTuple

from analysis.findings import Findings, MeasureFinding, PreferenceFinding, TaskFinding
from analysis.measures.catalogue import MEASURES
from analysis.statistics.results import Contrast, Result

TEST_TITLES = {
    "paired_t": "Paired t",
    "welch_t": "Welch's t",
    "student_t": "Student's t",
    "chi_square": "Chi-square",
    "sign": "Sign test",
}
SIMULATED = "These participants are simulated. Their results say nothing about people."


def number(value: float | None) -> str:
    """Two decimals, or more below 1, so that novelty stays legible."""
    if value is None:
        return "–"
    size = abs(value)
    style = ".2f" if size >= 1 or size == 0 else "#.3g" if size >= 0.01 else "#.2g"
    text = format(value, style)
    return text.replace("-", "−", 1) if value < 0 else text.lstrip("-")


def interval(bounds: tuple[float, float] | None) -> str:
    return f"[{number(bounds[0])}, {number(bounds[1])}]" if bounds else "–"


def p_value(p: float | None) -> str:
    """Three decimals, or four where three would round a p below .05 up to it."""
    if p is None:
        return "–"
    if p < 0.001:
        return "< .001"
    return (f"{min(p, 0.0499):.4f}" if 0.0495 <= p < 0.05 else f"{p:.3f}").lstrip("0")


def p_clause(p: float | None) -> str:
    text = p_value(p)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def statistic(result: Result) -> str:
    if result.statistic is None:
        return "not computable"
    if result.df is None:
        return f"{result.statistic:.0f} of {result.n}"
    symbol = "χ²" if result.test == "chi_square" else "t"
    return f"{symbol}({round(result.df, 1):g}) = {result.statistic:.2f}".replace("-", "−")


def effect(result: Result) -> str:
    if result.effect is None:
        return "–"
    return f"{result.effect.name} = {result.effect.value:.2f}".replace("-", "−")


def sentence(result: Result) -> str:
    """A test on one line."""
    if result.reason:
        return f"{TEST_TITLES[result.test]}: not computable, as {result.reason}"
    holm = "" if result.p_holm is None else f", Holm {p_clause(result.p_holm)}"
    return f"{TEST_TITLES[result.test]}: {statistic(result)}, {p_clause(result.p)}{holm}"


def listing(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def verdict(contrast: Contrast) -> str:
    """What the leading test found. A p above .05 is no evidence that the levels are equal."""
    lead = contrast.results[0]
    if lead.estimate is None:
        return "not computable"
    if not lead.significant:
        return "no difference found"
    higher, lower = (contrast.level_a, contrast.level_b)[:: 1 if lead.estimate > 0 else -1]
    return f"higher in {higher} than in {lower}"


def _name(findings: Findings, task: TaskFinding, measure: MeasureFinding) -> str:
    several = len({other.task for other, _, _ in findings.primary()}) > 1
    return MEASURES[measure.measure].title.lower() + (f" in {task.task}" if several else "")


def headline(findings: Findings) -> str:
    """Which primary effects were found, in plain words."""
    primary = findings.primary()
    if not primary:
        return "The study file names no primary measure, so every result is exploratory."
    found: dict[str, list[str]] = defaultdict(list)
    not_found: dict[str, list[str]] = defaultdict(list)
    uncomputable: dict[str, None] = {}
    for task, measure, contrast in primary:
        name, lead = _name(findings, task, measure), contrast.results[0]
        pair = f"{contrast.level_a} and {contrast.level_b}"
        if lead.reason:
            uncomputable[f"{name} ({pair})" if len(measure.contrasts) > 1 else name] = None
        elif lead.significant:
            found[verdict(contrast)].append(name)
        else:
            not_found[pair].append(name)
    sentences = [
        *(
            f"{listing(names)} {'was' if len(names) == 1 else 'were'} {how}."
            for how, names in found.items()
        ),
        *(
            f"no difference between {pair} was found in {listing(names)}."
            for pair, names in not_found.items()
        ),
    ]
    if uncomputable:
        sentences.append(f"not computable: {listing(list(uncomputable))}.")
    return " ".join(text[0].upper() + text[1:] for text in sentences)


def tally(findings: Findings) -> str:
    leads = [contrast.results[0] for _, _, contrast in findings.primary()]
    found = sum(lead.significant for lead in leads)
    return f"{found} of {len(leads)} primary effects found (Holm-corrected p below .05)"


def preferred(question: PreferenceFinding) -> str:
    """Judged by the sign test: chi-square also rejects when everyone answers "the same"."""
    leads = []
    for pair in question.signs:
        if pair.result.significant:
            more, less = sorted((pair.level_a, pair.level_b), key=lambda x: -question.counts[x])
            leads.append(f"more chose {more} than {less}")
    return "; ".join(leads)


class Omission(NamedTuple):
    participant: str
    source: str
    reason: str


def omissions(findings: Findings) -> list[Omission]:
    """Finishers who are missing from some tests: one line for each person and reason."""
    sources: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for task, measure, contrast in findings.contrasts():
        for one in contrast.dropped:
            sources[one.participant, one.reason][f"{measure.measure} ({task.task})"] = None
    for question in findings.preferences:
        for one in question.dropped:
            sources[one.participant, one.reason][question.question] = None
    return [Omission(who, ", ".join(names), why) for (who, why), names in sorted(sources.items())]
