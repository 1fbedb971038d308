import pytest

from uasrisk.inputs import InputError


@pytest.fixture
def refused():
    """Call a function that must refuse, and give the field that it names."""

    def call(function, *args, **kwargs):
        with pytest.raises(InputError) as caught:
            function(*args, **kwargs)
        return caught.value.problems[0].field

    return call
