"""The web server's peak memory while it takes a file at the upload limit, over that for a small one. Linux only."""

import tempfile

from bench import Ratio
from bench._site import site, web_peak_kb

SMALL_BYTES, LARGE_BYTES = 10_000_000, 1_000_000_000


def measure() -> list[Ratio]:
    with site() as running:
        from apps.accounts.roles import Role
        from apps.demo.cast import cast_of
        from apps.demo.stories import Stories
        from apps.demo.walkthrough import Client

        cast = cast_of()
        case = Stories(cast).verification("Benchmark", "started")
        client, peaks = Client(running.address, cast[Role.APPLICANT]), []
        for size in (SMALL_BYTES, LARGE_BYTES):
            with tempfile.NamedTemporaryFile() as file:
                file.truncate(size)
                reply = client.request(
                    "POST", f"verifications/{case.pk}/evidence/", files={"file": file}, timeout=600
                )
            if reply.json()["size"] != size:
                raise RuntimeError("The upload was cut short.")
            peaks.append(web_peak_kb())
    detail = f"{peaks[1] / 1000:.0f} MB after 1 GB, {peaks[0] / 1000:.0f} MB after 10 MB"
    return [Ratio("upload_memory", peaks[1] / peaks[0], at_most=1.2, detail=detail)]
