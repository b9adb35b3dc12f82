"""A server for simulated participants alone, so that real ones never wait behind them."""

from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import PIPE

from experiments import children
from experiments.errors import InputError


@contextmanager
def own_server() -> Iterator[str]:
    """Run `serve` as a child on a free loopback port, and yield its URL."""
    with children.start("serve", "--port", "0", "--until-input-ends", stdout=PIPE) as child:
        assert child.stdout is not None
        if not (announcement := child.stdout.readline()):
            raise InputError("The server did not start; its own message is above.")
        yield announcement.split()[-1].decode()
