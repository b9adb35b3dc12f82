import os
import signal
import sys
from typing import Any

from experiments.eventlog.calls import help_with_calls
from experiments.management import base


class Command(base.Command):
    help = "Internal: a busy web process runs this to answer calls. It ends when its input does."
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        # These may reach the whole process group; the parent decides when this one ends.
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, signal.SIG_IGN)
        with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as replies:
            # What an apparatus prints must not get among the replies.
            os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
            help_with_calls(sys.stdin.buffer, replies)
