"""Who may do what. See docs/team.md."""

from experiments.access import audit
from experiments.access.callers import socket_study
from experiments.access.pages import study_view
from experiments.access.roles import grant, role_of, studies_of, study_for
from experiments.models import Role

__all__ = [
    "Role",
    "audit",
    "grant",
    "role_of",
    "socket_study",
    "studies_of",
    "study_for",
    "study_view",
]
