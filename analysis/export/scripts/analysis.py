"""Recomputes the primary tests and the preference tests from the CSV files beside this script.

    python analysis.py [OUT.csv]

It needs NumPy and SciPy. It reads plan.csv, participants.csv, trials.csv and responses.csv.
Questionnaires are scored anew from the answers, as scoring.csv says, and checked with scores.csv.
tests.csv is read only at the very end, for comparison.
"""

import csv
import math
import sys
import warnings
from collections import defaultdict
from itertools import combinations, groupby
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
from scipy import linalg, stats

FOLDER = Path(__file__).parent
KEYS = ["versions", "task", "measure", "factor", "test", "level_a", "level_b"]
FIGURES = ["n", "statistic", "df", "df2", "p", "p_gg", "p_holm"]
FIGURES += ["estimate", "ci_low", "ci_high", "effect"]
FAMILIES = [("paired_t", "welch_t"), ("student_t",), ("rm_anova", "welch_anova")]

Row = dict[str, Any]
"""A row of a table or of results. A test that cannot be computed has only its name and n."""
Values = dict[str, float]
"""Each person's value at one level."""


def read(name: str) -> list[Row]:
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def varies(x: Any, values: Any) -> bool:
    """Whether x varies by more than the rounding error of the values that it came from."""
    return bool(np.ptp(x) > 1e-13 * np.abs(values).max())


# ---- Questionnaires ----


def score_of(parts: list[Row], answers: dict[tuple[str, str], str]) -> float | None:
    """One score, from the answers after a trial and those given once. None if one is left out."""
    given = [(one, answers.get((one["form"], one["question"]), "")) for one in parts]
    chosen = [name for one, text in given if one["role"] == "pairs" for name in text.split(";")]
    method, terms = parts[0]["method"], []
    for one, text in given:
        if not text and one["factor"].lower() != "collaboration":
            return None
        if not text or one["role"] == "pairs":
            continue
        low, high = (float(one[end] or "nan") for end in ("min", "max"))
        x = low + high - float(text) if one["reversed"] == "true" else float(text)
        if method == "sus":
            x = 2.5 * (x - 1)
        elif method == "raw_tlx":
            x = 100 * (x - low) / (high - low)
        elif method == "csi":
            x *= chosen.count(one["factor"].removeprefix("'")) / 3
        terms.append(x)
    return fmean(terms) if method in ("mean", "raw_tlx") else math.fsum(terms)


def rescore(scoring: list[Row]) -> list[Row]:
    """The rows of scores.csv that are in the analysis, with every score computed again."""
    answers: dict[tuple[str, str], dict[tuple[str, str], str]] = defaultdict(dict)
    for one in read("responses"):
        text = one["answer"].removeprefix("'")
        answers[one["participant"], one["trial"]][one["form"], one["question"]] = text
    scores = [row for row in read("scores") if row["in_analysis"] == "true"]
    for row in scores:
        own = answers[row["participant"], ""] | answers[row["participant"], row["trial"]]
        parts = [p for p in scoring if (p["version"], p["task"]) == (row["version"], row["task"])]
        for name, items in groupby(parts, lambda part: part["score"]):
            if not agrees("score", score := score_of(list(items), own), row[name]):
                sys.exit(f"The answers of {row['participant']} do not give their score {name}.")
            row[name] = "" if score is None else repr(score)
    print(f"All {len(scores)} rows of scores agree with the answers.")
    return scores


# ---- Measures. Differences are A minus B, and tests are two-sided. ----


def person_means(trials: list[Row], planned: Row) -> Values:
    """Average each person's trials at one level. A trial that timed out counts.

    An empty cell, such as the hull perimeter of an unfinished map, is left out.
    """
    values = defaultdict(list)
    for trial in trials:
        here = trial["task"] == planned["task"] and trial[planned["factor"]] == planned["level"]
        if here and trial[planned["measure"]]:
            values[trial["participant"]].append(float(trial[planned["measure"]]))
    return {who: fmean(repeats) for who, repeats in values.items()}


def joined(*levels: Values) -> Any:
    """A row for each person who has a value at all of these levels."""
    people = [who for who in levels[0] if all(who in level for level in levels)]
    return np.array([[level[who] for level in levels] for who in people])


def from_t_test(found: Any, difference: float, sd: float) -> Row:
    low, high = found.confidence_interval()
    test = {"statistic": found.statistic, "df": found.df, "p": found.pvalue}
    return test | {
        "estimate": difference,
        "ci_low": low,
        "ci_high": high,
        "effect": difference / sd,
    }


