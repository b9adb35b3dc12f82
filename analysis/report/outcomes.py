"""A measure's finding together with what it is called and where it stands in the plan."""

import math
from dataclasses import dataclass

from analysis.findings import Findings, MeasureFinding, TableFindings, TaskFinding
from analysis.measures.catalogue import MEASURES
from analysis.statistics.results import Contrast, Result

# Where the title would not do as the subject of a sentence.
_NOUNS = {
    "annotations": "the number of annotations",
    "categories": "the number of categories",
    "assigned": "the number of documents assigned",
    "adjusted_rand": "the adjusted Rand index",
    "mds_hull_perimeter": "MDS hull perimeter",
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


def outcomes_of(findings: Findings) -> list[Outcome]:
    """In the order of the plan. Their names tell tasks and factors apart if there are several."""
    tasks = {task.task for task in findings.tasks}
    found = []
    for task in findings.tasks:
        factors = [other.factor for other in findings.tasks if other.task == task.task]
        where = f" in {task.task}" * (len(tasks) > 1) + f" by {task.factor}" * (len(factors) > 1)
        for finding in task.measures:
            name, about = finding.measure, MEASURES[finding.measure]
            found.append(
                Outcome(
                    task,
                    finding,
                    role="primary" if finding.primary else "exploratory",
                    title=about.title + where,
                    noun=_NOUNS.get(name, about.title.lower()) + where,
                    meaning=about.meaning,
                    unit=_UNITS.get(name, ""),
                    whole=about.whole,
                )
            )
    return found


def outcome_of_table(table: TableFindings) -> Outcome:
    name = table.measure.measure
    return Outcome(table.task, table.measure, role="", title=name, noun=f"the measure “{name}”")


def pair(contrast: Contrast, *, ratio: bool = False) -> str:
    return f"{contrast.level_a} {'/' if ratio else '−'} {contrast.level_b}"
