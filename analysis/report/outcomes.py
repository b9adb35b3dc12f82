"""A measure's finding together with what it is called and where it stands in the plan."""

import math
from dataclasses import dataclass

from analysis.findings import Findings, MeasureFinding, TableFindings, TaskFinding
from analysis.measures.catalogue import MEASURES
from analysis.report.notation import NONE, number
from analysis.statistics.results import Contrast, Result, Summary
from experiments.products import INSIGHT_TYPES

_MOST_PLACES = 10
# Where the title would not do as the subject of a sentence.
_NOUNS = {
    "annotations": "the number of annotations",
    "categories": "the number of categories",
    "assigned": "the number of documents assigned",
    "adjusted_rand": "the adjusted Rand index",
    "mds_hull_perimeter": "MDS hull perimeter",
    "saved": "the number of resources saved",
    "pivots": "the number of pivots",
    "comparisons": "the number of comparisons",
    "resources_seen": "the number of resources seen",
    "details_opened": "the number of details opened",
    "backs": "the number of uses of Back",
    "f1": "the F1 score",
    "submitted": "the number of resources submitted",
    "query_edits": "the number of query edits",
    "insights": "the number of insights",
    **{f"{it}_insights": f"the number of {it} insights" for it in (*INSIGHT_TYPES, "custom")},
    "dimensions_covered": "the number of dimensions covered",
    "hypotheses": "the number of hypotheses",
    "insights_cited": "the number of insights cited",
    "groups_made": "the number of groups made",
    "groups_compared": "the number of pairs of groups compared",
    "seconds": "time on task",
}
_UNITS = {"seconds": "s", "hull_perimeter": "map units", "mds_hull_perimeter": "map units"}


@dataclass(frozen=True)
class Outcome:
    """`role` is "primary", "exploratory", or "" for a table, of whose plan nothing is known."""

    task: TaskFinding
    finding: MeasureFinding
    role: str
    title: str
    noun: str
    meaning: str = ""
    unit: str = ""
    whole: bool = False

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def leads(self) -> list[Result]:
        """The tests of pairs that decide."""
        return [contrast.results[0] for contrast in self.finding.contrasts]

    @property
    def found(self) -> bool:
        return any(lead.significant for lead in self.leads)

    def natural(self, value: float) -> float:
        """A value, mean or difference, brought back from logarithms if it is in them."""
        return math.exp(value) if self.finding.log else value

    def number(self, value: float | None) -> str:
        """A mean, SD or difference. All have the decimals that show the spread to two digits."""
        if value is None:
            return NONE
        summaries = [group.summary for group in self.finding.groups]
        means = [abs(self.natural(s.mean)) for s in summaries if s.mean is not None]
        spreads = [] if self.finding.log else [s.sd for s in summaries if s.sd]
        size = max(spreads or means, default=1) or 1
        places = min(max(2, 1 - math.floor(math.log10(size))), _MOST_PLACES)
        return f"{value:.{places}f}".replace("-", "−")

    def mean_and_sd(self, summary: Summary) -> tuple[str, str]:
        mean, sd = (x if x is None else self.natural(x) for x in (summary.mean, summary.sd))
        return self.number(mean), number(sd) if self.finding.log else self.number(sd)

    def is_ratio(self, result: Result) -> bool:
        return self.finding.log or result.ratio is not None

    def estimate(self, result: Result) -> list[float]:
        """The difference, or the ratio if the test is on logarithms, and then any bounds."""
        figures = [] if result.estimate is None else [result.estimate, *(result.ci or ())]
        return [*map(math.exp, figures)] if self.is_ratio(result) else figures

    def written_estimate(self, result: Result, joint: str = " ") -> str:
        write = _ratio if self.is_ratio(result) else self.number
        figures = [write(figure) for figure in self.estimate(result)] or [NONE]
        return figures[0] + f"{joint}[{', '.join(figures[1:])}]" * (len(figures) > 1)


def _ratio(value: float) -> str:
    return f"{value:.2f}" if value >= 0.1 else number(value)


def outcomes_of(findings: Findings) -> list[Outcome]:
    """In the order of the plan. Their names tell tasks and factors apart if there are several."""
    tasks = {task.task for task in findings.tasks}
    found = []
    for task in findings.tasks:
        factors = [other.factor for other in findings.tasks if other.task == task.task]
        where = f" in {task.task}" * (len(tasks) > 1) + f" by {task.factor}" * (len(factors) > 1)
        for finding in task.measures:
            name, role = finding.measure, "primary" if finding.primary else "exploratory"
            if finding.title:
                title, noun = finding.title + where, _in_a_sentence(finding.title)
                noun = noun if finding.reported else f"the {noun} score"
                more = finding.meaning, finding.unit, finding.whole
                found.append(Outcome(task, finding, role, title, noun + where, *more))
                continue
            about = MEASURES[name]
            found.append(
                Outcome(
                    task,
                    finding,
                    role=role,
                    title=about.title + where,
                    noun=_NOUNS.get(name, about.title.lower()) + where,
                    meaning=about.meaning,
                    unit=_UNITS.get(name, ""),
                    whole=about.whole,
                )
            )
    return found


def _in_a_sentence(title: str) -> str:
    """An acronym keeps its capitals."""
    return title if title[:2].isupper() else title[0].lower() + title[1:]


def outcome_of_table(table: TableFindings) -> Outcome:
    name = table.measure.measure
    return Outcome(table.task, table.measure, role="", title=name, noun=f"the measure “{name}”")


def pair(contrast: Contrast, *, ratio: bool = False) -> str:
    return f"{contrast.level_a} {'/' if ratio else '−'} {contrast.level_b}"