def paired_t(at_a: Values, at_b: Values) -> Row:
    pairs = joined(at_a, at_b)
    row = {"test": "paired_t", "n": len(pairs)}
    if len(pairs) < 2 or not varies(differences := pairs[:, 0] - pairs[:, 1], pairs):
        return row
    found = stats.ttest_rel(pairs[:, 0], pairs[:, 1])
    return row | from_t_test(found, differences.mean(), differences.std(ddof=1))


def two_sample_t(at_a: Values, at_b: Values, pooled: bool) -> Row:
    a, b = list(at_a.values()), list(at_b.values())
    row = {"test": "student_t" if pooled else "welch_t", "n": len(a + b)}
    if min(len(a), len(b)) < 2 or not (varies(a, a + b) or varies(b, a + b)):
        return row
    weights = [len(a) - 1, len(b) - 1] if pooled else [1, 1]
    sd = math.sqrt(np.average([np.var(a, ddof=1), np.var(b, ddof=1)], weights=weights))
    return row | from_t_test(stats.ttest_ind(a, b, equal_var=pooled), fmean(a) - fmean(b), sd)


def from_f(f: float, df: float, df2: float) -> Row:
    """The effect is (partial) eta squared."""
    p, effect = stats.f.sf(f, df, df2), f * df / (f * df + df2)
    return {"statistic": f, "df": df, "df2": df2, "p": p, "effect": effect}


def rm_anova(levels: list[Values]) -> Row:
    """With Greenhouse and Geisser's correction."""
    y = joined(*levels)
    row = {"test": "rm_anova", "n": len(y)}
    if len(y) < 2 or not any(varies(column - y[:, 0], y) for column in y.T):
        return row
    df, df2 = len(levels) - 1, (len(levels) - 1) * (len(y) - 1)
    contrasts = linalg.helmert(len(levels)) @ y.T
    s = np.cov(contrasts)
    f = len(y) * np.sum(contrasts.mean(axis=1) ** 2) / np.trace(s)
    epsilon = np.trace(s) ** 2 / (df * np.sum(s**2))
    return row | from_f(f, df, df2) | {"p_gg": stats.f.sf(f, df * epsilon, df2 * epsilon)}


def welch_anova(levels: list[Values]) -> Row:
    groups = [list(level.values()) for level in levels]
    n, k = np.array([len(group) for group in groups]), len(groups)
    row = {"test": "welch_anova", "n": n.sum()}
    if n.min() < 2 or not all(varies(group, np.concatenate(groups)) for group in groups):
        return row
    means = np.array([fmean(group) for group in groups])
    weights = n / [np.var(group, ddof=1) for group in groups]
    spread = np.sum(weights * (means - np.average(means, weights=weights)) ** 2) / (k - 1)
    imbalance = np.sum((1 - weights / weights.sum()) ** 2 / (n - 1)) / (k**2 - 1)
    return row | from_f(spread / (1 + 2 * (k - 2) * imbalance), k - 1, 1 / (3 * imbalance))


def compare_levels(trials: list[Row], planned: list[Row]) -> list[Row]:
    """The design chooses the tests; the data never do."""
    at = {one["level"]: person_means(trials, one) for one in planned}
    between = planned[0]["design"] == "between"
    rows = [(welch_anova if between else rm_anova)(list(at.values()))] if len(at) > 2 else []
    for a, b in combinations(at, 2):
        if between:
            tests = [two_sample_t(at[a], at[b], pooled) for pooled in (False, True)]
        else:
            tests = [paired_t(at[a], at[b])]
        rows += [test | {"level_a": a, "level_b": b} for test in tests]
    return rows


# ---- Preferences ----


def exact_p(counts: list[int]) -> float:
    """The multinomial chance of a sum of squared counts, and so of a chi-square, this large."""
    n = sum(counts)
    # How many ways there are to hand out the answers so far, by people left and sum of squares.
    ways = {(n, 0): 1}
    for _ in counts:
        before, ways = ways, defaultdict(int)
        for (left, squares), many in before.items():
            for count in range(left + 1):
                ways[left - count, squares + count**2] += many * math.comb(left, count)
    least = sum(count**2 for count in counts)
    extreme = sum(many for (left, squares), many in ways.items() if not left and squares >= least)
    return float(extreme / len(counts) ** n)


def chi_square(counts: list[int]) -> Row:
    """Against equal shares, and exact where the expected count is below 5. The effect is w."""
    row = {"test": "chi_square", "n": (n := sum(counts))}
    if n < 2:
        return row
    found = stats.chisquare(counts)
    p = exact_p(counts) if fmean(counts) < 5 and len(counts) <= 10 else found.pvalue
    effect = math.sqrt(found.statistic / n)
    return row | {"statistic": found.statistic, "df": len(counts) - 1, "p": p, "effect": effect}


