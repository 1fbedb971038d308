"""Web server, worker and scheduler on top of the servers."""

import errno
import os
import signal
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
from django.core.management import call_command
from django.db import OperationalError, connections

from config.runtime import roles
from config.runtime.address import local_address
from config.runtime.process import Process, StartupError, children, running
from config.runtime.servers import servers, set_up_django


@dataclass(frozen=True)
class Installation:
    address: str
    port: int

    def serve(self) -> None:
        """Return only by an exception: a signal to stop, or a process that keeps dying."""
        while True:
            for process in children:
                process.revive()
            time.sleep(0.5)


@contextmanager
def installation(home: Path, port: int) -> Iterator[Installation]:
    """Start everything on loopback, with Django set up in this process too. Port 0 takes a free one."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, _stop)
    with ExitStack() as stack:
        listeners = [stack.enter_context(listener) for listener in _listen(port)]
        port = listeners[0].getsockname()[1]
        address = local_address(port)
        public = os.environ.get("SKYCASE_ADDRESS") or address
        os.environ.update(stack.enter_context(servers(home, SKYCASE_ADDRESS=public)))
        set_up_django()
        stack.callback(connections.close_all)
        try:
            call_command("migrate", verbosity=0, skip_checks=True)
        except OperationalError as error:
            raise StartupError(f"The database cannot be reached: {error}") from None

        def start(role: str, command: list[str], **options: Any) -> Process:
            return stack.enter_context(running(role, command, home / "logs", cwd=home, **options))

        start("worker", roles.worker())
        start("scheduler", roles.scheduler(home))
        sockets = [listener.fileno() for listener in listeners]
        web = start("web server", roles.web(*(f"fd://{each}" for each in sockets)), pass_fds=sockets)
        web.wait_until(lambda: _answers(address))
        yield Installation(address, port)


def _stop(signum: int, frame: object) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_IGN)  # A second Ctrl-C must not cut the shutdown short.
    raise SystemExit(0)


def _listen(port: int) -> list[socket.socket]:
    """At both meanings of `localhost`, since a browser tries IPv6 first and would find any other program there."""
    try:
        first = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise _unusable(port, error) from None
    try:
        return [first, socket.create_server(("::1", first.getsockname()[1]), family=socket.AF_INET6)]
    except OSError as error:
        if error.errno != errno.EADDRINUSE:  # This computer has no IPv6.
            return [first]
        with first:
            if port:
                raise _unusable(port, error) from None
            return _listen(0)


def _unusable(port: int, error: OSError) -> StartupError:
    return StartupError(f"Port {port} cannot be used ({error.strerror}). Choose another with --port.")


def _answers(address: str) -> bool:
    try:
        return httpx.get(f"{address}/health/", timeout=1, trust_env=False).status_code < 500
    except httpx.TransportError:
        return False
