"""The answer in a few plain words, for the top of a report."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from analysis.findings import Findings, PreferenceFinding
from analysis.report.notation import capital, count, listing
from analysis.report.outcomes import Outcome
from analysis.report.sentences import direction
from analysis.statistics.results import Contrast

SIMULATED = "These participants are simulated. Their results say nothing about people."


def verdict(contrast: Contrast) -> str:
    """What the leading test found. A p above .05 is no evidence that the levels are equal."""
    lead = contrast.results[0]
    if lead.reason:
        return "not computable"
    if not lead.significant:
        return "no significant difference"
    higher, lower = (contrast.level_a, contrast.level_b)[
        :: 1 if direction(lead) == "higher" else -1
    ]
    return f"higher in {higher} than in {lower}"


def verdict_on(outcome: Outcome) -> str:
    contrasts = outcome.finding.contrasts
    if len(contrasts) <= 1:
        return verdict(contrasts[0]) if contrasts else "not tested"
    if all(lead.reason for lead in outcome.leads):
        return "not computable"
    found = sum(lead.significant for lead in outcome.leads)
    return f"significant differences in {found} of {len(contrasts)} pairs"


def headline(outcomes: Sequence[Outcome]) -> str:
    """Which of these effects were found."""
    if not outcomes:
        return "The study file names no primary measure, so every result is exploratory."
    found: dict[str, list[str]] = defaultdict(list)
    not_found: dict[str, list[str]] = defaultdict(list)
    uncomputable, sentences = [], []
    for outcome in outcomes:
        if len(outcome.leads) != 1:
            sentences.append(_among_levels(outcome))
            continue
        (contrast,), (lead,) = outcome.finding.contrasts, outcome.leads
        if lead.reason:
            uncomputable.append(outcome.noun)
        elif lead.significant:
            found[verdict(contrast)].append(outcome.noun)
        else:
            not_found[f"{contrast.level_a} and {contrast.level_b}"].append(outcome.noun)
    for how, names in found.items():
        sentences.append(f"{listing(names)} {'was' if len(names) == 1 else 'were'} {how}.")
    for pair, names in not_found.items():
        where = listing(names, "or")
        sentences.append(f"no significant difference between {pair} was found in {where}.")
    if uncomputable:
        sentences.append(f"not computable: {listing(uncomputable)}.")
    return " ".join(map(capital, sentences))


def _among_levels(outcome: Outcome) -> str:
    found = [verdict(c) for c in outcome.finding.contrasts if c.results[0].significant]
    if not 1 <= len(found) <= 3:
        return f"{outcome.noun}: {verdict_on(outcome)}."
    pairs = f"{len(found)} of {len(outcome.leads)} pairs differed significantly"
    return f"{outcome.noun} was {listing(found)} ({pairs})."


def tally(primary: Sequence[Outcome]) -> str:
    leads = [lead for outcome in primary for lead in outcome.leads]
    found = sum(lead.significant for lead in leads)
    return f"{found} of {count(len(leads), 'primary effect')} found (Holm-corrected p below .05)"


def preferred(question: PreferenceFinding) -> str:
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