def sign_test(a: int, b: int) -> Row:
    """Among those who chose A or B. The effect is Cohen's g."""
    row = {"test": "sign", "n": a + b}
    if a + b < 2:
        return row
    found, share = stats.binomtest(a, a + b), a / (a + b)
    low, high = found.proportion_ci()
    row |= {"statistic": a, "p": found.pvalue, "effect": share - 0.5}
    return row | {"estimate": share, "ci_low": low, "ci_high": high}


def compare_answers(responses: list[Row], planned: list[Row]) -> list[Row]:
    asked = planned[0]["task"], planned[0]["measure"]
    answers = [one["answer"] for one in responses if (one["step"], one["question"]) == asked]
    counts = {one["level"]: answers.count(one["level"]) for one in planned}
    signs = [
        sign_test(counts[a], counts[b]) | {"level_a": a, "level_b": b}
        for a, b in combinations(counts, 2)
    ]
    if len(signs) > 1:
        holm(signs)
    return [chi_square([*counts.values(), answers.count("same")]), *signs]


# ---- The whole plan ----


def holm(family: list[Row]) -> None:
    """A test that cannot be computed still counts, so the data never shrink a planned family."""
    computed = [(row["p_gg" if "p_gg" in row else "p"], row) for row in family if "p" in row]
    highest = 0.0
    for rank, (p, row) in enumerate(sorted(computed, key=lambda pair: pair[0])):
        row["p_holm"] = highest = max(highest, min(1, p * (len(family) - rank)))


def analyse(versions: str, plan: list[Row], scoring: list[Row], scores: list[Row]) -> list[Row]:
    # Those who finished and are not excluded. participants.csv says why the others are left out.
    people = {
        person["participant"]
        for person in read("participants")
        if person["in_analysis"] == "true" and person["version"] in versions.split("+")
    }
    trials = [trial for trial in read("trials") if trial["participant"] in people]
    responses = [response for response in read("responses") if response["participant"] in people]
    results = []
    for about, rows in groupby(plan, lambda row: {key: row[key] for key in KEYS[:4]}):
        planned = list(rows)
        if planned[0]["design"] == "preference":
            results += [about | row for row in compare_answers(responses, planned)]
        elif any((it["task"], it["score"]) == (about["task"], about["measure"]) for it in scoring):
            theirs = [row for row in scores if row["participant"] in people]
            results += [about | row for row in compare_levels(theirs, planned)]
        else:
            results += [about | row for row in compare_levels(trials, planned)]
    for tests in FAMILIES:
        holm([row for row in results if row["test"] in tests])
    return results


def key_of(row: Row) -> str:
    return "|".join(row.get(key, "") for key in KEYS)


def agrees(name: str, ours: float | None, theirs: str) -> bool:
    if ours is None or not theirs:
        return ours is None and not theirs
    # A p value is compared by its digits however small; other figures may be 0 but for rounding.
    return math.isclose(ours, float(theirs), rel_tol=1e-6, abs_tol=0 if name[0] == "p" else 1e-9)


def compare(results: list[Row]) -> None:
    reported = {key_of(row): row for row in read("tests")}
    differing = [
        key
        for row in results
        if (key := key_of(row)) not in reported
        or not all(agrees(name, row.get(name), reported[key][name]) for name in FIGURES)
    ]
    if differing:
        sys.exit("\n".join(["These differ from tests.csv:", *differing]))
    print(f"All {len(results)} tests agree with tests.csv to 6 digits.")


def show(results: list[Row]) -> None:
    names = [*KEYS[:3], *KEYS[4:], "n", "statistic", "df", "p", "p_holm", "effect"]
    cells = [[row.get(name, "") for name in names] for row in results]
    lines = [names, *([c if isinstance(c, str) else f"{c:.4g}" for c in row] for row in cells)]
    widths = [max(len(line[place]) for line in lines) for place in range(len(names))]
    for line in lines:
        print(*map(str.rjust, line, widths))


def main() -> None:
    # SciPy says this of a group whose values are all equal. `varies` has checked what matters.
    warnings.filterwarnings("ignore", "Precision loss occurred")
    plan = read("plan")
    scoring = read("scoring") if (FOLDER / "scoring.csv").exists() else []
    scores = rescore(scoring) if scoring else []
    by_versions = groupby(plan, lambda row: row["versions"])
    results = [
        row
        for versions, rows in by_versions
        for row in analyse(versions, list(rows), scoring, scores)
    ]
    if not results:
        print("There is nothing to test: no participants, or no primary measure or preference.")
        return
    if plan[0]["cohort"] == "simulated":
        print("These participants are simulated.")
    show(results)
    if len(sys.argv) > 1:
        with Path(sys.argv[1]).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, KEYS + FIGURES)
            writer.writeheader()
            writer.writerows(results)
    if (FOLDER / "tests.csv").exists():
        compare(results)


if __name__ == "__main__":
    main()
