"""One `skycase up`, outside the demo, and the means to hurt it. Only its own processes are ever signalled."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import httpx
import psutil
import psycopg

from apps.decisions import seal
from tests.servers import clean_environment
from tests.workflow.installation import running

SETTINGS = {"SKYCASE_RESEND_SECONDS": "2", "SKYCASE_WORKERS": "2", "SKYCASE_API_RATE": "100000"}
PATIENCE_S = 180


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return result


class Site(ExitStack):
    def __init__(self, home):
        super().__init__()
        self.home, self.http = home, self.enter_context(httpx.Client(timeout=PATIENCE_S, trust_env=False))

    def start(self):
        self.up = self.enter_context(running("up", self.home, **SETTINGS))
        self.servers = json.loads((self.home / "secrets" / "servers.json").read_text())

    def seed(self, missions):
        command = [sys.executable, "-m", "tests.faults.seed", str(missions)]
        self.seeded = json.loads(
            subprocess.check_output(command, env=clean_environment(SKYCASE_HOME=str(self.home)))
        )

    # As its users

    def call(self, role, method, path, **options):
        headers = {"Authorization": f"Bearer {self.seeded['tokens'][role]}"}
        return self.http.request(method, f"{self.up.address}/api/v1/{path}", headers=headers, **options)

    def get(self, role, path, **parameters):
        return self.call(role, "GET", path, params=parameters).raise_for_status()

    def readiness(self):
        return self.http.get(f"{self.up.address}/ready/").json()

    def authorise(self, mission):
        return self.call(
            "commander", "POST", f"missions/{mission[0]}/authorise/", json={"assessment": mission[1]}
        )

    def upload(self, content):
        files = {"file": ("note.txt", content)}
        return self.call("planner", "POST", f"missions/{self.seeded['draft']}/evidence/", files=files)

    def evidence(self):
        return self.get("planner", f"missions/{self.seeded['draft']}/evidence/").json()["results"]

    def expect_one_decision(self, mission, acknowledgement):
        """With nobody's help, the job ends, and leaves one decision that verifies and a chain that is whole."""
        assert acknowledgement.status_code == 202, acknowledgement.text
        job, case = f"jobs/{acknowledgement.json()['id']}/", mission[0]
        eventually(lambda: self.call("commander", "GET", job).json().get("status") in ("done", "failed"))
        assert self.get("commander", job).json()["error"] == ""
        trust = self.get("commander", f"organisations/{self.seeded['unit']}/certificates/").content
        record = seal.check(self.get("commander", f"missions/{case}/decision/pdf/").content, trust).record
        assert (record["case"]["id"], record["outcome"]) == (case, "authorised")
        verbs = [verb for (verb,) in self.sql("SELECT verb FROM audit_event WHERE chain_id = %s", case)]
        assert (verbs.count("signature.requested"), verbs.count("decision.issued")) == (1, 1)
        assert self.get("auditor", f"audit/chains/{case}/check/").json()["intact"]

    # As its bad luck

    def sql(self, query, *values):
        with psycopg.connect(self.servers["DATABASE_URL"]) as database:
            return database.execute(query, values).fetchall()

    def part(self, word):
        [process] = [
            each
            for each in psutil.Process(self.up.process.pid).children()
            if word in " ".join(each.cmdline())
        ]
        return process

    def kill(self, word):
        for process in [main := self.part(word), *main.children()]:
            with suppress(psutil.NoSuchProcess):
                process.kill()

    @contextmanager
    def nothing_restarts(self):
        supervisor = psutil.Process(self.up.process.pid)
        supervisor.suspend()
        try:
            yield
        finally:
            supervisor.resume()

    @contextmanager
    def stalling(self, model):
        """Holds up whoever writes to the model's table. Yields a function that waits until somebody does."""
        with closing(psycopg.connect(self.servers["DATABASE_URL"])) as database:
            database.execute(f"LOCK TABLE {model._meta.db_table} IN SHARE MODE")
            waiting = (
                "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE 'INSERT%%'"
            )
            yield lambda: eventually(lambda: self.sql(waiting))
