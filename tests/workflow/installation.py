"""A real `skycase` process, with its own database, broker, worker and web server."""

import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.servers import clean_environment

SKYCASE = Path(sys.executable).parent / "skycase"


def skycase(*arguments, home=None, **options):
    settings = {"SKYCASE_HOME": str(home)} if home else {}
    command = [SKYCASE, *arguments]
    return subprocess.run(
        command, env=clean_environment(**settings), capture_output=True, text=True, timeout=300, **options
    )


@dataclass(frozen=True)
class Running:
    process: subprocess.Popen
    home: Path
    output: str

    @property
    def address(self):
        return re.search(r"http://\S+", self.output)[0]

    def sign_in_of(self, role):
        return re.search(rf"^  {role} +(\S+@\S+) +(\S+)$", self.output, re.MULTILINE).groups()


@contextmanager
def running(command, home, port="0", **settings):
    environment = clean_environment(SKYCASE_HOME=str(home), **settings)
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    arguments = ["--port", port] if port else []
    with subprocess.Popen([SKYCASE, command, *arguments], env=environment, **options) as process:
        try:
            output = ""
            while "is running at" not in output:
                line = process.stdout.readline()
                assert line, output
                output += line
            assert re.search(r"Skycase is running at http://127\.0\.0\.1:\d+", output)  # As programs read it.
            yield Running(process, home, output)
        finally:
            process.terminate()
