import signal
import threading
from typing import Any

from experiments.children import when_input_ends
from experiments.jobs.worker import work_until
from experiments.management import base


class Command(base.Command):
    help = "Internal: `serve` runs this to do jobs without Redis. It ends when its input does."
    # `serve` has prepared it.
    needs_database = False

    def handle(self, *args: Any, **options: Any) -> None:
        stop = threading.Event()
        # Ctrl-C reaches the whole process group; the parent decides when this one ends.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        when_input_ends(stop.set)
        work_until(stop)
