"""The measures that a study file declares for a task, and the rules on them."""

from collections.abc import Collection, Iterator, Mapping

from pydantic_core import to_jsonable_python

from experiments.apparatus.base import BaseSettings
from experiments.apparatus.registry import apparatus_class
from experiments.apparatus.reporting import Declared, ReportSettings, declared_in
from experiments.design.apparatuses import Factors, apparatus_names, product_model, written_settings
from experiments.design.problems import Place, Problem
from experiments.design.schema import TaskStep
from experiments.products import Report


def declared_measures(task: TaskStep, factors: Factors) -> dict[str, Declared]:
    if task.pinned:
        return task.pinned.declared
    if product_model(task, factors) is not Report:
        return {}
    model = apparatus_class(apparatus_names(task, factors)[0]).settings_model
    # An apparatus that always reports the same measures has them as its settings' default.
    field = model.model_fields.get("measures")
    default = field.get_default(call_default_factory=True) if field else {}
    return declared_in({"measures": to_jsonable_python(default)} | written_settings(task, factors))


def measure_names(task: TaskStep, factors: Factors) -> tuple[str, ...]:
    """All that the analysis plan may name, but for the scores of questionnaires."""
    own = (*declared_measures(task, factors), *product_model(task, factors).measures)
    return (*own, *task.extra_measures)


def measure_problems(
    settings: BaseSettings, declared: Mapping[str, Declared], taken: Collection[str], place: Place
) -> Iterator[Problem]:
    """`settings` are those of one condition. `taken` are the export's own columns."""
    if not isinstance(settings, ReportSettings):
        return
    own = {name: it.model_copy(update={"typical": None}) for name, it in settings.measures.items()}
    if own != declared:
        cause = "every condition needs the same measures, so only `typical` may hold a $factor."
        yield Problem((*place, "measures"), cause)
    lowered = [name.lower() for name in own]
    for name in own:
        if name.lower() in taken:
            cause = f"{name!r} is a column of the export. Rename it."
            yield Problem((*place, "measures", name), cause)
        elif lowered.count(name.lower()) > 1:
            cause = f"{name!r} differs from another measure only in letter case. Rename it."
            yield Problem((*place, "measures", name), cause)
