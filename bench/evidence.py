"""The first showing of a page deep in a long PDF, over that of the first page of a short one. Linux only."""

import os
import statistics
import time
from typing import Any

import httpx

from bench import Ratio
from bench._site import browser_of, site, web_peak_kb

RUNS = 5
SHORT, LONG = (10, 1), (1000, 900)
"""Pages in the file, and the page that is shown."""
_BULK_BYTES = 50_000
"""On each page, as a photograph would add."""


def measure() -> list[Ratio]:
    with site() as running:
        from apps.accounts.roles import Role
        from apps.demo.cast import cast_of

        cast = cast_of()
        browser, times_s, peaks_kb = browser_of(cast[Role.APPLICANT], running), [], []
        for pages, shown in (SHORT, LONG):
            reports = [_added(cast, pages) for _ in range(RUNS)]
            times_s.append(statistics.median(_first_showing_s(browser, each, shown) for each in reports))
            peaks_kb.append(web_peak_kb())
    times, peaks = (
        f"{long:,.3g} over {short:,.3g}" for short, long in (times_s, [kb / 1e3 for kb in peaks_kb])
    )
    return [
        Ratio("evidence_page_scaling", times_s[1] / times_s[0], at_most=2, detail=f"{times} s"),
        Ratio("evidence_page_memory", peaks_kb[1] / peaks_kb[0], at_most=1.2, detail=f"{peaks} MB"),
    ]


def _added(cast: Any, pages: int) -> str:
    """The address of a new report, whose text has been read and of which no page is drawn."""
    from django.core.files.base import ContentFile

    from apps.accounts.roles import Role
    from apps.demo.typesetting import Canvas, pdf
    from apps.evidence import library
    from apps.evidence.models import State

    canvases = [Canvas(f"Page {number + 1}", "Fictional") for number in range(pages)]
    for canvas in canvases:
        canvas.text("The wing was loaded to its limit, and held. " * 40)
        canvas.operators.append(f"% {os.urandom(_BULK_BYTES // 2).hex()}")
    file = ContentFile(pdf(canvases), "report.pdf")
    revision = library.add(actor=cast[Role.APPLICANT], organisation=cast.manufacturer, file=file)
    while revision.state == State.WAITING:
        time.sleep(0.1)
        revision.refresh_from_db()
    return revision.get_absolute_url()


def _first_showing_s(browser: httpx.Client, address: str, number: int) -> float:
    time.sleep(1)  # The workers finish the pages that they draw ahead.
    start = time.perf_counter()
    while "<img" not in browser.get(address, params={"page": number}, headers={"HX-Request": "true"}).text:
        if time.perf_counter() - start > 60:
            raise RuntimeError(f"Page {number} was not drawn.")
        time.sleep(0.05)
    browser.get(f"{address}pages/{number}.webp").raise_for_status()
    return time.perf_counter() - start
