"""Child processes that end when their parent does."""

import ctypes
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_PR_SET_PDEATHSIG = 1


class StartupError(Exception):
    """Something that the person at the terminal can put right."""


@dataclass(frozen=True)
class Process:
    name: str
    popen: "subprocess.Popen[bytes]"
    log: Path

    def check(self) -> None:
        if self.popen.poll() is not None:
            last_lines = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
            raise StartupError(f"The {self.name} stopped. The end of {self.log}:\n{last_lines}")

    def wait_until(self, ready: Callable[[], bool], seconds: float = 120) -> None:
        deadline = time.monotonic() + seconds
        while not ready():
            self.check()
            if time.monotonic() > deadline:
                raise StartupError(f"The {self.name} did not start in {seconds:g} s. See {self.log}.")
            time.sleep(0.05)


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
    with log.open("ab") as output:
        popen = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
            preexec_fn=(lambda: prctl(_PR_SET_PDEATHSIG, int(stop))) if prctl else None,
            **options,
        )
    try:
        yield Process(name, popen, log)
    finally:
        popen.send_signal(stop)
        try:
            popen.wait(30)
        except subprocess.TimeoutExpired:
            popen.kill()
            popen.wait()
