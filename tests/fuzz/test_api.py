"""schemathesis on the API, served on loopback. The permission table lends each route a person and real records."""

import re
import socket
from contextlib import closing
from wsgiref.simple_server import WSGIRequestHandler, make_server

import httpx
import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, connections, transaction
from django.urls import reverse
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from apps.accounts.services import create_token
from tests.fuzz import ROUNDS, SEED
from tests.permissions.rows import OWN
from tests.permissions.test_table import ROWS
from tests.servers import serving

USABLE = OWN | {"administrator"}
API_ROWS = [row for row in ROWS if row.route.startswith("api:") and row.allowed & USABLE]


class Quiet(WSGIRequestHandler):
    def log_message(self, *args):
        pass


@pytest.fixture
def address(world, monkeypatch):
    """It shares the test's transaction, and undoes each request, so that every request meets the same world."""
    connection, site, resolve = connections["default"], WSGIHandler(), socket.getaddrinfo

    def application(environ, start_response):
        connections["default"] = connection
        with transaction.atomic(), closing(site(environ, start_response)) as response:
            body = b"".join(response)
            transaction.set_rollback(True)
        return [body]

    def only_loopback(host, *args, **kwargs):
        if host != "127.0.0.1":
            raise OSError("A generated address is never called.")
        return resolve(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
    monkeypatch.setenv("no_proxy", "*")
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    connection.inc_thread_sharing()
    with serving(make_server("127.0.0.1", 0, application, handler_class=Quiet)) as listening:
        yield f"http://{listening}"
    connection.dec_thread_sharing()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def exercise(operation, address, token, real, failures):
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])

    @seed(SEED)
    @settings(max_examples=3 * ROUNDS, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(cases)
    def run(case):
        case.path_parameters = real
        reply = case.call(base_url=address, headers={"Authorization": f"Bearer {token}"}, timeout=120)
        if reply.status_code >= 500:
            failures[operation.label] = (case.query, repr(case.body)[:300])

    run()


def operation_at(schema, url, method):
    """The operation, and the values that the address gives its path's parameters."""
    for path in sorted(schema.raw_schema["paths"], key=lambda path: path.count("{")):
        found = re.fullmatch(re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", path), url)
        if found and method in schema.raw_schema["paths"][path]:
            return schema[path][method], found.groupdict()
    return None, {}


def test_no_generated_request_is_a_server_error(world, address):
    document = httpx.get(
        address + reverse("api:schema"), params={"format": "json"}, timeout=120, trust_env=False
    ).json()
    schema, people = (
        schemathesis.openapi.from_dict(document),
        world.cast.people | {"administrator": world.cast.administrator},
    )
    tokens = {role: create_token(actor=person, name="Fuzz", days=1)[1] for role, person in people.items()}
    failures, tried = {}, set()
    for row in API_ROWS:
        with transaction.atomic():  # A row may make the records that it needs.
            url = reverse(row.route, args=row.args(world) if row.args else [])
            operation, real = operation_at(schema, url, row.method)
            if (
                operation
                and operation.label not in tried
                and (ROUNDS > 1 or operation.body or operation.query)
            ):
                tried.add(operation.label)
                exercise(operation, address, tokens[min(row.allowed & USABLE)], real, failures)
            transaction.set_rollback(True)
    assert len(tried) > 50
    assert not failures, "\n".join(f"{label}: {example}" for label, example in failures.items())
