"""A sentence for each test, worded by its result.

A p above .05 is no evidence that levels are equal, so no sentence says that they are. Levels keep
the order of their difference, so that "lower" goes with a negative t.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import filterfalse

from analysis.findings import PreferenceFinding, SignTest
from analysis.report.markup import italic
from analysis.report.notation import (
    NONE,
    P_HOLM,
    TESTS,
    capital,
    effect,
    listing,
    p_clause,
    statistic,
    two_places,
)
from analysis.report.outcomes import Outcome
from analysis.statistics.results import ALPHA, Contrast, Omnibus, Result, Summary, Term
from analysis.statistics.trials import POSITION

_M, _SD, _N = italic("M"), italic("SD"), italic("n")
_CI = ", 95% CI "


def main_paragraphs(outcome: Outcome) -> list[str]:
    """One for each test that the design calls for; for a measure with none, its means."""
    finding = outcome.finding
    if not finding.contrasts:
        means = [f"{_summary(outcome, g.summary, n=True)} in {g.level}" for g in finding.groups]
        return [capital(f"{outcome.noun}: {'; '.join(means) or 'no values'}.")]
    omnibus = finding.omnibus
    paragraphs = [_omnibus(outcome, omnibus, omnibus.results[0])] if omnibus else []
    for contrast in finding.contrasts:
        lead, *checks = contrast.results
        beside = [_beside(outcome, lead, check) for check in checks if _stands_beside(check)]
        paragraphs.append(" ".join([_contrast(outcome, contrast, lead), *beside]))
    opening = "in an exploratory analysis, " * (outcome.role == "exploratory")
    return [capital(opening + paragraph) for paragraph in paragraphs]


def _stands_beside(check: Result) -> bool:
    """These allow for what a t test cannot, so it is never reported without them."""
    return check.test in ("mixed_model", "jackknife") and not check.reason


def _beside(outcome: Outcome, lead: Result, check: Result) -> str:
    model, estimate = outcome.finding.model, ""
    how = "By a jackknife test, which allows for the scores' dependence on each other"
    if check.test == "mixed_model":
        adjusted = listing(model.covariates) if model else ""
        how = "In a mixed model" + f" that adjusts for {adjusted}" * bool(adjusted)
        estimate = _estimate(outcome, check)
    found = "significant" if check.significant else f"not significant{_after_holm(check)}"
    if check.significant and not (lead.significant and direction(lead) == direction(check)):
        found += f", with the first condition {direction(check)}"
    figures = _figures(check.model_copy(update={"effect": None}), estimate)
    return f"{how}, the difference was {found}, {figures}."


def check_sentences(outcome: Outcome) -> Iterator[str]:
    """The tests that stand beside those."""
    if omnibus := outcome.finding.omnibus:
        for result in omnibus.results[1:]:
            yield f"By {TESTS[result.test].phrase}, {_omnibus(outcome, omnibus, result)}"
    for contrast in outcome.finding.contrasts:
        for result in filterfalse(_stands_beside, contrast.results[1:]):
            aside = ", which ignores the pairing" * ignores_pairing(outcome, result)
            yield f"By {TESTS[result.test].phrase}{aside}, {_contrast(outcome, contrast, result)}"


def ignores_pairing(outcome: Outcome, result: Result) -> bool:
    return result.test == "welch_t" and not outcome.task.between


def disagreements(outcome: Outcome) -> Iterator[str]:
    """Where the conclusion hangs on the choice of test, a reader must not have to look for it."""
    for contrast in outcome.finding.contrasts:
        lead, *checks = contrast.results
        others = [
            TESTS[check.test].phrase
            for check in checks
            if not (lead.reason or check.reason or ignores_pairing(outcome, check))
            and check.significant != lead.significant
        ]
        if others:
            yield (
                f"The conclusion for {contrast.level_a} and {contrast.level_b} depends on the "
                f"test: the difference is {'not ' * lead.significant}significant by "
                f"{listing(others, 'or' if lead.significant else 'and')}."
            )


def direction(result: Result) -> str:
    """How level A stands to level B. A rank test's shift can be 0 where its effect is not."""
    size = result.effect.value if result.effect else result.estimate or 0
    return "higher" if size > 0 else "lower"


def _contrast(outcome: Outcome, contrast: Contrast, result: Result) -> str:
    a, b = (f"the {level} condition" for level in (contrast.level_a, contrast.level_b))
    if result is contrast.results[0]:
        n = outcome.task.between or bool(contrast.dropped)
        a += f" ({_summary(outcome, contrast.a, n=n)})" * (contrast.a.mean is not None)
        b += f" ({_summary(outcome, contrast.b, n=n)})" * (contrast.b.mean is not None)
    if result.reason:
        return f"{outcome.noun} could not be compared between {a} and {b}, as {result.reason}."
    if result.significant:
        claim = f"was significantly {direction(result)} in {a} than in {b}"
    else:
        claim = f"did not differ significantly{_after_holm(result)} between {a} and {b}"
    return f"{outcome.noun} {claim}, {_figures(result, _estimate(outcome, result))}."


