"""A participant's token is their password, so it stays out of the logs."""

import logging
import re

_TOKEN = re.compile(r"(/run/)[\w-]+")


class HideTokens(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = _TOKEN.sub(r"\1[token]", record.getMessage()), ()
        return True
