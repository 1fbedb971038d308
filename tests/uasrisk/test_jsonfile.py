import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.inputs import InputError
from uasrisk.jsonfile import MAX_BYTES, read_json


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_every_unicode_encoding_reads_alike(encoding):
    assert read_json('\r\n{"name": "Évora"}\r\n'.encode(encoding)) == {"name": "Évora"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"name": "Évora"}'.encode("cp1252"), "Save it as UTF-8"),
        (b'{"name": "\\ud800"}', "not Unicode"),
        (b'{"dis": 1,\n "cs": 0,5}', "line 2, column 10"),
        (b'{"dis": 1, "dis": 99}', "dis: This field is given more than once"),
        (b"[" * 21 + b"]" * 21, "more than 20 levels"),
        (b"[" * 100_000, "more than 20 levels"),
        (b"1" * 5000, "too many digits"),
        (b" " * (MAX_BYTES + 1), "limit of 2.5 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_json(content)


@given(st.binary(max_size=60))
def test_any_bytes_are_read_as_json_does_or_refused(content):
    with contextlib.suppress(InputError):
        assert repr(read_json(content)) == repr(json.loads(content))
