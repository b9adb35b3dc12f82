"""The tables of participants, their consent and their answers."""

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

# SPSS files number these in order, so a new one goes last.
_STATUSES = {
    status: status
    for status in ("active", "waiting", "finished", "withdrawn", *Participant.Status.values)
}


def version_numbers(sample: Sample) -> dict[int, int]:
    """By the version's id. A sample that combines versions has people of several."""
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
        Column(
            "consented_at", "datetime", "When they agreed to their version's text in consent.csv"
        ),
        Column("finished_at", "datetime", "When they reached the end"),
    ),
    _participants,
    key=("participant",),
)


def _responses(sample: Sample) -> Iterator[Row]:
    for person, response in sample.responses():
        answer = response.question, response.answer, response.step, response.answered_at
        page = response.form, response.trial_id, response.attempt, response.correct
        yield person.label, *answer, *page, response.seconds


RESPONSES = Table(
    "responses",
    "One row per answer.",
    (
        PARTICIPANT,
        Column("question", "string", "The question's name in the study file"),
        Column(
            "answer",
            "string",
            "Empty if left out; a list is joined by semicolons. For a preference, a level or same",
        ),
        Column("step", "string", "The session's name and the step's number in it"),
        Column("answered_at", "datetime", "When the server stored the answer"),
        Column("form", "string", "The name of the questionnaire or check"),
        Column("trial", "integer", "The trial that it followed, if any"),
        Column("attempt", "integer", "From 1; a check may allow several"),
        Column("correct", "boolean", "Empty for a question that has no right answer"),
        Column("seconds", "number", "The time spent on the whole page, up to this attempt"),
    ),
    _responses,
    key=("participant", "step", "attempt", "question"),
)


def _consents(sample: Sample) -> Iterator[Row]:
    return ((it.number, it.design.consent, it.design.consent_hash) for it in sample.versions)


CONSENT = Table(
    "consent",
    "The text that each version's participants agreed to. participants.csv says when they did.",
    (
        VERSION,
        Column("text", "string", "As Markdown"),
        Column("sha256", "string", "The hash of the text in UTF-8"),
    ),
    _consents,
    key=("version",),
)
