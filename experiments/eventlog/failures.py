"""The reply to a message that could not be answered."""

import logging
from typing import Any

from django.db import InterfaceError, OperationalError

from experiments.eventlog.messages import MessageError

logger = logging.getLogger(__name__)

DATABASE_AWAY = (OperationalError, InterfaceError)


def reply_to_failure(error: Exception) -> dict[str, Any]:
    if isinstance(error, MessageError):
        return error.reply()
    if isinstance(error, DATABASE_AWAY):
        return MessageError("unavailable", "The database does not answer. Try again.").reply()
    logger.error("Could not answer a message", exc_info=error)
    return MessageError("failed", "The server could not handle this message.").reply()
