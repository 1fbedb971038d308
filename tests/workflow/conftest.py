import pytest

from tests.workflow.browser import browsing
from tests.workflow.installation import running
from tests.workflow.person import Person


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    with running("demo", tmp_path_factory.mktemp("home"), SKYCASE_UPLOAD_LIMIT_MB="5") as installation:
        yield installation


@pytest.fixture
def sign_in(demo):
    """A browser for each role."""
    with browsing(demo.address) as new_page:
        yield lambda role: Person(new_page()).sign_in(*demo.sign_in_of(role))
