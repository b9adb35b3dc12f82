"""Takes from the product what Windows lacks. A .pth file loads it into each process.

Libraries keep it all: they ask which system they are on, and it still is not Windows.
"""

import builtins
import os
import re
import signal
import socket
import sys
import time
import warnings
from pathlib import Path

OURS = r"(studyplatform|experiments|analysis)(\.|$)"
MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "resource", "syslog", "termios", "tty"}
NAMES = {
    os: r"fork.*|nice|[gs]ete?[ug]id|[gs]etp(gid|grp|riority)|setsid|killpg|f?chown|fchmod|mkfifo"
    r"|sched_.*|getloadavg|sysconf|statvfs|uname|pread|pwrite|sendfile|pipe2|fdatasync|sync|wait[34]?"
    r"|register_at_fork|O_(NOFOLLOW|DIRECTORY|NONBLOCK|CLOEXEC)|WNOHANG",
    signal: r"SIG(KILL|HUP|QUIT|STOP|CONT|ALRM|CHLD|PIPE|USR.)|alarm|[gs]etitimer|pause|pthread_.*",
    socket: r"AF_UNIX|SO_REUSEPORT|(send|recv)_fds",
    time: r"tzset|clock_gettime.*",
}
FORBIDDEN = re.compile(r'[<>:"|?*]|[. ]$|^(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)', re.I)


class Reduced:
    def __init__(self, module):
        self._module = module

    def __getattr__(self, name):
        if re.fullmatch(NAMES[self._module], name):
            raise AttributeError(f"On Windows, {self._module.__name__} has no {name}")
        return getattr(self._module, name)


def importing(name, globals=None, locals=None, fromlist=(), level=0, _import=builtins.__import__):
    ours = re.match(OURS, (globals or {}).get("__name__") or "")
    if ours and name in MODULES:
        raise ModuleNotFoundError(f"Windows has no module {name!r}")
    module = _import(name, globals, locals, fromlist, level)
    return Reduced(module) if ours and module in NAMES else module


def in_use(path):
    """Whether this process has it open or mapped. Only Linux tells."""
    real, own = os.path.realpath(path), Path("/proc/self")
    if not own.exists():
        return False
    opened = {os.path.realpath(handle) for handle in (own / "fd").iterdir()}
    return real in opened or f" {real}\n" in (own / "maps").read_text(encoding="utf-8")


def guard(event, arguments):
    if event in ("os.remove", "os.rename"):
        paths = map(os.fsdecode, arguments[: 1 + (event == "os.rename")])
        # A lock file is handled by a library that has other code for Windows.
        if any(not path.endswith(".lock") and in_use(path) for path in paths):
            raise PermissionError(13, "Windows keeps a file that is open", arguments[0])
    elif event == "open" and arguments[2] & os.O_CREAT and not isinstance(arguments[0], int):
        if FORBIDDEN.search(Path(os.fsdecode(arguments[0])).name):
            raise OSError(22, "Windows refuses this name", arguments[0])
    elif event == "os.kill" and re.match(OURS, sys._getframe(1).f_globals["__name__"]):
        raise OSError(22, "On Windows os.kill ends a process at once, whatever the signal")


sys.modules["uvloop"] = None
builtins.__import__ = importing
sys.addaudithook(guard)
warnings.filterwarnings("error", category=EncodingWarning, module=OURS)
warnings.filterwarnings("ignore", category=EncodingWarning, append=True)
