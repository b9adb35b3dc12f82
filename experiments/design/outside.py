"""What a study takes from other packages: checking it, pinning it, and missing it later."""

from collections.abc import Collection, Iterator

from experiments.apparatus.registry import APPARATUSES, OUTSIDE_APPARATUSES
from experiments.design.apparatuses import Factors, apparatus_names, product_model
from experiments.design.measures import declared_measures
from experiments.design.names import suggest
from experiments.design.problems import Place, Problem
from experiments.design.schema import Pinned, Session, StudyFile, TaskStep
from experiments.entry_points import Group
from experiments.outside_measures import OUTSIDE_MEASURES, described


def extra_measure_problems(
    task: TaskStep, factors: Factors, columns: Collection[str], place: Place
) -> Iterator[Problem]:
    """`columns` are the export's own."""
    product, installed = product_model(task, factors), OUTSIDE_MEASURES.entries
    own = {name.lower() for name in (*product.measures, *declared_measures(task, factors))}
    for index, name in enumerate(task.extra_measures):
        at = (*place, "extra_measures", index)
        if name in own or name in task.extra_measures[:index]:
            yield Problem(at, f"the task has the measure {name!r} already. Remove it here.")
        elif name not in installed:
            hint = suggest(name, installed) if installed else "Install its package."
            yield Problem(at, f"no installed package adds a measure {name!r}. {hint}")
        elif cause := OUTSIDE_MEASURES.problem(name):
            yield Problem(at, cause)
        elif name in columns:
            yield Problem(at, f"{name!r} is a column of the export. Rename the entry point.")
        elif (wanted := OUTSIDE_MEASURES.load(name).of) and wanted is not product:
            needs, has = wanted.__name__.lower(), product.__name__.lower()
            yield Problem(at, f"{name!r} measures the product {needs!r}, but this yields {has!r}.")


def pin_outside(study: StudyFile) -> StudyFile:
    """Note in a sound study all that analysis and export would else ask of other packages."""

    def pinned(session: Session) -> Session:
        steps = [
            _pin(it, study.factors) if isinstance(it, TaskStep) else it for it in session.steps
        ]
        return session.model_copy(update={"steps": steps})

    return study.model_copy(update={"sessions": [*map(pinned, study.sessions)]})


def _pin(task: TaskStep, factors: Factors) -> TaskStep:
    outside = [name for name in apparatus_names(task, factors) if name not in APPARATUSES]
    if not (outside or task.extra_measures):
        return task
    pinned = Pinned(
        product=product_model(task, factors).model_fields["kind"].default,
        apparatuses={name: OUTSIDE_APPARATUSES.package(name) for name in outside},
        measures={name: OUTSIDE_MEASURES.package(name) for name in task.extra_measures},
        declared=declared_measures(task, factors),
        extra={name: described(OUTSIDE_MEASURES.load(name)) for name in task.extra_measures},
    )
    return task.model_copy(update={"pinned": pinned})


def taken_from_outside(study: StudyFile) -> list[tuple[Group[object], str, str]]:
    """Each apparatus and measure, with its group and the package that it was published with."""
    found: list[tuple[Group[object], str, str]] = []
    for pinned in filter(None, (task.pinned for task in study.tasks().values())):
        found += [(OUTSIDE_APPARATUSES, *entry) for entry in pinned.apparatuses.items()]
        found += [(OUTSIDE_MEASURES, *entry) for entry in pinned.measures.items()]
    return list(dict.fromkeys(found))


def cannot_run(study: StudyFile) -> str | None:
    """Why nobody can take a published study just now. A measure can wait, so it is no reason."""
    causes = (
        _missing(group, name, package)
        for group, name, package in taken_from_outside(study)
        if group is OUTSIDE_APPARATUSES
    )
    return next(filter(None, causes), None)


def outside_notices(study: StudyFile) -> list[str]:
    """What has become of a published study's packages."""
    notices = []
    for group, name, package in taken_from_outside(study):
        if cause := _missing(group, name, package):
            runs = group is OUTSIDE_APPARATUSES
            loss = "nobody can take or replay its trials" if runs else "new trials lack its value"
            notices.append(f"{cause} Until then {loss}. The data still export and back up.")
        elif (now := group.package(name)) != package:
            notices.append(
                f"The {group.noun} {name!r} was published with {package}, but {now} is in use. "
                "If they differ, go back to that release or publish a new version."
            )
    return notices


def _missing(group: Group[object], name: str, package: str) -> str | None:
    if name in group.entries:
        return group.problem(name)
    return f"The {group.noun} {name!r} needs {package}. Install that package, and restart."
