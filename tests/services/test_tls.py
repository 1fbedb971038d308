"""The database and the broker on other computers, as the manual recommends them."""

import subprocess
import sys

import psycopg
import pytest

from config.runtime.postgres import client_environment, program
from tests.servers import clean_environment
from tests.services.programs import PASSWORD, postgres_with_tls, redis_with_tls
from tests.workflow.installation import SKYCASE


@pytest.fixture(scope="module")
def new_database():
    with postgres_with_tls() as new_database:
        yield new_database


def test_database_clients_use_tls_and_check_the_servers_name(new_database):
    def dump(url):
        return subprocess.run(
            [program("pg_dump"), url], env=client_environment(), capture_output=True, text=True
        )

    url = new_database("empty")
    assert "dump complete" in dump(url).stdout
    assert "does not match host name" in dump(url.replace("localhost", "127.0.0.1")).stderr


@pytest.mark.slow
def test_backup_and_restore_work_over_tls(new_database, tmp_path):
    def skycase(name, *arguments):
        environment = clean_environment(SKYCASE_HOME=str(tmp_path / name), DATABASE_URL=urls[name])
        run = subprocess.run([SKYCASE, *arguments], env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout

    urls = {name: new_database(name) for name in ("first", "second")}
    skycase("first", "manage", "add_administrator", "boss@example.org", "The Boss")
    skycase("first", "backup", tmp_path / "backup.zip")

    assert "All are whole" in skycase("second", "restore", tmp_path / "backup.zip")
    with psycopg.connect(urls["second"]) as restored:
        assert restored.execute("SELECT name FROM accounts_user").fetchall() == [("The Boss",)]


CONNECT = """
from django.core.cache import cache
from config.celery import app
for connect in (lambda: app.connection().ensure_connection(max_retries=0), lambda: cache.get("ready")):
    try:
        connect()
        print("connected")
    except Exception as error:
        print(error)
"""


@pytest.mark.parametrize(
    ("host", "query", "outcome"),
    [
        ("localhost", "?ssl_ca_certs=root.pem", "connected"),
        ("localhost", "", "certificate verify failed"),
        ("127.0.0.1", "?ssl_ca_certs=root.pem", "IP address mismatch"),
    ],
)
def test_broker_and_cache_check_the_certificate_and_the_name(tmp_path, host, query, outcome):
    with redis_with_tls(tmp_path) as port:
        environment = clean_environment(
            SKYCASE_HOME=str(tmp_path), REDIS_URL=f"rediss://:{PASSWORD}@{host}:{port}/0{query}"
        )
        lines = subprocess.check_output(
            [sys.executable, "-c", CONNECT], env=environment, cwd=tmp_path, text=True
        )
    assert [outcome in line for line in lines.splitlines()] == [True, True], lines