def _omnibus(outcome: Outcome, omnibus: Omnibus, result: Result) -> str:
    among = f"among the {len(omnibus.levels)} levels of {outcome.task.factor}"
    if result.reason:
        return f"{outcome.noun} could not be compared {among}, as {result.reason}."
    claim = "differed significantly" if result.significant else "did not differ significantly"
    epsilon = (
        result.epsilon and f"Greenhouse–Geisser ε = {two_places(result.epsilon, bounded=True)}"
    )
    return (
        f"{outcome.noun} {claim}{_after_holm(result)} {among}, {_figures(result, epsilon or '')}."
    )


def _after_holm(result: Result) -> str:
    lost = not result.significant and result.p_alone is not None and result.p_alone < ALPHA
    return " after Holm's correction" * lost


def _summary(outcome: Outcome, summary: Summary, *, n: bool) -> str:
    geometric = "geometric " * outcome.finding.log
    written = zip((_M, _SD), outcome.mean_and_sd(summary), strict=True)
    figures = [f"{geometric}{symbol} = {figure}" for symbol, figure in written if figure != NONE]
    return ", ".join([*figures, *[f"{_N} = {summary.n}"] * n])


def _estimate(outcome: Outcome, result: Result) -> str:
    name = "ratio" if outcome.is_ratio(result) else TESTS[result.test].estimate
    return "" if result.estimate is None else f"{name} = {outcome.written_estimate(result, _CI)}"


def _figures(result: Result, estimate: str) -> str:
    parts = [
        statistic(result),
        p_clause(result.p_alone),
        "" if result.p_holm is None else p_clause(result.p_holm, P_HOLM),
        estimate,
        effect(result.effect, _CI) if result.effect else "",
    ]
    return ", ".join(filter(None, parts))


def term_sentences(outcome: Outcome) -> list[str]:
    """The mixed model's effects of position and material."""
    model = outcome.finding.model
    if model and model.reason:
        return [f"The mixed model of {outcome.noun} could not be fitted, as {model.reason}."]
    return [term_sentence(outcome, term) for term in model.terms] if model else []


def term_sentence(outcome: Outcome, term: Term) -> str:
    word, form = ("in", "{} {}") if term.factor == POSITION else ("with", "the {} “{}”")
    a, b = (form.format(term.factor, level) for level in (term.level_a, term.level_b))
    result = term.result
    if result.reason:
        claim = f"could not be compared between {a} and {b}, as {result.reason}"
    elif result.significant:
        claim = f"was significantly {direction(result)} {word} {a} than {word} {b}"
    else:
        claim = f"did not differ significantly between {a} and {b}"
    figures = "" if result.reason else f", {_figures(result, _estimate(outcome, result))}"
    return capital(f"{outcome.noun} {claim}{figures}.")


def assumption_notes(outcome: Outcome) -> list[str]:
    """A note that a test has for every pair is given once."""
    finding = outcome.finding
    pairs: dict[tuple[str, str | None], list[str]] = defaultdict(list)
    for result in finding.omnibus.results if finding.omnibus else []:
        pairs[result.test, result.note] = []
    for contrast in finding.contrasts:
        for result in contrast.results:
            pairs[result.test, result.note].append(f"{contrast.level_a} against {contrast.level_b}")
    notes = []
    for (test, note), names in pairs.items():
        some = f" ({'; '.join(names)})" if 0 < len(names) < len(finding.contrasts) else ""
        notes += [f"{TESTS[test].title}{some}: {note}."] * bool(note)
    return notes


def preference_sentences(question: PreferenceFinding) -> list[str]:
    """The sign test decides: chi-square also rejects when everyone answers "the same"."""
    *levels, same = question.counts.items()
    chosen = [f"{people} chose {level}" for level, people in levels]
    answers = listing([*chosen, f"{same[1]} answered “the same”"])
    return [
        f"Asked “{question.text}”, {answers}.",
        *(_sign(question, pair) for pair in question.signs),
        _fit(question.chi_square),
    ]


def _sign(question: PreferenceFinding, pair: SignTest) -> str:
    result, a, b = pair.result, pair.level_a, pair.level_b
    if result.reason:
        return f"A sign test of {a} against {b} could not be computed, as {result.reason}."
    if result.significant:
        more, less = sorted((a, b), key=lambda level: -question.counts[level])
        claim = f"significantly more chose {more} than {less}"
    else:
        claim = f"neither {a} nor {b} was chosen significantly more often{_after_holm(result)}"
    holm = "" if result.p_holm is None else f", {p_clause(result.p_holm, P_HOLM)}"
    return (
        f"By an exploratory sign test, {claim}, {p_clause(result.p)}{holm}; of the {result.n} "
        f"who chose either, {share(result, _CI)} chose {a}."
    )


def share(result: Result, joint: str = " ") -> str:
    assert result.estimate is not None
    assert result.ci is not None
    bounds = f"[{result.ci[0]:.0%}, {result.ci[1]:.0%}]"
    return f"{result.estimate:.0%}{joint}{bounds}" + "," * joint.startswith(",")


def _fit(result: Result) -> str:
    if result.reason:
        return f"A chi-square test could not be computed, as {result.reason}."
    claim = "departed" if result.significant else "did not depart"
    note = f" ({result.note})" if result.note else ""
    figures = _figures(result, "").replace(")", f", {italic('N')} = {result.n})", 1)
    return f"The answers {claim} significantly from equal shares, {figures}{note}."
