import gzip

import pytest
from django.core.exceptions import ValidationError

from apps.core.errors import UnavailableError
from tests.services.programs import VIRUS, virus_scanner
from tests.services.support import send

LARGE = 26 * 2**20


def test_scanner_passes_refuses_or_holds_up_a_file(world, settings, tmp_path):
    with virus_scanner(tmp_path, StreamMaxLength="1M") as settings.VIRUS_SCANNER:
        assert send(world, b"clean " * 50_000).size == 300_000
        for content, message in [
            (b"x" * 100_000 + VIRUS, "found Fictional.Virus"),
            (gzip.compress(VIRUS), "found Fictional.Virus"),
            (bytes(3_000_000), "could not check this file.*limit"),
        ]:
            with pytest.raises(ValidationError, match=message):
                send(world, content)
    with pytest.raises(UnavailableError):
        send(world, b"not scanned")
    assert world.draft.evidence.filter(name="report.txt").count() == 1


def test_ok_for_a_file_too_large_to_scan_is_not_believed(world, settings, tmp_path, caplog):
    with (
        virus_scanner(tmp_path, MaxFileSize="25M") as settings.VIRUS_SCANNER,
        pytest.raises(ValidationError, match="does not say whether it checked"),
    ):
        send(world, VIRUS + bytes(LARGE))
    assert "Set AlertExceedsMax" in caplog.text


def test_scanner_that_reports_its_limits_is_believed_up_to_them(world, settings, tmp_path):
    limits = {"MaxFileSize": "27M", "MaxRecursion": 100, "AlertExceedsMax": "yes"}
    with virus_scanner(tmp_path, **limits) as settings.VIRUS_SCANNER:
        assert send(world, bytes(LARGE)).size == LARGE
        with pytest.raises(ValidationError, match=r"beyond its limits \(MaxFileSize\)"):
            send(world, VIRUS + bytes(28 * 2**20))
