"""The tables of participants and their answers."""

from collections import defaultdict
from collections.abc import Iterator

from analysis.export.table import (
    FLAGS,
    IN_ANALYSIS,
    PARTICIPANT,
    SEQUENCE,
    VERSION,
    Column,
    Row,
    Table,
)
from analysis.sample import Sample
from experiments.models import Participant

_STATUSES = {status: status for status in Participant.Status.values}


def version_numbers(sample: Sample) -> dict[int, int]:
    """By the version's id. A pooled sample has people of several."""
    return {version.pk: version.number for version in sample.versions}


def _participants(sample: Sample) -> Iterator[Row]:
    left_out, numbers = sample.left_out, version_numbers(sample)
    flags = defaultdict(list)
    for flag in sample.flags:
        flags[flag.participant].append(flag)
    for person in sample.participants:
        own = flags[person.label]
        yield (
            person.label,
            person.status,
            person.sequence,
            numbers[person.version_id],
            ";".join(sorted({flag.name for flag in own})),
            " | ".join(map(str, own)),
            person.label not in left_out,
            left_out.get(person.label),
            bool(person.exclusion),
            person.consented_at,
            person.finished_at,
        )


PARTICIPANTS = Table(
    "participants",
    "One row per person who consented. Their flags include those of their trials.",
    (
        PARTICIPANT,
        Column("status", "string", "How far they got; waiting is for the next session", _STATUSES),
        SEQUENCE,
        VERSION,
        FLAGS,
        Column("flag_reasons", "string", "Each flag with its trial and reason"),
        IN_ANALYSIS,
        Column("left_out", "string", "Why they are in no test, with the reason for an exclusion"),
        Column("excluded", "boolean", "Whether the researcher excluded them"),
        Column("consented_at", "datetime", "When they joined"),
        Column("finished_at", "datetime", "When they reached the end"),
    ),
    _participants,
    key=("participant",),
)


def _responses(sample: Sample) -> Iterator[Row]:
    for person, response in sample.responses():
        yield person.label, response.question, response.answer, response.step, response.answered_at


RESPONSES = Table(
    "responses",
    "One row per answer.",
    (
        PARTICIPANT,
        Column("question", "string", "The question's name in the study file"),
        Column("answer", "string", "For a preference, the level that was chosen, or same"),
        Column("step", "string", "The session's name and the step's number in it"),
        Column("answered_at", "datetime", "When the server stored the answer"),
    ),
    _responses,
    key=("participant", "step", "question"),
)
