import environ
import pytest

from tests.services.programs import TimeAuthority, web


@pytest.fixture
def setenv(monkeypatch):
    """Puts variables in the environment, and returns it as the settings read it."""

    def put(variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return environ.Env()

    return put


@pytest.fixture
def time_authority(tmp_path):
    with web(authority := TimeAuthority(tmp_path)) as authority.url:
        yield authority
