"""Background processes that log to a file and leave no children behind."""

import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return int(listener.getsockname()[1])


def alive(processes: Iterable[psutil.Process]) -> list[psutil.Process]:
    """A zombie is not: in a container nobody may ever collect it."""
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def kill(processes: Sequence[psutil.Process]) -> None:
    """SIGKILL them all, and return when they are gone. Frozen first, none sees another die."""
    for how in (signal.SIGSTOP, signal.SIGKILL):
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.send_signal(how)
    while alive(processes):
        time.sleep(0.01)


class Process:
    def __init__(self, command: Sequence[str | Path], log: Path, **options: Any) -> None:
        """Start `command`, appending its output to `log`. `options` go to `Popen`."""
        self.log = log
        self._stopped = False
        with log.open("ab") as output:
            self.popen = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **options,
            )

    @property
    def running(self) -> bool:
        return self.popen.poll() is None

    def family(self) -> list[psutil.Process]:
        """This process, then its descendants, even those that have left its group."""
        process = psutil.Process(self.popen.pid)
        return alive([process, *process.children(recursive=True)])

    def output(self) -> str:
        return self.log.read_text(errors="replace")

    def wait_until(self, ready: Callable[[], object], seconds: float = 120) -> None:
        """Return once `ready()` is true; raise with the log if the process ends or time is up."""
        deadline = time.monotonic() + seconds
        while not ready():
            if not self.running:
                problem = f"exited with status {self.popen.returncode}"
            elif time.monotonic() > deadline:
                problem = f"was not ready after {seconds} s"
            else:
                time.sleep(0.05)
                continue
            raise RuntimeError(f"{self.log.stem} {problem}:\n{self.output()}")

    def stop(self, how: signal.Signals = signal.SIGTERM) -> None:
        """Send `how`, give the process time to end, then kill whatever is left of its group."""
        if self._stopped:
            return
        self._stopped = True
        try:
            if how != signal.SIGKILL:
                self.popen.send_signal(how)
                with suppress(subprocess.TimeoutExpired):
                    self.popen.wait(20)
        finally:
            # macOS answers PermissionError when only zombies are left in the group.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.wait()
