"""Numbers and symbols in APA style, written once for sentences, tables and the terminal."""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.report.markup import italic, subscript
from analysis.statistics.results import Effect, Result

NONE = "–"
P = italic("p")
P_HOLM = P + subscript("Holm")


class Test(NamedTuple):
    """`title` heads a row, `phrase` stands in a sentence, and `estimate` names its estimate."""

    title: str
    phrase: str
    symbol: str
    estimate: str = "mean difference"


_T, _F = italic("t"), italic("F")
_SHIFT = "Hodges–Lehmann shift"
TESTS = {
    "paired_t": Test("Paired t", "a paired t test", _T),
    "welch_t": Test("Welch's t", "Welch's t test", _T),
    "student_t": Test("Student's t", "Student's t test", _T),
    "log_t": Test("t on logarithms", "a t test on logarithms", _T),
    "jackknife": Test("Jackknife t", "a jackknife t test", _T),
    "mixed_model": Test("Mixed model", "the mixed model", _T, "adjusted difference"),
    "wilcoxon": Test("Wilcoxon", "a Wilcoxon signed-rank test", italic("V"), _SHIFT),
    "mann_whitney": Test("Mann–Whitney", "a Mann–Whitney test", italic("W"), _SHIFT),
    "rm_anova": Test("Repeated-measures ANOVA", "a repeated-measures ANOVA", _F),
    "welch_anova": Test("Welch's ANOVA", "Welch's ANOVA", _F),
    "friedman": Test("Friedman", "a Friedman test", "χ²"),
    "kruskal_wallis": Test("Kruskal–Wallis", "a Kruskal–Wallis test", italic("H")),
    "chi_square": Test("Chi-square", "a chi-square test", "χ²"),
    "sign": Test("Sign test", "a sign test", ""),
}
_EFFECTS = {
    "d_z": italic("d") + subscript("z"),
    "d_unpooled": italic("d") + subscript("unpooled"),
    "d_total": italic("d") + subscript("total"),
    "r_rb": italic("r") + subscript("rb"),
    "eta_p2": "η" + subscript("p") + "²",
    "eta2": "η²",
    "epsilon2": "ε²",
    "kendall_w": f"Kendall's {italic('W')}",
}
# APA style drops the leading zero of what cannot pass 1.
_BOUNDED = ("r_rb", "eta_p2", "eta2", "epsilon2", "kendall_w", "g")


def number(value: float | None) -> str:
    """Two decimals, or more below 1, so that novelty stays legible."""
    if value is None:
        return NONE
    size = abs(value)
    style = ".2f" if size >= 1 or size == 0 else "#.3g" if size >= 0.01 else "#.2g"
    text = format(value, style)
    return text.replace("-", "−", 1) if value < 0 else text.lstrip("-")


def two_places(value: float, *, bounded: bool = False) -> str:
    text = f"{value:z.2f}".replace("-", "−")
    return text.replace("0.", ".", 1) if bounded else text


def percent(power: float) -> str:
    return "over 99.9%" if power >= 0.9995 else f"{power:.1%}"


def interval(bounds: tuple[float, float] | None) -> str:
    return f"[{number(bounds[0])}, {number(bounds[1])}]" if bounds else NONE


def p_value(p: float | None) -> str:
    """Three decimals, or four where three would round a p below .05 up to it."""
    if p is None:
        return NONE
    if p < 0.001:
        return "< .001"
    if p >= 0.9995:
        return "> .999"
    return (f"{min(p, 0.0499):.4f}" if 0.0495 <= p < 0.05 else f"{p:.3f}").lstrip("0")


def p_clause(p: float | None, symbol: str = P) -> str:
    text = p_value(p)
    return f"{symbol} {text}" if text[0] in "<>" else f"{symbol} = {text}"


def statistic(result: Result) -> str:
    """With Greenhouse-Geisser's epsilon, the degrees of freedom are the corrected ones."""
    if result.statistic is None:
        return "not computable"
    if result.test == "sign":
        return f"{result.statistic:.0f} of {result.n}"
    symbol = TESTS[result.test].symbol
    if result.df is None:
        return f"{symbol} = {result.statistic:.12g}"
    dfs = (df * (result.epsilon or 1) for df in (result.df, result.df2) if df is not None)
    written = ", ".join(f"{round(df, 2):.12g}" for df in dfs)
    return f"{symbol}({written}) = {two_places(result.statistic)}"


def effect_symbol(name: str) -> str:
    return _EFFECTS.get(name) or italic(name)


def effect_figures(size: Effect, joint: str = " ") -> str:
    value, *bounds = (
        two_places(figure, bounded=size.name in _BOUNDED)
        for figure in (size.value, *(size.ci or ()))
    )
    return f"{value}{joint}[{', '.join(bounds)}]" if bounds else value


def effect(size: Effect | None, joint: str = " ") -> str:
    return f"{effect_symbol(size.name)} = {effect_figures(size, joint)}" if size else NONE


def listing(words: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def count(amount: int, noun: str) -> str:
    return f"{amount} {noun}{'s' * (amount != 1)}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
