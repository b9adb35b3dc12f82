"""A sample size, as a paragraph for a paper and a power curve."""

from typing import NamedTuple

from analysis.report.document import Figure, Report
from analysis.report.figures.power import power_figure
from analysis.report.markup import italic
from analysis.report.notation import effect_symbol, percent
from analysis.statistics.power import SampleSize, power_at, power_designs, sample_size
from experiments.design.schema import StudyFile


class PowerPart(NamedTuple):
    """`planned` is the power of the study file's own number of participants."""

    factor: str
    size: SampleSize
    planned: str
    paragraph: str
    figure: Figure


def plan_sample(
    design: StudyFile, effect: float, alpha: float, power: float
) -> tuple[Report, list[PowerPart]]:
    """For each factor that is compared. Raises `InputError` for impossible figures."""
    report, parts = Report(design.title, design.slug, simulated=False), []
    for factor, shape in power_designs(design).items():
        size = sample_size(effect, shape, alpha=alpha, power=power)
        caption = f"Power to compare {factor}. The dashed line is the target."
        figure = report.add_figure(f"{factor}-power", power_figure(size), caption)
        planned = percent(power_at(design.participants, effect, shape, alpha))
        parts.append(PowerPart(factor, size, planned, _paragraph(size), figure))
    return report, parts


def _paragraph(size: SampleSize) -> str:
    design = size.design
    kind = "paired" if design.groups == 1 else "two-sample"
    alpha = f"{size.alpha:f}".strip("0")
    if design.comparisons > 1:
        alpha += (
            f"/{design.comparisons} (Holm's strictest threshold for {design.comparisons} primary "
            "tests)"
        )
    each = f" ({size.n_each} per group)" * (design.groups > 1)
    text = (
        f"To detect an effect of {effect_symbol(size.effect_name)} = {abs(size.effect):g} with "
        f"{size.target * 100:g}% power, a two-sided {kind} {italic('t')} test at α = {alpha} needs "
        f"{size.n} participants{each}."
    )
    if size.n_balanced > size.n:
        text += (
            f" Filling the {design.sequences} sequences equally takes {size.n_balanced}, which "
            f"gives {percent(size.power_balanced)} power."
        )
    return text
