"""The web server, and the embedded stack's job worker beside it."""

import multiprocessing
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import uvicorn
from django.conf import settings
from uvicorn.supervisors import Multiprocess

from experiments import children
from experiments.errors import InputError
from experiments.eventlog.messages import LARGEST_MESSAGE

STOP_SECONDS = 10


def listen(host: str, port: int) -> socket.socket:
    """Take the port first, so that a clash is a plain message and port 0 can be told."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, OverflowError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise InputError(f"Cannot listen on {host}:{port}: {cause}. Try another --port.") from None
    # Connections inherit this. Without it, a small reply can wait 40 ms for company.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def serve(listener: socket.socket, workers: int = 1) -> None:
    """Run until SIGINT or SIGTERM."""
    config = uvicorn.Config(
        "studyplatform.asgi:application",
        workers=workers,
        lifespan="off",
        # Addresses hold tokens, and an access log would hold IP addresses too.
        access_log=False,
        log_config=None,
        server_header=False,
        ws="websockets-sansio",
        ws_max_size=4 * LARGEST_MESSAGE,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=STOP_SECONDS,
        # A busy machine can take longer than the default to start a process.
        timeout_worker_healthcheck=30,
        callback_notify=_end_if_orphaned if workers > 1 else None,
        timeout_notify=0,
    )
    # uvicorn raises the signal again once it has stopped, and the job worker must stop too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with _job_worker():
        if workers == 1:
            uvicorn.Server(config).run([listener])
        else:
            Multiprocess(config, sockets=[listener]).run()


async def _end_if_orphaned() -> None:
    """A web process that outlived a killed supervisor would keep the port from the next one."""
    if (supervisor := multiprocessing.parent_process()) and not supervisor.is_alive():
        signal.raise_signal(signal.SIGTERM)


@contextmanager
def _job_worker() -> Iterator[None]:
    """Keep a child doing jobs, unless Celery does. It ends with its pipe, even if we are killed."""
    if settings.REDIS_URL:
        yield
        return
    stop = threading.Event()

    def supervise() -> None:
        while not stop.is_set():
            child = children.start("runjobs")
            while not stop.wait(1) and child.poll() is None:
                pass
            with suppress(subprocess.TimeoutExpired):
                child.communicate(timeout=STOP_SECONDS)
            child.kill()

    supervisor = threading.Thread(target=supervise, daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        stop.set()
        supervisor.join()
