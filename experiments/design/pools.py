"""The rules of a study file on pools, which reach from one task back to others."""

from collections.abc import Iterator, Mapping

from experiments.apparatus.base import BaseSettings
from experiments.apparatus.pooling import PoolSettings
from experiments.design.names import suggest
from experiments.design.problems import Place, Problem
from experiments.design.schema import TaskStep


def pool_problems(
    task: str, settings: BaseSettings, so_far: Mapping[str, TaskStep | None], place: Place
) -> Iterator[Problem]:
    """`so_far` has the tasks down to this one, with None for one that has errors of its own."""
    if not isinstance(settings, PoolSettings):
        return
    if settings.pool and settings.corpus_name() is None:
        yield Problem((*place, "pool"), "a pool is gathered by corpus, and this task has none.")
    earlier = [name for name in so_far if name != task]
    for index, name in enumerate(settings.pool_from):
        at = (*place, "pool_from", index)
        if name == task:
            yield Problem(at, "name earlier tasks only. A live pool draws on this one by itself.")
        elif name not in so_far:
            # Newcomers take a version that has only the later task.
            if settings.pool_versions != "all":
                yield Problem(at, f"there is no earlier task {name!r}. {suggest(name, earlier)}")
        elif (source := so_far[name]) and source.practice:
            yield Problem(at, f"{name!r} is practice, which fills no pool. Name another task.")
        elif source and _other_corpus(source, settings.corpus_name()):
            cause = f"{name!r} works on another corpus, so it would add nothing to this pool."
            yield Problem(at, f"{cause} Give both tasks the same `corpus`.")


def _other_corpus(source: TaskStep, corpus: str | None) -> bool:
    theirs = source.settings.get("corpus")
    return isinstance(theirs, str) and "$" not in theirs and theirs != corpus
