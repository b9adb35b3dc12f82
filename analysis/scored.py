"""Who answered which questionnaire when, and what they scored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from analysis.measures.catalogue import Values
from analysis.measures.scoring import scores_of
from experiments.models import Participant, Response, Trial, Version


class Scored(NamedTuple):
    """The scores after one trial of `task`; or with no trial, of the questionnaire of that name."""

    participant: Participant
    task: str
    trial: int | None
    levels: dict[str, str]
    values: Values


def read_scores(
    versions: Sequence[Version], people: Iterable[Participant], trials: Iterable[Trial]
) -> Iterator[Scored]:
    """Each person is scored as their own version says."""
    scoring = {version.pk: version for version in versions if version.design.scores()}
    answers: dict[tuple[int, int | None], dict[tuple[str, str], str]] = defaultdict(dict)
    rows = Response.objects.filter(participant__version__in=scoring).exclude(form="")
    columns = rows.values_list("participant", "trial", "form", "question", "answer")
    for who, after, form, question, answer in columns.iterator():
        answers[who, after][form, question] = answer
    own_trials = defaultdict(list)
    for trial in trials:
        own_trials[trial.participant_id].append(trial)
    for person in people:
        if not (version := scoring.get(person.version_id)):
            continue
        design, once = version.design, answers[person.pk, None]
        scored, first = design.scores(), version.sequences[person.sequence - 1][0]
        group = {n: first[n] for n, factor in design.factors.items() if factor.assign == "between"}
        for name in (name for name in scored if name in {form for form, _ in once}):
            yield Scored(person, name, None, group, scores_of(design, name, once))
        for trial in own_trials[person.pk]:
            if trial.task in scored and (own := answers[person.pk, trial.pk]):
                values = scores_of(design, trial.task, once | own)
                yield Scored(person, trial.task, trial.pk, trial.levels, values)
