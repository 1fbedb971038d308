"""Child processes that end when their parent does."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

logger = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_MOST_DEATHS_A_MINUTE = 10


class StartupError(Exception):
    """Something that the person at the terminal can put right."""


@dataclass
class Process:
    name: str
    launch: Callable[[], "subprocess.Popen[bytes]"]
    log: Path
    popen: "subprocess.Popen[bytes]" = field(init=False)
    deaths: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.popen = self.launch()

    def check(self) -> None:
        if self.popen.poll() is not None:
            last_lines = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
            raise StartupError(f"The {self.name} stopped. The end of {self.log}:\n{last_lines}")

    def revive(self) -> None:
        """Start it again if it has died, unless it keeps dying."""
        if self.popen.poll() is None:
            return
        now = time.monotonic()
        self.deaths = [*(at for at in self.deaths if now - at < 60), now]
        if len(self.deaths) > _MOST_DEATHS_A_MINUTE:
            self.check()
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, signal.SIGKILL)  # Whatever children it has left behind.
        logger.warning(
            "The %s stopped with status %s, and is started again.", self.name, self.popen.returncode
        )
        self.popen = self.launch()

    def wait_until(self, ready: Callable[[], bool], seconds: float = 120) -> None:
        deadline = time.monotonic() + seconds
        while not ready():
            self.check()
            if time.monotonic() > deadline:
                raise StartupError(f"The {self.name} did not start in {seconds:g} s. See {self.log}.")
            time.sleep(0.05)


children: list[Process] = []


@contextmanager
def running(
    name: str,
    command: Sequence[str | Path],
    logs: Path,
    stop: signal.Signals = signal.SIGTERM,
    **options: Any,
) -> Iterator[Process]:
    """Run `command` in a session of its own, so that Ctrl-C reaches us alone and we stop things in order."""
    prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    log = logs / f"{name.replace(' ', '-')}.log"

    def launch() -> "subprocess.Popen[bytes]":
        with log.open("ab") as output:
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                preexec_fn=(lambda: prctl(_PR_SET_PDEATHSIG, int(stop))) if prctl else None,
                **options,
            )

    children.append(process := Process(name, launch, log))
    try:
        yield process
    finally:
        children.remove(process)
        process.popen.send_signal(stop)
        try:
            process.popen.wait(30)
        except subprocess.TimeoutExpired:
            process.popen.kill()
            process.popen.wait()
