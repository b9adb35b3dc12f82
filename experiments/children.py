"""Child processes that run one of the site's commands, and end when their parent does."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable


def start(*arguments: str, stdout: int | None = None, **env: str) -> "subprocess.Popen[bytes]":
    """The child's input is a pipe, which closes however its parent ends."""
    # Without -P, an `analysis.py` in the current folder, as every export has, hides our package.
    command = [sys.executable, "-P", "-m", "studyplatform", *arguments]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} | env
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=stdout, env=env)


def when_input_ends(then: Callable[[], object]) -> None:
    """In a child: call `then`, from a thread, once the parent has closed the pipe."""
    # On Windows a waiting read blocks all else that touches its handle, and loading a library
    # such as SciPy touches standard input. So the pipe moves out of that place.
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123 (a device)
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        while os.read(pipe, 1024):
            pass
        then()

    threading.Thread(target=watch, daemon=True).start()


def give_way(niceness: int) -> None:
    """Lower this process's priority, where the system has `nice`."""
    if nice := getattr(os, "nice", None):
        nice(niceness)
