"""The report's wording and plots, as template filters."""

from django import template

from analysis.measures.catalogue import MEASURES, Measure
from analysis.report import plots, wording

register = template.Library()

for function in (
    plots.answers,
    plots.difference_plot,
    plots.means_plot,
    wording.effect,
    wording.headline,
    wording.interval,
    wording.number,
    wording.omissions,
    wording.p_value,
    wording.preferred,
    wording.sentence,
    wording.statistic,
    wording.tally,
    wording.verdict,
):
    register.filter(function.__name__, function)


@register.filter
def about(measure: str) -> Measure:
    return MEASURES[measure]


@register.filter
def title_of(test: str) -> str:
    return wording.TEST_TITLES[test]
