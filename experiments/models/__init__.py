"""The database, which is the only record."""

from experiments.models.corpus import Corpus, CorpusName
from experiments.models.draft import Draft, Errand
from experiments.models.event import Event, Stream
from experiments.models.job import Job
from experiments.models.participant import Cohort, Participant
from experiments.models.preparation import Preparation
from experiments.models.response import Response
from experiments.models.study import Study, Version
from experiments.models.trial import Trial

__all__ = [
    "Cohort",
    "Corpus",
    "CorpusName",
    "Draft",
    "Errand",
    "Event",
    "Job",
    "Participant",
    "Preparation",
    "Response",
    "Stream",
    "Study",
    "Trial",
    "Version",
]
