"""The database, which is the only record."""

from experiments.models.access import ApiToken, AuditEntry, Invitation, Membership, Role
from experiments.models.corpus import Corpus, CorpusName
from experiments.models.draft import Draft, Errand
from experiments.models.event import Event, Stream
from experiments.models.job import Job
from experiments.models.participant import Cohort, Participant
from experiments.models.pool import Contribution, FrozenPool, Offering, Snapshot
from experiments.models.preparation import Preparation
from experiments.models.recruitment import Channel, PersonalLink, Recruit, Recruitment
from experiments.models.response import Response
from experiments.models.study import Study, Version
from experiments.models.trial import Trial

__all__ = [
    "ApiToken",
    "AuditEntry",
    "Channel",
    "Cohort",
    "Contribution",
    "Corpus",
    "CorpusName",
    "Draft",
    "Errand",
    "Event",
    "FrozenPool",
    "Invitation",
    "Job",
    "Membership",
    "Offering",
    "Participant",
    "PersonalLink",
    "Preparation",
    "Recruit",
    "Recruitment",
    "Response",
    "Role",
    "Snapshot",
    "Stream",
    "Study",
    "Trial",
    "Version",
]
