"""A pytest plugin that starts PostgreSQL and Valkey in a throwaway home before Django reads its settings."""

import os
import tempfile
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from config.runtime.servers import servers

OWN_SETTINGS = ("SKYCASE_", "DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL")


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_load_initial_conftests(early_config):
    if "PYTEST_XDIST_WORKER" in os.environ:  # Each worker gets a database on the servers that are running.
        return (yield)
    stack = ExitStack()
    early_config.add_cleanup(stack.close)
    home = stack.enter_context(tempfile.TemporaryDirectory(prefix="skycase-test-"))
    os.environ.update(stack.enter_context(servers(Path(home))))
    return (yield)


@contextmanager
def serving(server):
    """Runs a server of the standard library's kind in a thread, and yields its address."""
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
    thread.start()
    try:
        yield f"127.0.0.1:{server.server_address[1]}"
    finally:
        server.shutdown()
        thread.join()
        server.server_close()


def clean_environment(**settings):
    """For a `skycase` process that must start servers of its own."""
    return {name: value for name, value in os.environ.items() if not name.startswith(OWN_SETTINGS)} | settings
