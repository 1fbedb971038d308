from io import BytesIO
from zipfile import ZipFile

import pytest

from uasrisk.archive import open_archive
from uasrisk.inputs import InputError


def test_member_that_starts_before_the_file_is_damage(tmp_path):
    with ZipFile(content := BytesIO(), "w") as archive:
        archive.writestr("a.txt", "a")
    damaged = bytearray(content.getvalue())
    damaged[-6:-2] = (1000).to_bytes(4, "little")  # Where the directory claims to start.
    (path := tmp_path / "a.zip").write_bytes(damaged)

    with pytest.raises(InputError, match="damaged"), open_archive(path, 1000) as opened:
        opened.copy(opened.members(".txt")[0], BytesIO())
