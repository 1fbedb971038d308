"""Web server, worker and scheduler on top of the servers."""

import os
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import django
import httpx
from django.core.management import call_command
from django.db import OperationalError, connections

from config.runtime.process import Process, StartupError, running
from config.runtime.servers import servers


@dataclass(frozen=True)
class Installation:
    address: str
    processes: list[Process]

    def serve(self) -> None:
        """Return only by an exception: a signal to stop, or a process that died."""
        while True:
            for process in self.processes:
                process.check()
            time.sleep(0.5)


@contextmanager
def installation(home: Path, port: int) -> Iterator[Installation]:
    """Start everything on loopback, with Django set up in this process too. Port 0 takes a free one."""
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, _stop)
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(port))
        os.environ.update(stack.enter_context(servers(home)))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        os.environ.setdefault("SKYCASE_ADDRESS", address)
        django.setup()
        stack.callback(connections.close_all)
        try:
            call_command("migrate", verbosity=0, skip_checks=True)
        except OperationalError as error:
            raise StartupError(f"The database cannot be reached: {error}") from None

        def start(name: str, *arguments: str, pass_fds: tuple[int, ...] = ()) -> Process:
            command = [sys.executable, "-m", *arguments]
            return stack.enter_context(running(name, command, home / "logs", cwd=home, pass_fds=pass_fds))

        celery = ("celery", "--app=config.celery")
        workers = os.environ.get("SKYCASE_WORKERS", "2")
        processes = [
            start(
                "worker",
                *celery,
                "worker",
                f"--concurrency={workers}",
                "--without-mingle",
                "--without-gossip",
            ),
            start("scheduler", *celery, "beat", f"--schedule={home / 'schedule'}"),
            web := start(
                "web server",
                "gunicorn",
                "config.wsgi",
                f"--bind=fd://{listener.fileno()}",
                f"--workers={os.environ.get('SKYCASE_WEB_WORKERS', '2')}",
                "--threads=4",
                "--preload",
                "--graceful-timeout=5",
                "--no-control-socket",
                pass_fds=(listener.fileno(),),
            ),
        ]
        web.wait_until(lambda: _answers(address))
        yield Installation(address, processes)


def _stop(signum: int, frame: object) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(stop, signal.SIG_IGN)  # A second Ctrl-C must not cut the shutdown short.
    raise SystemExit(0)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise StartupError(
            f"Port {port} cannot be used ({error.strerror}). Choose another with --port."
        ) from None


def _answers(address: str) -> bool:
    try:
        return httpx.get(f"{address}/static/skycase.svg", timeout=1, trust_env=False).status_code < 500
    except httpx.TransportError:
        return False
